# Clicks: Button, Icon, Plain, Link, Off, Menu, Item
import dash_mantine_components as dmc
from dash import ALL, Dash, Input, Output, State, _dash_renderer, ctx, dcc

_dash_renderer._set_react_version("19.2.4")
app = Dash(__name__)


def serve_layout():
    return dmc.MantineProvider(
        dmc.Stack(
            [
                dmc.ButtonGroup(
                    [
                        dmc.Button("Button", id={"type": "tool", "name": "button"}),
                        dmc.Button("Off", id={"type": "tool", "name": "off"}, disabled=True),
                    ]
                ),
                dmc.ActionIcon("Icon", id={"type": "tool", "name": "icon"}),
                dmc.UnstyledButton("Plain", id={"type": "tool", "name": "plain"}),
                dmc.NavLink(label="Link", id={"type": "tool", "name": "link"}),
                dmc.Menu(
                    [
                        dmc.MenuTarget(dmc.Button("Menu")),
                        dmc.MenuDropdown(dmc.MenuItem("Item", id={"type": "tool", "name": "item"})),
                    ],
                    transitionProps={"duration": 0},
                ),
                dcc.Store(id="used", data=[]),
            ]
        )
    )


app.layout = serve_layout


@app.callback(
    Output("used", "data"),
    Input({"type": "tool", "name": ALL}, "n_clicks"),
    State("used", "data"),
    prevent_initial_call=True,
)
def use(_clicks, used):
    return [*used, ctx.triggered_id["name"]]
