from dash import ALL, Input, Output, State, ctx, no_update

from view import tile


def really_clicked():
    return bool(ctx.triggered) and ctx.triggered[0]["value"] is not None


def register_callbacks(app):
    @app.callback(Output("tiles", "children"), Input("shuffle", "n_clicks"))
    def tiles(shuffles):
        return [tile(region) for region in sorted(["north", "south"], reverse=bool(shuffles))]

    @app.callback(
        Output("title", "children"),
        Output("seen", "data"),
        Input({"type": "tile", "region": ALL}, "n_clicks"),
        State("seen", "data"),
        prevent_initial_call=True,
    )
    def open_region(_clicks, seen):
        if not really_clicked():
            return no_update, no_update
        region = ctx.triggered_id.region
        return region.title(), seen + [region]
