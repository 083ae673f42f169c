# Clicks: Open, Save, Open, Cancel, Swap
from dash import Dash, Input, Output, dcc, html
from dash_relay import bridge, emitter, install, registry

BRIDGE = "editor-bridge"


def button(label, action, **payload):
    return emitter(html.Button(label), action, payload=payload, bridge=BRIDGE)


def create_app():
    app = Dash(__name__)
    install(app)
    buttons = [button("Open", "open", title="Note"), button("Save", "save"), button("Cancel", "cancel"), button("Swap", "swap")]
    app.layout = html.Div([dcc.Store(id="notes", data={"all": []}), dcc.Store(id="draft"), bridge(id=BRIDGE), *buttons, html.P(id="view")])
    events = registry(app, state=["notes", "draft"], bridge=BRIDGE)

    @events.handler("open")
    def open_draft(states, payload, event):
        notes, draft = states
        draft["title"] = payload["title"]

    @events.handler("save")
    @events.handler("cancel")
    def close(states, payload, event):
        notes, draft = states
        if event["action"] == "save":
            notes["all"].append(draft["title"])
        return [notes, None]

    @events.handler("swap")
    def swap(states, _payload, _event):
        return reversed(states)

    @app.callback(Output("view", "children"), Input("notes", "data"), Input("draft", "data"))
    def view(notes, draft):
        return f"{notes} {draft}"

    return app


app = create_app()
