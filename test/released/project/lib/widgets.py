# relay-lint: ignore-file[duplicate-id]
from dash import html

twice = html.Div([html.Hr(id="rule"), html.Hr(id="rule")])
