"""What a message calls a parameter."""

from epiheed.words.templates import translated


def parameter_title(title: str) -> str:
    """From `Parameter.title`, such as "Education rate (psi)". The name in brackets stays, as it is what is typed."""
    label, bracket, name = title.rpartition(" (")
    return translated(label) + bracket + name
