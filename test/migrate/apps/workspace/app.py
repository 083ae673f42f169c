# Clicks: New folder, New tab, New chart, Copy chart 7, Close chart 7, Open tab 5, Close tab 6, Open folder 1, Close folder 4
from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, no_update

import model
from view import render

app = Dash(__name__, suppress_callback_exceptions=True)
app.layout = html.Div([dcc.Store(id="workspace", data=model.initial()), html.Div(id="root")])


def clicked():
    return ctx.triggered_id is not None and ctx.triggered[0]["value"] is not None


@app.callback(Output("root", "children"), Input("workspace", "data"))
def show(workspace):
    return render(workspace)


@app.callback(
    Output("workspace", "data", allow_duplicate=True),
    Input("add-folder", "n_clicks"),
    State("workspace", "data"),
    prevent_initial_call=True,
)
def add_folder(clicks, workspace):
    if clicks is None:
        return no_update
    model.add_folder(workspace)
    return workspace


@app.callback(
    Output("workspace", "data", allow_duplicate=True),
    Input({"type": "open-folder", "key": ALL}, "n_clicks"),
    State("workspace", "data"),
    prevent_initial_call=True,
)
def open_folder(clicks, workspace):
    if not clicked():
        return no_update
    model.open_folder(workspace, ctx.triggered_id["key"])
    return workspace


@app.callback(
    Output("workspace", "data", allow_duplicate=True),
    Input({"type": "close-folder", "key": ALL}, "n_clicks"),
    State("workspace", "data"),
    prevent_initial_call=True,
)
def close_folder(clicks, workspace):
    if not clicked():
        return no_update
    model.close_folder(workspace, ctx.triggered_id["key"])
    return workspace


@app.callback(
    Output("workspace", "data", allow_duplicate=True),
    Input("add-tab", "n_clicks"),
    State("workspace", "data"),
    prevent_initial_call=True,
)
def add_tab(clicks, workspace):
    if clicks is None:
        return no_update
    model.add_tab(workspace)
    return workspace


@app.callback(
    Output("workspace", "data", allow_duplicate=True),
    Input({"type": "open-tab", "key": ALL}, "n_clicks"),
    State("workspace", "data"),
    prevent_initial_call=True,
)
def open_tab(clicks, workspace):
    if not clicked():
        return no_update
    model.open_tab(workspace, ctx.triggered_id["key"])
    return workspace


@app.callback(
    Output("workspace", "data", allow_duplicate=True),
    Input({"type": "close-tab", "key": ALL}, "n_clicks"),
    State("workspace", "data"),
    prevent_initial_call=True,
)
def close_tab(clicks, workspace):
    if not clicked():
        return no_update
    model.close_tab(workspace, ctx.triggered_id["key"])
    return workspace


@app.callback(
    Output("workspace", "data", allow_duplicate=True),
    Input({"type": "add-panel", "key": ALL}, "n_clicks"),
    State("workspace", "data"),
    prevent_initial_call=True,
)
def add_panel(clicks, workspace):
    if not clicked():
        return no_update
    model.add_panel(workspace, ctx.triggered_id["key"])
    return workspace


@app.callback(
    Output("workspace", "data", allow_duplicate=True),
    Input({"type": "copy-panel", "key": ALL}, "n_clicks"),
    State("workspace", "data"),
    prevent_initial_call=True,
)
def copy_panel(clicks, workspace):
    if not clicked():
        return no_update
    model.copy_panel(workspace, ctx.triggered_id["key"])
    return workspace


@app.callback(
    Output("workspace", "data", allow_duplicate=True),
    Input({"type": "close-panel", "key": ALL}, "n_clicks"),
    State("workspace", "data"),
    prevent_initial_call=True,
)
def close_panel(clicks, workspace):
    if not clicked():
        return no_update
    model.close_panel(workspace, ctx.triggered_id["key"])
    return workspace
