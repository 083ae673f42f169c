import dash
from dash import Input, Output, callback, html

dash.register_page(__name__, path="/")
layout = html.P(id="home")


@callback(Output("home", "children"), Input("legacy-filter", "value"))
def home(value):
    return value
