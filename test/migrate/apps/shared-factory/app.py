# Clicks: Star a, Trash b, Help a, Star c
from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, no_update


def icon(label, kind, name, **extra):
    return html.Button(f"{label} {name}", id={"type": kind, "name": name}, className="icon", **extra)


app = Dash(__name__)
app.layout = html.Div([dcc.Store(id="files", data={"a": 0, "b": 0, "c": 0}), html.Div(id="listing")])


@app.callback(Output("listing", "children"), Input("files", "data"))
def listing(files):
    return [
        html.Div(
            [
                icon("Star", "star", name),
                icon("Trash", "trash", name),
                icon("Help", "help", name),
                "*" * stars,
            ]
        )
        for name, stars in files.items()
    ]


@app.callback(
    Output("files", "data"),
    Input({"type": "star", "name": ALL}, "n_clicks"),
    Input({"type": "trash", "name": ALL}, "n_clicks"),
    State("files", "data"),
    prevent_initial_call=True,
)
def act(stars, trashes, files):
    if not any(stars + trashes):
        return no_update
    clicked = ctx.triggered_id
    if clicked["type"] == "star":
        files[clicked["name"]] += 1
    else:
        files.pop(clicked["name"])
    return files
