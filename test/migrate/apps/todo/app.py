# Clicks: Drop milk, Add, Drop item 3, Drop eggs
from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, no_update

app = Dash(__name__)
app.layout = html.Div(
    [
        dcc.Store(id="todos", data={"next": 3, "items": {"1": "milk", "2": "eggs"}}),
        html.Button("Add", id="add"),
        html.Ul(id="list"),
    ]
)


@app.callback(Output("list", "children"), Input("todos", "data"))
def show(todos):
    return [
        html.Li(html.Button(f"Drop {text}", id={"type": "drop", "key": key}))
        for key, text in todos["items"].items()
    ]


@app.callback(
    Output("todos", "data", allow_duplicate=True),
    Input("add", "n_clicks"),
    State("todos", "data"),
    prevent_initial_call=True,
)
def add(_, todos):
    todos["items"][str(todos["next"])] = f"item {todos['next']}"
    todos["next"] += 1
    return todos


@app.callback(
    Output("todos", "data"),
    Input({"type": "drop", "key": ALL}, "n_clicks"),
    State("todos", "data"),
    prevent_initial_call=True,
)
def drop(clicks, todos):
    # Rendering the list fires this too, without a click.
    if not ctx.triggered_id or not any(clicks):
        return no_update
    del todos["items"][ctx.triggered_id["key"]]
    return todos


if __name__ == "__main__":
    app.run(debug=True)
