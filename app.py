"""For `python app.py` and `gunicorn app:server`."""

import sys

from epiheed.cli import main
from epiheed.dashboard.app import app, server

__all__ = ["app", "server"]

if __name__ == "__main__":
    sys.argv.insert(1, "serve")
    main()
