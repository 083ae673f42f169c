# Clicks: b=two, Save b, Save a, More, Save c
from dash import ALL, Dash, Input, Output, State, callback, ctx, dcc, html
from dash.exceptions import PreventUpdate

app = Dash(__name__)
app.layout = [html.Button("More", id="more"), html.Div(id="fields"), html.P(id="saved")]


@callback(Output("fields", "children"), Input("more", "n_clicks"))
def fields(more):
    return [
        html.Div(
            [
                dcc.Input(placeholder=name, id={"type": "field", "name": name}, value=name.upper()),
                html.Button(f"Save {name}", id={"type": "save", "name": name}),
            ]
        )
        for name in "abcdef"[: 2 + (more or 0)]
    ]


@callback(
    Output("saved", "children"),
    Output({"type": "field", "name": ALL}, "disabled"),
    Input({"type": "save", "name": ALL}, "n_clicks"),
    State({"type": "field", "name": ALL}, "value"),
    State({"type": "field", "name": ALL}, "id"),
    prevent_initial_call=True,
)
def save(clicks, values, ids):
    if all(count is None for count in clicks):
        raise PreventUpdate
    chosen = [each["name"] == ctx.triggered_id["name"] for each in ids]
    return values[chosen.index(True)], chosen
