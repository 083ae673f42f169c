# Clicks: Add pear, Add 7, Add 7, Drop 7, Undo, Clear, Add pear, Ping
import dash_relay as relay
from dash import Dash, Input, Output, dcc, html

GOODS = ["pear", "7", ""]

app = Dash(__name__)
relay.install(app)
events = relay.registry(app, state="basket")
add = relay.emitter("add", payload=1)

app.layout = html.Div(
    [
        relay.bridge(),
        relay.bridge("ping-bridge"),
        dcc.Store(id="basket"),
        *(add(html.Button(f"Add {name}"), target=name) for name in GOODS),
        relay.emitter(html.Button("Undo"), "undo"),
        relay.emitter(html.Button("Clear"), "clear"),
        relay.emitter(html.Button("Ping"), "ping", bridge="ping-bridge", target=[1, 2]),
        html.Ul(id="rows"),
        html.P(id="pinged"),
    ]
)


def name_in(event):
    return event.get("target")


@events.handler("add")
def add_one(basket, payload, event):
    """The basket starts as None."""
    name = name_in(event)
    basket.setdefault("log", []).append([event["event_type"], name, event["native"]["button"]])
    basket[name] = basket.get(name, 0) + payload


@events.handler("drop")
def drop(basket, payload, event):
    if event["target"] not in basket:
        return
    del basket[event["target"]]


@events.handler("undo")
def undo(basket, payload, event):
    return basket.get("earlier")


@events.handler("clear")
def clear(basket, payload, event):
    return {}


@app.callback(Output("rows", "children"), Input("basket", "data"))
def show(basket):
    names = [name for name in basket or {} if name != "log"]
    return [html.Li([f"{name}: {basket[name]}", relay.emitter(html.Button(f"Drop {name}"), "drop", target=name)]) for name in names]


@app.callback(Output("pinged", "children"), Input("ping-bridge", "data"))
def pinged(event):
    return repr(event["target"]) if event else "quiet"
