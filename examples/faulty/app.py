"""A weather page with four slips."""

from dash import Dash, Input, Output, State, callback
from layout import layout

app = Dash(__name__)
app.layout = layout


@callback(Output("headline", "children"), Input("city-pickr", "value"))
def show_headline(city: str) -> str:
    return f"Weather in {city}"


@callback(Output("forecast", "children"), Input("city-picker", "value"))
def show_forecast(city: str) -> str:
    return f"Rain in {city}"


@callback(Output("forecast", "children"), Input("reset", "n_clicks"), State("city-picker", "value"))
def reset_forecast(_clicks: int) -> str:
    return ""


if __name__ == "__main__":
    app.run_server(debug=True)
