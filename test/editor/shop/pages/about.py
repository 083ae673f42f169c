from dash import html, register_page

register_page(__name__, path="/about")
layout = html.P("A shop.", id="credits")
