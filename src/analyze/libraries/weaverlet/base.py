"""What Weaverlet's component tree does to wiring. relay-lint evaluates this; Python never runs it."""

from collections import OrderedDict
from typing import Any

from _model_support import call_with_accepted, is_a, is_older_than
from dash_extensions import enrich
from dash_extensions.enrich import Input, Output, Serverside, State, Trigger

DEFAULT_COMPONENT_NAME = "unnamed"


class WeaverletException(Exception): ...


class ComponentsList(list): ...


class ComponentsDict(dict): ...


class ComponentsOrderedDict(OrderedDict): ...


class Identifier:
    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, component: Any, owner: type) -> Any:
        return self if component is None else f"{owner.__name__}_{self.name}_{id(component)}"


class DetachedComponentRef:
    def __init__(self, component: Any) -> None:
        self.component = component

    def __getattr__(self, name: str) -> Any:
        return getattr(self.component, name)


DetatchedComponentRef = DetachedComponentRef


class WeaverletComponent:
    def __init__(self, name: str = DEFAULT_COMPONENT_NAME) -> None:
        self._name = name
        self._context = {}
        _built.append(self)

    def initialize(self) -> None: ...

    def register_callbacks(self, app: Any) -> None: ...

    def get_name(self) -> str:
        return self._name

    def set_name(self, name: str) -> None:
        self._name = name

    def get_id(self) -> str:
        return f"{type(self).__name__}_{id(self)}"

    def get_context(self) -> dict:
        return self._context

    def get_parent(self) -> Any:
        # Kept out of the attributes, where it would count as a child.
        return _parents.get(id(self))

    def get_page_root(self) -> Any:
        parent = self.get_parent()
        return self if parent is None or is_a(parent, RouterComponent) else parent.get_page_root()

    def get_children(self) -> list:
        children = []
        for value in vars(self).values():
            if is_a(value, WeaverletComponent):
                children.append(value)
            elif is_a(value, ComponentsList) or is_a(value, ComponentsDict) or is_a(value, ComponentsOrderedDict):
                children.extend(value.get_components())
        return children

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        return self.get_layout(*args, **kwargs)


class RouterComponent(WeaverletComponent): ...


_built = []
_parents = {}


def _set_up(component: Any, context: dict, tree: list) -> None:
    tree.append(component)
    component._context = context
    component.initialize()
    for child in component.get_children():
        if not any(child is known for known in tree):
            _parents[id(child)] = component
            _set_up(child, context, tree)


class WeaverletApp:
    def __init__(
        self,
        root_component: Any,
        context: Any = None,
        title: Any = None,
        external_stylesheets: Any = None,
        suppress_callback_exceptions: bool = True,
        prevent_initial_callbacks: bool = True,
        jupyter_mode: bool = False,
        **options: Any,
    ) -> None:
        self.root = self.root_component = root_component
        self.context = {} if context is None else context
        # Releases before 0.3, which pin an old dash-extensions, have its transforms. Later ones have none.
        is_old = is_older_than("weaverlet", "0.3") or is_older_than("dash-extensions", "1.0")
        self.app = (enrich.Dash if is_old else enrich.DashProxy)(
            suppress_callback_exceptions=suppress_callback_exceptions,
            prevent_initial_callbacks=prevent_initial_callbacks,
            **options,
        )
        tree = []
        _set_up(root_component, self.context, tree)
        self.app.layout = call_with_accepted(
            root_component.get_layout, pathname="/", hash="", href="", search="", protected_route="", user=None
        )
        for component in tree:
            component.register_callbacks(self.app)
        # Weaverlet never asks the others. Their callbacks are gathered only to be reported as lost.
        lost = enrich.DashBlueprint()
        lost._outside_component_tree = True
        for component in _built:
            if not any(component is known for known in tree):
                component.register_callbacks(lost)


def SignalInput(signal: Any) -> Input:
    return Input(signal.signal_id, signal.signal_attr)


def SignalOutput(signal: Any) -> Output:
    return Output(signal.signal_id, signal.signal_attr)


def SignalState(signal: Any) -> State:
    return State(signal.signal_id, signal.signal_attr)


def SignalTrigger(signal: Any) -> Trigger:
    return Trigger(signal.signal_id, signal.signal_attr)


def SignalGroup(signal: Any) -> str:
    return signal.signal_group_id


ServersideSignalOutput = SignalOutput
