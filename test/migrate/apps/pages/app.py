# Clicks: Shop, Buy pear, Home, Shop, Buy fig
import dash
from dash import Dash, dcc, html

app = Dash(__name__, use_pages=True, suppress_callback_exceptions=True)
app.layout = html.Div(
    [
        dcc.Link("Home", href="/"),
        dcc.Link("Shop", href="/shop"),
        dcc.Store(id="basket", data=[]),
        dash.page_container,
    ]
)
