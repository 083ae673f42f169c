# Clicks: Edit, Delete, Edit
from dash import ALL, Dash, Input, Output, ctx, html
from dash.exceptions import PreventUpdate

app = Dash(__name__)
app.layout = html.Div(
    [
        html.Button("Edit", id={"type": "operation", "index": "edit"}),
        html.Button("Delete", id={"type": "operation", "index": "delete"}),
        html.P(id="editor"),
        html.P(id="warning"),
    ]
)


@app.callback(
    output=dict(text=Output("editor", "children")),
    inputs=dict(operation=Input({"type": "operation", "index": ALL}, "n_clicks")),
    prevent_initial_call=True,
)
def open_editor(operation):
    if ctx.triggered_id == {"index": "edit", "type": "operation"}:
        return dict(text="Editing")
    raise PreventUpdate


@app.callback(
    Output("warning", "children"),
    Input({"type": "operation", "index": ALL}, "n_clicks"),
    prevent_initial_call=True,
)
def warn(operation):
    return f"Last: {ctx.triggered_id}"
