import dash
import widgets
from archive import old
from dash import Dash, Input, Output, callback, html

app = Dash(__name__, use_pages=True)
app.layout = html.Div([html.Button(id="go"), html.P(id="out"), widgets.twice, dash.page_container])


@callback(
    Output("out", "children"),
    Input("by-script", "value"),  # relay-lint: ignore[unknown-id] a script adds it
    # relay-lint: ignore[unknown-id]
    Input("by-proxy", "value"),
    Input("accepted", "value"),
)
def show(script, proxy, accepted):
    return script


# relay-lint: ignore[unknown-id, argument-count]
@callback(Output("out", "title"), Input("retired", "value"))
def title():
    return ""


@callback(Output("out", "lang"), Output("out", "dir"), Input("go", "n_clicks"))
def language(n):
    if n:
        return "en", "ltr", "extra"  # relay-lint: ignore
    return ["en"]


app.run_server()
