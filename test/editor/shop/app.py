import dash_bootstrap_components as dbc
import dash_relay as relay
import ids
from dash import ALL, ClientsideFunction, Dash, Input, Output, ctx, dcc, html, page_container

app = Dash(__name__, use_pages=True)
app.layout = html.Div(
    [
        dcc.Dropdown(["Lisbon", "Oslo"], "Oslo", id="city"),
        html.Button("save", id=ids.SAVE),
        dbc.Tooltip("Keeps the city", target="save"),
        relay.Emitter(action="clear").wrap(html.Button("Clear")),
        *[html.Button(name, id={"type": "row", "index": name}) for name in ["a", "b"]],
        dcc.Link("About", href="/about"),
        html.P(id="out"),
        html.P(id="loud"),
        page_container,
    ]
)


@app.callback(Output("out", "children"), Output("out", "title"), Input(ids.SAVE, "n_clicks"), Input("city", "value"))
def show(clicks, city):
    if ctx.triggered_id == ids.SAVE:
        return f"Kept {city}", "kept"
    return city, "chosen"


@relay.callback(Output("city", "value"), relay.Action("clear"))
def clear(event):
    return None


app.clientside_callback(
    """function (clicks) {
        return document.getElementById('save').title;
    }""",
    Output("loud", "title"),
    Input({"type": "row", "index": ALL}, "n_clicks"),
)
app.clientside_callback(ClientsideFunction("tools", "shout"), Output("loud", "children"), Input("out", "children"))
relay.install(app)
