# Clicks: Lock ann, Lock ann, Badge, Core, Lock bo
import dash_bootstrap_components as dbc
from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, no_update

app = Dash(__name__)
app.layout = dbc.Container(
    [
        dcc.Store(id="locked", data=[]),
        html.Div(id="users"),
        dbc.Badge("Badge", id={"type": "lock", "user": "badge"}),
        dcc.Button("Core", id={"type": "lock", "user": "core"}),
    ]
)


@app.callback(Output("users", "children"), Input("locked", "data"))
def users(locked):
    return [
        dbc.Card(
            dbc.CardBody(
                dbc.Button(
                    html.Span(f"Lock {name}"),
                    id={"type": "lock", "user": name},
                    disabled=name in locked,
                )
            )
        )
        for name in ("ann", "bo")
    ]


@app.callback(
    Output("locked", "data"),
    Input({"type": "lock", "user": ALL}, "n_clicks"),
    State("locked", "data"),
    prevent_initial_call=True,
)
def lock(clicks, locked):
    return locked + [ctx.triggered_id["user"]] if ctx.triggered[0]["value"] else no_update
