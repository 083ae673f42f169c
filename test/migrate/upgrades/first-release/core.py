import dash_relay
from dash import Dash

app = Dash(__name__)
dash_relay.install(app)
events = dash_relay.registry(app, "count", "ui-bridge")
