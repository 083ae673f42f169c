from dash import Dash, dcc, html

app = Dash(__name__)
app.layout = html.Div([dcc.Store(id="marks", data=[]), html.Div(id="board")])
app.index_string = app.index_string.replace("<body>", "<body class='board'>")
