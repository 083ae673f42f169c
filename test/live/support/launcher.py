"""Imports Dash once, then forks a server for each app named on stdin, so that apps start quickly and share no state."""

from __future__ import annotations

import gc
import json
import os
import signal
import sys
import traceback
import types
from typing import Any, NoReturn

import dash
from dash.exceptions import PreventUpdate
from plotly.io.json import to_json_plotly
from werkzeug.exceptions import HTTPException
from werkzeug.serving import make_server

REPLIES = os.dup(1)


def reply(request: dict[str, Any], url: str | None) -> None:
    os.write(REPLIES, (json.dumps({"id": request["id"], "pid": os.getpid(), "url": url}) + "\n").encode())


def record(request: dict[str, Any], source: str, error: BaseException) -> None:
    problem = {"source": source, "message": f"{type(error).__name__}: {error}", "detail": traceback.format_exc()}
    with open(request["problems"], "a", encoding="utf-8") as problems:
        problems.write(json.dumps(problem) + "\n")


def serve(request: dict[str, Any], app: dash.Dash) -> NoReturn:
    os.environ["DASH_DISABLE_VERSION_CHECK"] = "true"
    app.enable_dev_tools(
        debug=True,
        dev_tools_ui=False,
        dev_tools_hot_reload=False,
        dev_tools_props_check=request["checkProps"],
        dev_tools_serve_dev_bundles=request["checkProps"],
        dev_tools_silence_routes_logging=True,
    )
    handle = app.server.handle_user_exception

    def record_and_handle(error: Exception) -> Any:
        if not isinstance(error, (PreventUpdate, HTTPException)):
            record(request, "server", error)
        return handle(error)

    app.server.handle_user_exception = record_and_handle
    server = make_server("127.0.0.1", 0, app.server, threaded=True)
    reply(request, f"http://127.0.0.1:{server.server_port}{app.config.requests_pathname_prefix}")
    server.serve_forever()
    os._exit(0)


def find_app(module: types.ModuleType) -> dash.Dash:
    for value in [getattr(module, "app", None), *vars(module).values(), *gc.get_objects()]:
        if issubclass(type(value), dash.Dash):
            return value
    raise LookupError("the entry builds no Dash app")


def run_entry(request: dict[str, Any]) -> NoReturn:
    """Does what `python ENTRY` does, but the app gets a free port, and is served even if nothing runs it."""
    entry = request["entry"]
    output = os.open(os.devnull, os.O_WRONLY)
    os.dup2(output, 1)
    os.dup2(output, 2)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    os.chdir(request["folder"])
    sys.argv = [entry]
    sys.path[0] = os.path.dirname(entry)
    sys.dont_write_bytecode = True
    setattr(dash.Dash, "run" if hasattr(dash.Dash, "run") else "run_server", lambda app, *_, **__: serve(request, app))
    module = sys.modules["__main__"] = types.ModuleType("__main__")
    module.__file__ = entry
    try:
        with open(entry, "rb") as source:
            exec(compile(source.read(), entry, "exec", dont_inherit=True), vars(module))
        serve(request, find_app(module))
    except BaseException as error:
        record(request, "import", error)
        reply(request, None)
    os._exit(1)


def main() -> None:
    # Plotly loads its encoder on first use, which every child would pay for.
    to_json_plotly(dash.html.Div())
    gc.freeze()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    os.setpgid(0, 0)
    for line in sys.stdin:
        if os.fork() == 0:
            run_entry(json.loads(line))
    # The tests are over, however they ended: take along the servers that are left.
    os.killpg(os.getpid(), signal.SIGKILL)


main()
