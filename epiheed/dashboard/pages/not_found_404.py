"""What an address that names no page shows. Dash knows this module by its name."""

import dash

from epiheed.dashboard.components.results import Finding
from epiheed.dashboard.components.state import Node, Page, State
from epiheed.dashboard.components.ui import blocks
from epiheed.dashboard.pages.site.routing import layout_of
from epiheed.words.formatting import quoted
from epiheed.words.templates import Sentence, say


def render(state: State) -> list[Node]:
    return [
        blocks.finding(
            Finding(say("There is no page called {name}.", name=quoted(state.page)), say("Choose one at the top."))
        )
    ]


PAGE = Page(name=Sentence("No such page"), render=render, place="none")
dash.register_page(__name__, path="/not-found", title="epiheed", layout=layout_of(PAGE), page=PAGE)
