# Clicks: Mark 1, Mark 2, Mark 1
import marking  # noqa: F401
from shell import app

if __name__ == "__main__":
    app.run()
