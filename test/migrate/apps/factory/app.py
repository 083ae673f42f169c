# Clicks: Open north, Open south, Shuffle, Open north
from dash import Dash

from wiring import register_callbacks
from view import layout


def create_app():
    app = Dash(__name__)
    app.layout = layout()
    register_callbacks(app)
    return app


app = create_app()
