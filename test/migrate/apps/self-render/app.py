# Clicks: Add, Add, Remove 1, Add, Remove 2
from dash import ALL, Dash, Input, Output, Patch, State, ctx, html

app = Dash(__name__)
app.layout = html.Div([html.Button("Add", id="add"), html.Div([], id="rows")])


@app.callback(
    Output("rows", "children"),
    Input("add", "n_clicks"),
    Input({"type": "remove", "row": ALL}, "n_clicks"),
    State({"type": "remove", "row": ALL}, "id"),
    prevent_initial_call=True,
)
def edit(added, removed, ids):
    rows = Patch()
    if ctx.triggered_id == "add":
        rows.append(html.Button(f"Remove {added}", id={"type": "remove", "row": added}))
    else:
        del rows[ids.index(ctx.triggered_id)]
    return rows
