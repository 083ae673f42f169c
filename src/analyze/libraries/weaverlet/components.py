"""The components that Weaverlet brings. relay-lint evaluates this; Python never runs it.

Each declares its callbacks when it is built, so that a finding points at the line that builds it.
"""

from typing import Any

from _model_support import call_with_accepted, run_time_value
from dash import dcc, html, no_update
from dash_extensions.enrich import DashBlueprint, Input, Output, State, Trigger
from weaverlet.base import (
    DEFAULT_COMPONENT_NAME,
    Identifier,
    RouterComponent,
    SignalInput,
    SignalOutput,
    WeaverletComponent,
)


class _Wired(WeaverletComponent):
    def __init__(self, name: str = DEFAULT_COMPONENT_NAME) -> None:
        WeaverletComponent.__init__(self, name)
        self._wiring = DashBlueprint()

    def register_callbacks(self, app: Any) -> None:
        self._wiring.register_callbacks(app)


class EmptyLayoutComponent(WeaverletComponent):
    _empty_div_id = Identifier()

    def get_layout(self) -> Any:
        return html.Div(id=self._empty_div_id)


class SignalComponent(WeaverletComponent):
    signal_id = Identifier()
    signal_group_id = Identifier()
    signal_attr = "data"
    signal_default_retval = {}

    def get_layout(self) -> Any:
        return dcc.Store(id=self.signal_id, data={})


class DivSignalComponent(SignalComponent):
    signal_attr = "children"

    def get_layout(self) -> Any:
        return html.Div("", id=self.signal_id)


class RedirectComponent(_Wired):
    href_id = Identifier()
    href_attr = "data"
    _dummy_div_id = Identifier()
    _prefix_id = Identifier()

    def __init__(self, name: str = DEFAULT_COMPONENT_NAME, use_prefix: bool = False) -> None:
        super().__init__(name)
        self._wiring.clientside_callback(
            "", Output(self._dummy_div_id, "children"), Input(self.href_id, "data"), State(self._prefix_id, "data")
        )

    def get_layout(self) -> Any:
        return html.Div([html.Div(id=self._dummy_div_id), dcc.Store(id=self._prefix_id), dcc.Store(id=self.href_id)])


class StoreComponentOp:
    STORE = "store"
    MERGE = "merge"
    CLEAN = "clean"


class StoreComponent(_Wired):
    store_id = Identifier()
    store_attr = "data"

    def __init__(self, name: str = DEFAULT_COMPONENT_NAME) -> None:
        super().__init__(name)
        self.input_signal = SignalComponent()
        self._store_signal = store = SignalComponent()
        self._merge_signal = merge = SignalComponent()
        self._clean_signal = clean = SignalComponent()

        @self._wiring.callback(
            [SignalOutput(signal) for signal in (store, merge, clean)], SignalInput(self.input_signal)
        )
        def input_signal(order: Any) -> Any:
            return no_update

        written = Output(self.store_id, "data")

        @self._wiring.callback(written, SignalInput(store), group=self.store_id)
        def store_signal(data: Any) -> Any:
            return data

        @self._wiring.callback(written, SignalInput(merge), State(self.store_id, "data"), group=self.store_id)
        def merge_signal(data: Any, old: Any) -> Any:
            return data

        @self._wiring.callback(written, Trigger(clean.signal_id, "data"), group=self.store_id)
        def clean_signal(*signal: Any) -> Any:
            return {}

    def get_layout(self) -> Any:
        signals = [self._clean_signal, self._store_signal, self._merge_signal, self.input_signal]
        return html.Div([*[signal() for signal in signals], dcc.Store(id=self.store_id, data={})])


def _render(page: Any, pathname: Any, **more: Any) -> Any:
    url = {name: run_time_value() for name in ("hash", "href", "search")}
    return call_with_accepted(page.get_layout, pathname=pathname, **url, **more)


