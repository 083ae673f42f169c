from dash import dcc, html


def tile(region):
    tile_id = {"type": "tile", "region": region}
    return html.Div(f"Open {region}", id=tile_id, className="tile")


def layout():
    return html.Main([dcc.Store(id="seen", data=[]), html.Button("Shuffle", id="shuffle"), html.Div(id="tiles"), html.H2(id="title")])
