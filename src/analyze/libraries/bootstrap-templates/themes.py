"""The theme components of dash-bootstrap-templates. relay-lint evaluates this; Python never runs it."""

import uuid
from typing import Any

import dash_bootstrap_components as dbc
from _model_support import run_time_value
from dash import dcc, html

_DEFAULT_ID = str(uuid.uuid4())


class _Ids:
    def __init__(self, component: str) -> None:
        self._component = component

    def __getattr__(self, part: str) -> Any:
        return lambda aio_id: {"component": self._component, "subcomponent": part, "aio_id": aio_id}


class ThemeSwitchAIO(html.Div):
    ids = _Ids("ThemeSwitchAIO")

    def __init__(self, aio_id: Any = _DEFAULT_ID, *args: Any, **options: Any) -> None:
        icons = [dbc.Label(id=self.ids.leftIcon(aio_id)), dbc.Label(id=self.ids.rightIcon(aio_id))]
        super().__init__([*icons, dbc.Switch(id=self.ids.switch(aio_id)), dcc.Store(id=self.ids.store(aio_id))])


class ThemeChangerAIO(html.Div):
    ids = _Ids("ThemeChangerAIO")

    def __init__(self, aio_id: Any = _DEFAULT_ID, *args: Any, **options: Any) -> None:
        own = (options.get("offcanvas_props") or {}).get("children")
        panel = dbc.Offcanvas(own or dbc.RadioItems(id=self.ids.radio(aio_id)), id=self.ids.offcanvas(aio_id))
        button = dbc.Button((options.get("button_props") or {}).get("children"), id=self.ids.button(aio_id))
        super().__init__([button, panel, dcc.Store(id=self.ids.store(aio_id))])


def load_figure_template(*args: Any, **kwargs: Any) -> None: ...


def template_from_url(url: Any) -> Any:
    return run_time_value()