class _Router(_Wired, RouterComponent):
    content_id = Identifier()
    url_id = Identifier()

    def _wire(self, pages: dict, not_found: Any, use_prefix: bool, keep_mounted: bool) -> None:
        self._pages = pages
        self.not_found_page_component = not_found
        self.use_prefix = use_prefix
        self.keep_mounted = keep_mounted
        if keep_mounted:
            self._wire_wrappers()
            return

        url = [State(self.url_id, name) for name in ("hash", "href", "search")]

        @self._wiring.callback(Output(self.content_id, "children"), Input(self.url_id, "pathname"), url)
        def route_callback(pathname: Any, *rest: Any) -> Any:
            prefix = self.get_context()["prefix"] if use_prefix else ""
            for path, page in pages.items():
                if pathname == prefix + path:
                    return self._show(path, page, pathname)
            return _render(not_found, pathname)

    def _wire_wrappers(self) -> None:
        pathname = Input(self.url_id, "pathname")

        @self._wiring.callback([Output(self._wrapper_id(page), "style") for page in self._mounted()], pathname)
        def toggle_views(pathname: Any) -> Any:
            return no_update

        for page in self._rebuilt():

            @self._wiring.callback(Output(self._wrapper_id(page), "children"), pathname, prevent_initial_call=True)
            def update_content(pathname: Any, page: Any = page) -> Any:
                return _render(page, pathname, protected_route=run_time_value())

    def _mounted(self) -> list:
        pages = []
        for page in [*self._pages.values(), self.not_found_page_component]:
            if not any(page is known for known in pages):
                pages.append(page)
        return pages

    def _rebuilt(self) -> list:
        """The mounted pages that are rendered again when the path changes."""
        not_found = self.not_found_page_component
        return [] if any(page is not_found for page in self._pages.values()) else [not_found]

    def _wrapper_id(self, page: Any) -> str:
        path = next((path for path, known in self._pages.items() if known is page), "notfound")
        return f"{self._kind}_wrap_{path.strip('/').replace('/', '_') or 'root'}_{id(self)}"

    def _show(self, path: str, page: Any, pathname: Any) -> Any:
        return _render(page, pathname)

    def get_children(self) -> list:
        return self._mounted()

    def get_layout(self) -> Any:
        location = dcc.Location(id=self.url_id, refresh=False)
        if not self.keep_mounted:
            return html.Div([location, html.Div(id=self.content_id)])
        pages = [(page, _render(page, run_time_value(), **self._first_arguments)) for page in self._mounted()]
        return html.Div([location, *[html.Div(layout, id=self._wrapper_id(page)) for page, layout in pages]])


class SimpleRouterComponent(_Router):
    _kind = "SimpleRouter"
    _first_arguments = {}

    def __init__(
        self,
        routes: dict,
        not_found_page_component: Any,
        use_prefix: bool = False,
        keep_mounted: bool = False,
        preserve_path: Any = None,
        name: str = DEFAULT_COMPONENT_NAME,
    ) -> None:
        super().__init__(name)
        self.routes = routes
        self._wire(routes, not_found_page_component, use_prefix, keep_mounted)


class AuthRouterComponent(_Router):
    _kind = "AuthRouter"
    _first_arguments = {"user": None, "protected_route": ""}

    def __init__(
        self,
        routes: dict,
        not_found_page_component: Any,
        user_session_key: str = "user",
        login_route: str = "/login",
        use_prefix: bool = False,
        keep_mounted: bool = False,
        preserve_path: Any = None,
        name: str = DEFAULT_COMPONENT_NAME,
    ) -> None:
        super().__init__(name)
        self.routes = routes
        self.login_route = login_route
        self.user_session_key = user_session_key
        pages = {path: route["component"] for path, route in routes.items()}
        self._wire(pages, not_found_page_component, use_prefix, keep_mounted)

    def _rebuilt(self) -> list:
        return [self._pages[self.login_route], *super()._rebuilt()]

    def _show(self, path: str, page: Any, pathname: Any) -> Any:
        if not self.routes[path]["login_required"]:
            return _render(page, pathname)
        user = run_time_value()
        if user:
            return _render(page, pathname, user=user)
        return _render(self._pages[self.login_route], pathname, protected_route=path)
