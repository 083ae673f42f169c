"""A to-do list. Adding a task can delete the first one: relay-lint says why."""

from dash import ALL, Dash, Input, Output, State, callback, ctx, dcc, html

app = Dash(__name__)
app.layout = html.Div(
    [
        dcc.Store(id="tasks", data=["Water the plants", "Call the bank"]),
        dcc.Input(id="new-task", placeholder="What needs doing?"),
        html.Button("Add", id="add"),
        html.Ul(id="task-list"),
    ]
)


@callback(Output("task-list", "children"), Input("tasks", "data"))
def show_tasks(tasks: list[str]) -> list[html.Li]:
    return [
        html.Li([task, html.Button("Done", id={"type": "done", "index": index})]) for index, task in enumerate(tasks)
    ]


@callback(
    Output("tasks", "data"),
    Input("add", "n_clicks"),
    State("new-task", "value"),
    State("tasks", "data"),
    prevent_initial_call=True,
)
def add_task(_clicks: int, text: str | None, tasks: list[str]) -> list[str]:
    return [*tasks, text] if text else tasks


@callback(
    Output("tasks", "data", allow_duplicate=True),
    Input({"type": "done", "index": ALL}, "n_clicks"),
    State("tasks", "data"),
    prevent_initial_call=True,
)
def finish_task(_clicks: list[int | None], tasks: list[str]) -> list[str]:
    done = ctx.triggered_id["index"]
    return [task for index, task in enumerate(tasks) if index != done]


if __name__ == "__main__":
    app.run(debug=True)
