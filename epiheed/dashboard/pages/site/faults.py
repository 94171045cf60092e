"""What the browser and the log are told when something fails."""

import traceback

from dash import ctx, set_props
from flask import current_app, request

from epiheed.dashboard.pages.site.mailboxes import FAULT
from epiheed.words.templates import Sentence
from model_core.errors import InputError

FAILED = Sentence("epiheed failed on this. The server's log says where.")


def callback_failed(error: Exception) -> None:
    """Dash's `on_error`. The page stays as it is, and whoever asked is told why."""
    *_, question = ctx.inputs.values()  # every callback takes its question last
    ticket = question.get("ticket") if isinstance(question, dict) else None
    if isinstance(error, InputError):
        fault = {"message": str(error), "refused": True}
    else:
        log(error)
        fault = {"message": FAILED(), "refused": False}
    set_props(FAULT, {"data": {"ticket": ticket, "fault": fault}})


def log(error: Exception) -> None:
    """The place and the kind of a fault but not its message, which may quote a user's data."""
    if current_app.testing:
        raise error
    while isinstance(error.__cause__, Exception):
        error = error.__cause__
    place = "".join(traceback.format_tb(error.__traceback__))
    current_app.logger.error("%s in %s:\n%s", type(error).__name__, request.url_rule, place)
