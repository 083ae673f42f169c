# Clicks: More, More, Less
import handlers
from core import app
from dash import Input, Output, dcc, html
from widgets import controls

import dash_relay

app.layout = [dash_relay.bridge("ui-bridge"), dcc.Store(id="count", data={"n": 0}), controls(), html.P(id="shown")]


@app.callback(Output("shown", "children"), Input("count", "data"))
def show(count):
    return f"{handlers.LABEL} {count['n']}"
