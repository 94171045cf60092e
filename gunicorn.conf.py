"""Gives `gunicorn app:server` the settings of `epiheed serve`. Options on the command line win over them."""

from epiheed.server import gunicorn_settings

globals().update(gunicorn_settings())
