# Clicks: Row 2, Link 1, Row 1
from dash import ALL, Dash, Input, Output, ctx, html, set_props

app = Dash(__name__)
event = "Selected"
relay = [1, 2]


def row(n):
    link = html.A(f"Link {n}", id=f"link-{n}")
    return html.Tr([html.Td(f"Row {n}"), html.Td(link)], id={"type": "row", "n": n})


app.layout = html.Div([html.Table(html.Tbody([row(n) for n in relay])), html.P(id="selected"), html.P(id="followed")])


@app.callback(Input({"type": "row", "n": ALL}, "n_clicks"), prevent_initial_call=True)
def select(_):
    set_props("selected", {"children": f"{event} {ctx.triggered_id['n']}"})


@app.callback(Output("followed", "children"), Input("link-1", "n_clicks"))
def follow(count):
    return f"Followed {count or 0} times"
