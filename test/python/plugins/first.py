NAME = "first"


def register():
    pass
