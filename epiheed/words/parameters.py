"""What a message calls a parameter, and a button a pair of them."""

from collections.abc import Iterable

from epiheed.words.formatting import listed
from epiheed.words.templates import say, translated
from model_core.model.declaration import FIRST_CASES
from model_core.model.document import NamedMap


def parameter_title(title: str) -> str:
    """From `Parameter.title`, such as "Education rate (psi)". The name in brackets stays, as it is what is typed."""
    label, bracket, name = title.rpartition(" (")
    return translated(label) + bracket + name


def listed_titles(titles: Iterable[str]) -> str:
    return listed(map(parameter_title, titles))


def map_title(named: NamedMap) -> str:
    """A model that names no map has one whose title is made of its axes' labels."""
    if (title := translated(named.title)) != named.title:
        return title
    return " × ".join(say("first cases") if axis == FIRST_CASES else translated(axis) for axis in title.split(" × "))
