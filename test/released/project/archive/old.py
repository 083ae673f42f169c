from dash import Input, Output, callback


@callback(Output("archived", "children"), Input("go", "n_clicks"))
def archived(n):
    return n
