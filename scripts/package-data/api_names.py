"""Prints, as JSON, the public names and keywords of each installed release: api_names.py MODULE FOLDER...

It only parses, since no one Python imports all releases. Names are spelt as in `ApiUse`, without the module's own.
"""

import ast
import json
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path


def statements(path: Path) -> list[ast.stmt]:
    return ast.parse(path.read_text(encoding="utf8")).body if path.exists() else []


def bound_names(body: Iterable[ast.stmt]) -> Iterator[str]:
    for node in body:
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.ImportFrom) and node.level > 0:
            yield from (alias.asname or alias.name for alias in node.names)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            yield from (target.id for target in targets if isinstance(target, ast.Name))


def definitions(body: Iterable[ast.stmt], dotted: str) -> list[ast.stmt]:
    """The functions or classes with that name, such as `Dash.callback`."""
    name, _, rest = dotted.partition(".")
    found = [node for node in body if isinstance(node, ast.FunctionDef | ast.ClassDef) and node.name == name]
    return [inner for node in found for inner in definitions(node.body, rest)] if rest else found


def members(body: Iterable[ast.stmt], name: str) -> Iterator[str]:
    """What a class defines, and what its methods assign to `self`."""
    for cls in definitions(body, name):
        yield from bound_names(cls.body)
        for node in ast.walk(cls):
            if (
                isinstance(node, ast.Attribute)
                and isinstance(node.ctx, ast.Store)
                and ast.unparse(node.value) == "self"
            ):
                yield node.attr


def keywords(body: Iterable[ast.stmt], *functions: str) -> Iterator[str]:
    """The parameters of the functions, and the keys that they look up in their `**kwargs`."""
    for function in (found for name in functions for found in definitions(body, name)):
        yield from (each.arg for each in [*function.args.args, *function.args.kwonlyargs] if each.arg != "self")
        for node in ast.walk(function):
            if isinstance(node, ast.Call) and ast.unparse(node.func).endswith(("kwargs.get", "kwargs.pop")):
                yield from (key.value for key in node.args[:1] if isinstance(key, ast.Constant))


def spelt(template: str, names: Iterable[str]) -> set[str]:
    return {template.format(name) for name in names if not name.startswith("_") and name != "*"}


def exports(package: Path) -> set[str]:
    return spelt("{}", bound_names(statements(package / "__init__.py")))


def submodules(package: Path) -> set[str]:
    paths = (path for path in package.iterdir() if path.suffix == ".py" or (path / "__init__.py").exists())
    return spelt("{}", (path.stem for path in paths))


def dash_names(package: Path) -> set[str]:
    files = "dash _callback _callback_context dependencies exceptions _hooks".split()
    app, callback, context, dependencies, exceptions, hooks = (statements(package / f"{name}.py") for name in files)
    # `dependencies.py` looks these up, some by a computed name.
    common = ["output", "inputs", "state", "prevent_initial_call"]
    server = [*keywords(app, "Dash.callback", "Dash.long_callback"), *keywords(callback, "callback")]
    clientside = [*keywords(app, "Dash.clientside_callback"), *keywords(callback, "register_clientside_callback")]
    # The releases that dropped these two only print a note for them.
    constructor = [*keywords(app, "Dash.__init__"), "dynamic_loading", "preloaded_libraries"]
    names = {
        *exports(package),
        *submodules(package),
        *spelt("dependencies.{}", bound_names(dependencies)),
        *spelt("exceptions.{}", bound_names(exceptions)),
        *spelt("callback_context.{}", members(context, "CallbackContext")),
        *spelt("hooks.{}", members(hooks, "_Hooks")),
        *spelt("Dash.{}", members(app, "Dash")),
        *spelt("Dash({})", constructor),
        *spelt("callback({})", [*common, *server]),
        *spelt("clientside_callback({})", [*common, *clientside]),
    }
    for role in ["Input", "Output", "State"]:
        own = [*keywords(dependencies, f"{role}.__init__")]
        names |= spelt(role + "({})", own or keywords(dependencies, "DashDependency.__init__"))
    return names


def relay_names(package: Path) -> set[str]:
    body = [node for path in package.glob("*.py") for node in statements(path)]
    names = exports(package)
    for function in ["emitter", "install", "validate", "Emitter.__init__"]:
        names |= spelt(function.removesuffix(".__init__") + "({})", keywords(body, function))
    return names


module, *folders = sys.argv[1:]
read = dash_names if module == "dash" else relay_names
json.dump([sorted(read(Path(folder, module))) for folder in folders], sys.stdout)
