"""What dash_oop_components does to wiring. relay-lint evaluates this; Python never runs it."""

import uuid
from typing import Any

import dash
from _model_support import caller_arguments, is_a, run_time_value, unfollowed
from dash import dcc, html

# Given to `layout` in place of the query string, to learn which properties are kept in it.
_RECORDING = "_store_querystring_params"


class DashComponentBase:
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        self._keep(caller_arguments())

    def _keep(self, arguments: dict) -> None:
        """The arguments of a subclass's constructor become attributes."""
        for name, value in arguments.items():
            setattr(self, name, value)

    @classmethod
    def from_config(cls, *args: Any, **kwargs: Any) -> Any:
        return unfollowed()

    from_yaml = from_file = from_config

    def to_config(self, *args: Any, **kwargs: Any) -> Any:
        return run_time_value()

    to_yaml = dump = to_config


class DashFigureFactory(DashComponentBase): ...


class DashComponent(DashComponentBase):
    def __init__(self, title: str = "Dash", name: Any = None, *args: Any, **kwargs: Any) -> None:
        self.name = name
        self._keep(caller_arguments())
        self.title = title
        if self.name is None:
            self.name = str(uuid.uuid4())

    def id(self, component_id: str) -> str:
        return f"{component_id}-{self.name}"

    def Input(self, component_id: str, component_property: str) -> Any:
        return dash.Input(self.id(component_id), component_property)

    def Output(self, component_id: str, component_property: str) -> Any:
        return dash.Output(self.id(component_id), component_property)

    def State(self, component_id: str, component_property: str) -> Any:
        return dash.State(self.id(component_id), component_property)

    @staticmethod
    def make_hideable(element: Any, hide: bool = False) -> Any:
        return element

    def querystring(self, params: Any, *properties: str) -> Any:
        def wrap(component_class: Any) -> Any:
            def build(*args: Any, **kwargs: Any) -> Any:
                if params is _RECORDING and hasattr(self, "_recorded"):
                    names = sorted(properties or ["value"], key=lambda name: name != "value")
                    self._recorded.extend((kwargs["id"], name) for name in names)
                return component_class(*args, **kwargs)

            return build

        return wrap

    def get_querystring_params(self) -> list:
        self._recorded = recorded = []
        self.layout(_RECORDING)
        own = list(recorded)
        return own + [param for child in self._children() for param in child.get_querystring_params()]

    def tabs(self, params: Any, id: str, tabs: list) -> Any:
        return DashComponentTabs(id, tabs, params)

    def _children(self) -> list:
        children = list(getattr(self, "_components", []))
        for value in vars(self).values():
            if is_a(value, DashComponent) and not any(value is known for known in children):
                children.append(value)
        return children

    def register_components(self, *components: Any) -> None:
        self._components = [part for given in components for part in (given if isinstance(given, list) else [given])]

    def layout(self, params: Any = None) -> Any:
        return None

    def component_callbacks(self, app: Any) -> None:
        if hasattr(self, "_register_callbacks"):
            self._register_callbacks(app)

    def register_callbacks(self, app: Any) -> None:
        for child in self._children():
            child.register_callbacks(app)
        self.component_callbacks(app)


class DashConnector(DashComponent):
    def _children(self) -> list:
        return []


def DashComponentTabs(id: str, tabs: list, params: Any = None, *args: Any, **options: Any) -> Any:
    children = [dcc.Tab(tab.layout(params), id=f"{id}-{tab.name}", value=tab.name) for tab in tabs]
    return dcc.Tabs(children, id=id)


class DashApp(DashComponentBase):
    def __init__(
        self,
        dashboard_component: Any,
        port: int = 8050,
        mode: str = "dash",
        querystrings: bool = False,
        bootstrap: Any = False,
        **options: Any,
    ) -> None:
        self.dashboard_component = dashboard_component
        self.app = app = dash.Dash(**options)
        if querystrings:
            self._follow_query_string(app, dashboard_component)
        else:
            app.layout = dashboard_component.layout()
        dashboard_component.register_callbacks(app)

    def _follow_query_string(self, app: Any, root: Any) -> None:
        app.config.suppress_callback_exceptions = True
        app.layout = html.Div([dcc.Location(id="url", refresh=False), html.Div(id="page-layout")])

        @app.callback(dash.Output("page-layout", "children"), dash.Input("url", "href"))
        def page_load(href: Any) -> Any:
            return root.layout({})

        inputs = [dash.Input(*param) for param in root.get_querystring_params()]

        @app.callback(dash.Output("url", "search"), inputs, dash.State("url", "search"), prevent_initial_call=True)
        def update_url_state(*values: Any) -> Any:
            return run_time_value()

    def flask_server(self) -> Any:
        return self.app.server

    def run(self, *args: Any, **kwargs: Any) -> None:
        self.app.run()
