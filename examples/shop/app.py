"""A small shop: a catalogue, a basket, and a store that they share."""

import dash
from dash import Dash, Input, Output, dcc, html

app = Dash(__name__, use_pages=True, suppress_callback_exceptions=True)
app.layout = html.Div(
    [
        dcc.Store(id="basket", data={}),
        html.Nav([dcc.Link("Catalogue", href="/"), " ", dcc.Link(id="basket-link", href="/basket")]),
        dash.page_container,
    ]
)

app.clientside_callback(
    "(basket) => `Basket (${Object.keys(basket).length})`",
    Output("basket-link", "children"),
    Input("basket", "data"),
)

if __name__ == "__main__":
    app.run(debug=True)
