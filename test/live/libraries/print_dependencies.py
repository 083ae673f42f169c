"""Prints `/_dash-dependencies` for the `app` of `app.py`. It needs no server, and works from Dash 1 on."""

import importlib.util
import runpy
import sys
from typing import Any


def load_app() -> Any:
    if importlib.util.find_spec("django") is None:
        return runpy.run_path("app.py")["app"]
    import django
    from django.conf import settings

    settings.configure(INSTALLED_APPS=["django.contrib.contenttypes", "django.contrib.auth", "django_plotly_dash"])
    django.setup()
    return runpy.run_path("app.py")["app"].form_dash_instance(base_pathname="/")


def main() -> None:
    sys.path.insert(0, ".")
    app = load_app()
    if hasattr(app, "flask_app"):
        # django-plotly-dash calls Dash's views itself.
        with app.app_context():
            text = app.locate_endpoint_function("dash-dependencies")().get_data(as_text=True)
    else:
        text = app.server.test_client().get("/_dash-dependencies").get_data(as_text=True)
    print("DEPENDENCIES", text)


main()
