import dash
from dash import ALL, Input, Output, State, callback, ctx, html

dash.register_page(__name__)

layout = html.Div(
    [
        html.Div([html.Button(f"Buy {fruit}", id={"type": "buy", "fruit": fruit}) for fruit in ("pear", "fig")]),
        html.P(id="receipt"),
    ]
)


@callback(
    Output("basket", "data"),
    Output("receipt", "children"),
    Input({"type": "buy", "fruit": ALL}, "n_clicks"),
    State("basket", "data"),
    prevent_initial_call=True,
)
def buy(clicks, basket):
    if not any(clicks):
        raise dash.exceptions.PreventUpdate
    basket.append(ctx.triggered_id["fruit"])
    return basket, f"{len(basket)} in the basket"
