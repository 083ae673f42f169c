from dash import dcc, html

layout = html.Div(
    [
        dcc.Dropdown(["Lisbon", "Oslo", "Quito"], "Oslo", id="city-picker"),
        html.Button("Reset", id="reset"),
        html.H2(id="headline"),
        html.P(id="forecast"),
    ]
)
