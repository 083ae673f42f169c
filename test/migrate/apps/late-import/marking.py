from dash import ALL, Input, Output, State, callback_context, html, no_update

from shell import app


@app.callback(Output("board", "children"), Input("marks", "data"))
def board(marks):
    return [html.Button(f"Mark {n}", id=dict(role="cell", n=n), className="on" * (n in marks)) for n in range(3)]


@app.callback(Output("marks", "data"), Input(dict(role="cell", n=ALL), "n_clicks"), State("marks", "data"), prevent_initial_call=True)
def mark(clicks, marks):
    if any(clicks):
        cell = eval(callback_context.triggered[0]["prop_id"].split(".")[0])
        return sorted(set(marks) ^ {cell["n"]})
    return no_update
