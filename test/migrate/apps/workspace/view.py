from dash import html

from model import opened


def render(workspace):
    folder = opened(workspace)
    tab = opened(folder)
    folders = [
        html.Span(
            [
                html.Button(f"Open folder {key}", id={"type": "open-folder", "key": key}),
                html.Button(f"Close folder {key}", id={"type": "close-folder", "key": key}),
            ]
        )
        for key in workspace["items"]
    ]
    tabs = [
        html.Span(
            [
                html.Button(f"Open tab {key}", id={"type": "open-tab", "key": key}),
                html.Button(f"Close tab {key}", id={"type": "close-tab", "key": key}),
            ]
        )
        for key in folder["items"]
    ]
    panels = [
        html.Div(
            [
                html.Button(f"Copy {kind} {key}", id={"type": "copy-panel", "key": key}),
                html.Button(f"Close {kind} {key}", id={"type": "close-panel", "key": key}),
            ]
        )
        for key, kind in tab["items"].items()
    ]
    adders = [html.Button(f"New {kind}", id={"type": "add-panel", "key": kind}) for kind in ("chart", "table")]
    return [
        html.Div([*folders, html.Button("New folder", id="add-folder")]),
        html.Div([*tabs, html.Button("New tab", id="add-tab")]),
        html.Div(panels + adders),
    ]
