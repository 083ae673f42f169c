# Clicks: Size S, Size L
from dash import ALL, Dash, Input, Output, ctx, html, no_update


class Picker:
    def __init__(self, sizes):
        self.sizes = sizes
        self.app = Dash(__name__)
        self.app.layout = html.Div(self.body())
        self.wire()

    @staticmethod
    def option_id(size):
        return {"type": "size", "value": size}

    def body(self):
        options = [html.Button(f"Size {size}", id=self.option_id(size)) for size in self.sizes]
        return html.Section([html.Div(options), html.P("None", id="choice"), html.P(id="note")])

    def wire(self):
        @self.app.callback(Output("choice", "children"), Input(self.option_id(ALL), "n_clicks"))
        def choose(clicks):
            if ctx.triggered_id is None:
                return no_update
            return ctx.triggered_id["value"]

        @self.app.callback(Output("note", "children"), Input("choice", "children"))
        def note(choice):
            return f"You chose {choice}"


app = Picker(["S", "L"]).app
