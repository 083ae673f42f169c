# Clicks: Vote tea, Vote tea, Vote coffee, Vote tea
from dash import ALL, Dash, Input, Output, html

DRINKS = ["tea", "coffee"]

app = Dash(__name__)
app.layout = html.Div(
    [html.Button(f"Vote {drink}", id={"type": "vote", "drink": drink}, n_clicks=0) for drink in DRINKS]
    + [html.Div([html.P(id="tally")])]
)


@app.callback(Output("tally", "children"), Input({"type": "vote", "drink": ALL}, "n_clicks"))
def tally(votes):
    return ", ".join(f"{drink}: {count}" for drink, count in zip(DRINKS, votes))
