import dash
from dash import Input, Output, callback, dcc, html
from dash.exceptions import PreventUpdate
from products import PRICES

dash.register_page(__name__)

layout = html.Div(
    [
        html.Ul(id="lines"),
        dcc.RadioItems({"0": "Collect", "5": "Deliver"}, "0", id="shipping"),
        html.P(id="total"),
        html.Button("Empty the basket", id="empty"),
    ]
)


@callback(Output("lines", "children"), Input("basket", "data"))
def list_lines(basket: dict[str, int]) -> list[html.Li]:
    return [html.Li(f"{count} x {name}") for name, count in basket.items()]


@callback(Output("total", "children"), Input("basket", "data"), Input("shipping", "value"))
def show_total(basket: dict[str, int], shipping: str) -> str:
    goods = sum(PRICES[name] * count for name, count in basket.items())
    return f"Total: {goods + float(shipping):.2f}"


@callback(Output("basket", "data", allow_duplicate=True), Input("empty", "n_clicks"), prevent_initial_call=True)
def empty_basket(clicks: int | None) -> dict[str, int]:
    if not clicks:
        raise PreventUpdate
    return {}
