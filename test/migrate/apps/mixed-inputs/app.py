# Clicks: Pick 7, Sign=x, Pick 08, Clear, Pick 7
from dash import ALL, Dash, Input, Output, ctx, dcc, html

app = Dash(__name__)
app.layout = html.Div(
    [
        dcc.Input(placeholder="Sign", id="sign", value="#"),
        html.Div([html.Button(f"Pick {n}", id={"type": "pick", "index": n}) for n in (7, "08")]),
        html.Button("Clear", id="clear"),
        html.P(id="picked"),
    ]
)


@app.callback(
    Output("picked", "children"),
    Input({"type": "pick", "index": ALL}, "n_clicks"),
    Input("clear", "n_clicks"),
    Input("sign", "value"),
)
def pick(picks, clears, sign):
    trigger = ctx.triggered_id
    if trigger is None:
        return "Nothing yet"
    if isinstance(trigger, dict):
        return f"{sign}{trigger.index!r}"
    return f"Reset by {trigger}"
