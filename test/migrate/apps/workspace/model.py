"""Folders hold tabs, and tabs hold panels. Keys are strings of digits."""


def initial():
    tab = {"items": {"3": "table"}, "open": "3"}
    return {"items": {"1": {"items": {"2": tab}, "open": "2"}}, "open": "1", "last": 3}


def opened(parent):
    return parent["items"].get(parent["open"], {"items": {}, "open": None})


def add(workspace, parent, item):
    workspace["last"] += 1
    parent["open"] = str(workspace["last"])
    parent["items"][parent["open"]] = item


def close(parent, key):
    del parent["items"][key]
    if parent["open"] == key:
        parent["open"] = next(iter(parent["items"]), None)


def add_folder(workspace):
    add(workspace, workspace, {"items": {}, "open": None})
    add_tab(workspace)


def open_folder(workspace, key):
    workspace["open"] = key


def close_folder(workspace, key):
    close(workspace, key)


def add_tab(workspace):
    add(workspace, opened(workspace), {"items": {}, "open": None})


def open_tab(workspace, key):
    opened(workspace)["open"] = key


def close_tab(workspace, key):
    close(opened(workspace), key)


def add_panel(workspace, kind):
    add(workspace, opened(opened(workspace)), kind)


def copy_panel(workspace, key):
    add_panel(workspace, opened(opened(workspace))["items"][key])


def close_panel(workspace, key):
    close(opened(opened(workspace)), key)
