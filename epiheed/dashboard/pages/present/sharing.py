"""A link as a QR code for phones, and as a frame for a course page."""

from itertools import groupby
from xml.etree.ElementTree import Element, tostring

from epiheed.dashboard.components.ui.markup import element
from epiheed.words import formatting
from epiheed.words.templates import say
from model_core.errors import InputError

_LONGEST_CODE = 850
"""What fits in 97 squares a side. Finer codes do not scan from a projector."""
_QUIET_ZONE = 4


def qr_code(link: str) -> Element:
    """Black on white in either colour scheme, since not every camera reads an inverted code."""
    import segno

    if (length := len(link.encode())) > _LONGEST_CODE:
        raise InputError(
            say(
                "This link has {length} characters, and a code that phones can read holds {most}. "
                "Remove some dated changes, or leave the presentation and send it with “Copy link”.",
                length=formatting.whole(length),
                most=_LONGEST_CODE,
            )
        )
    rows = segno.make_qr(link, error="L").matrix
    strokes = []
    for y, row in enumerate(rows, _QUIET_ZONE):
        x = _QUIET_ZONE
        for dark, squares in groupby(row):
            width = len(list(squares))
            if dark:
                strokes.append(f"M{x} {y}h{width}v1h-{width}z")
            x += width
    side = len(rows) + 2 * _QUIET_ZONE
    return element(
        "svg",
        element("rect", width=side, height=side, fill="#ffffff"),
        element("path", d="".join(strokes), fill="#000000"),
        viewBox=f"0 0 {side} {side}",
        shape_rendering="crispEdges",
        role="img",
        aria_label=say("QR code of the link to this scenario"),
    )


def iframe(link: str, title: str) -> str:
    frame = element("iframe", src=link, title=title, width="100%", height=560, style="border: 0", loading="lazy")
    return tostring(frame, "unicode", method="html")
