# Clicks: Up b, Down a, Down a, Up c
import json

import dash
from dash import dcc, html
from dash.dependencies import ALL, Input, Output, State
from dash.exceptions import PreventUpdate

app = dash.Dash(__name__)
app.layout = html.Div([dcc.Store(id='order', data=['a', 'b', 'c']),
                       html.Div(id='rows')])


@app.callback(Output('rows', 'children'), [Input('order', 'data')])
def rows(order):
    return [html.Div([html.Button('Up ' + name, id={'type': 'up', 'name': name}, n_clicks=0),
                      html.Button('Down ' + name, id={'type': 'down', 'name': name}, n_clicks=0)])
            for name in order]


@app.callback(Output('order', 'data'),
              [Input({'type': 'up', 'name': ALL}, 'n_clicks'),
               Input({'type': 'down', 'name': ALL}, 'n_clicks')],
              [State('order', 'data')],
              prevent_initial_call=True)
def move(ups, downs, order):
    ctx = dash.callback_context
    if not ctx.triggered or not ctx.triggered[0]['value']:
        raise PreventUpdate
    prop_id = ctx.triggered[0]['prop_id']
    name = json.loads(prop_id.split('.')[0])['name']
    position = order.index(name)
    order.remove(name)
    if '"up"' in prop_id:
        order.insert(max(position - 1, 0), name)
    else:
        order.insert(position + 1, name)
    return order
