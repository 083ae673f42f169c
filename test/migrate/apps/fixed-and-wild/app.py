# Clicks: Tag red, Reset, Tag blue, Tag red
from dash import ALL, Dash, Input, Output, State, ctx, dcc, html

app = Dash(__name__)
app.layout = html.Div(
    [
        dcc.Store(id="tags", data=[]),
        dcc.Store(id="history", data=[]),
        html.Button("Reset", id="reset"),
        *[html.Button(f"Tag {colour}", id={"type": "tag", "colour": colour}) for colour in ("red", "blue")],
    ]
)


@app.callback(
    Output("tags", "data"),
    Output("history", "data"),
    Input("reset", "n_clicks"),
    Input({"type": "tag", "colour": ALL}, "n_clicks"),
    State("tags", "data"),
    State("history", "data"),
    prevent_initial_call=True,
)
def tag(reset, clicks, tags, history):
    """Keeps the old tags in the history."""
    if ctx.triggered_id == "reset" and reset:
        return [], [*history, tags]
    return [*tags, ctx.triggered_id["colour"]], [*history, tags]
