"""What is asked, and what is noted, about newer reports."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from epiheed.words.formatting import noun, quoted
from epiheed.words.templates import Plural, Sentence
from epiheed.words.warnings.blanks import day, each, rough, span

_exact = rough(12)
_REVISED_WEEK = Sentence("from {before} to {now} in the week to {day}", day=day, before=_exact, now=_exact)


def _revised_week(week: list[Any]) -> str:
    return _REVISED_WEEK(day=week[0], before=week[1], now=week[2])


SENTENCES: Mapping[str, Sentence] = {
    "no-newer-reports": Sentence(
        "These reports end on {last}, and the scenario already has those up to {before}. Is this an older file?",
        last=day,
        before=day,
    ),
    "other-region": Sentence(
        "These reports are of {region}, and the scenario's were of {before}. Is this another place's file?",
        region=quoted,
        before=quoted,
    ),
    "other-counts": Sentence(
        "In most of the weeks that were fitted, this file has quite other {noun}. Is it another place's file?",
        noun=noun,
    ),
    "other-population": Sentence(
        "This file gives a population of {population}, and the scenario has {before}. Is it another place's file?",
        population=_exact,
        before=_exact,
    ),
    "gap-in-reports": Sentence(
        "There is a gap: no {noun} are reported for {dates}. Are rows missing?", noun=noun, dates=span
    ),
    "counts-lost": Sentence(
        "This file has {now} {noun} in the week to {day}, and the scenario has {before}. It would replace them, and "
        "not add to them. Does it hold all of that week?",
        noun=noun,
        day=day,
        before=_exact,
        now=_exact,
    ),
    "series-not-found": Sentence(
        "The last fit used {noun} too, and there are no newer ones here. Without them, it keeps the earlier {noun}.",
        noun=noun,
    ),
    "series-would-go": Sentence(
        "The last fit used {noun} too, and there are none here. Without them, the new fit has no {noun} to go by.",
        noun=noun,
    ),
    "no-weeks-to-join": Sentence(
        "These {noun} begin on {start}, and the scenario came without its weekly counts to join them to. Use the whole "
        "file, from {first} or earlier.",
        noun=noun,
        start=day,
        first=day,
    ),
    "weeks-do-not-line-up": Sentence(
        "These {noun} begin on {start}, and do not line up with the scenario's weekly counts. Use the whole file, from "
        "{first} or earlier.",
        noun=noun,
        start=day,
        first=day,
    ),
    "joined-to-weeks": Sentence(
        "The file's {noun} begin on {start}, so the earlier weeks were kept.", noun=noun, start=day
    ),
    "now-new-counts": Sentence(
        "The {noun} are now read as new counts. The last fit took them for a running total.", noun=noun
    ),
    "now-a-total": Sentence(
        "The {noun} are now read as a running total. The last fit took them for new counts.", noun=noun
    ),
    "counts-revised": Sentence("The {noun} were revised {weeks}.", noun=noun, weeks=each(_revised_week)),
    "more-revised": Plural(
        "The week to {first} was revised too.",
        "{count} earlier weeks were revised too, back to {first}.",
        "count",
        first=day,
    ),
    "total-revised": Sentence(
        "The {noun} up to {last} were revised from {before} to {now}.", noun=noun, last=day, before=_exact, now=_exact
    ),
}
