import dash_relay
from dash import html


def controls():
    step = dash_relay.emitter('step', to='ui-bridge')
    return html.Div([step(html.Button('More'), target=2, event='click'), step(html.Button('Less'), target=-1)])
