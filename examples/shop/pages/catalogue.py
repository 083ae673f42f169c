import dash
from dash import ALL, Input, Output, State, callback, ctx, dcc, html
from dash.exceptions import PreventUpdate
from products import PRICES

dash.register_page(__name__, path="/")

layout = html.Div([dcc.Input(id="search", placeholder="Search"), html.Ul(id="products")])


@callback(Output("products", "children"), Input("search", "value"))
def list_products(search: str | None) -> list[html.Li]:
    names = [name for name in PRICES if (search or "").lower() in name.lower()]
    return [html.Li([name, html.Button("Add", id={"type": "add", "name": name})]) for name in names]


@callback(
    Output("basket", "data"),
    Input({"type": "add", "name": ALL}, "n_clicks"),
    State("basket", "data"),
    prevent_initial_call=True,
)
def add_to_basket(clicks: list[int | None], basket: dict[str, int]) -> dict[str, int]:
    if not any(clicks):
        raise PreventUpdate
    name = ctx.triggered_id["name"]
    return {**basket, name: basket.get(name, 0) + 1}
