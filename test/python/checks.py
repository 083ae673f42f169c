"""What the examples mean to real Python. The evaluator's test puts its own functions in place of these."""


def expect(actual, expected):
    assert actual == expected, f"{actual!r} is not {expected!r}"


def unknown(actual):
    pass
