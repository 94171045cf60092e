"""What a fit says of itself. Stored fits hold these codes, so a code keeps its meaning and its values for good."""

from functools import partial

from epiheed.words.formatting import noun, people, percent, significant, whole
from epiheed.words.reading.names import quoted_series
from epiheed.words.templates import Plural, Sentence
from epiheed.words.warnings.blanks import day, days, each, label, named_label, nouns, reproduction_number, rough, span
from model_core.digits import exact

_ON_BOUND = {
    "lower": Sentence("{label} is on its lower bound, {bound}.", label=label, bound=significant),
    "upper": Sentence("{label} is on its upper bound, {bound}.", label=label, bound=significant),
}


def _on_bounds(estimates: list[tuple[str, str, float]]) -> str:
    return " ".join(_ON_BOUND[side](label=name, bound=bound) for name, side, bound in estimates)


SENTENCES = {
    # Whose reports they are
    "reports-of-place": Sentence(
        "The reports are taken to be those of {place}, with its {population} people. If they are from elsewhere, give "
        "your own place first.",
        place=label,
        population=people,
    ),
    "reports-of-place-with-restarts": Sentence(
        "The reports are taken to be those of {place}, with its {population} people and its restarts. If they are from "
        "elsewhere, give your own place first.",
        place=label,
        population=people,
    ),
    "reports-of-usual-population": Sentence(
        "The reports are taken to be from a place of {population} people. If they are from elsewhere, give your own "
        "place first.",
        population=people,
    ),
    # A fit of constant rates
    "poor-fit": Sentence(
        "The fit to reported {nouns} is poor: over the fitted dates the model is off by about {misses} of what was "
        "reported. Do not rely on its figures or their ranges. Check the reports for lumps and gaps, or try other "
        "dates, periods or parameters.",
        nouns=nouns,
        misses=each(percent),
    ),
    "implausible-number": Sentence(
        "The fit is implausible: it has a reproduction number of {number}. Early reports often rise faster than "
        "infections do, as testing catches up. Check the disease, and fit again when there are more reports.",
        number=reproduction_number,
    ),
    "implausible-share": Sentence(
        "The fit is implausible: it has {share} of people infected by {end}. People take care long before most are "
        "infected. Check the population, and fit again when there are more reports.",
        share=percent,
        end=day,
    ),
    "implausible-number-and-share": Sentence(
        "The fit is implausible: it has a reproduction number of {number} and {share} of people infected by {end}. "
        "Early reports often rise faster than infections do, as testing catches up, and people take care long before "
        "most are infected. Check the population and the disease, and fit again when there are more reports.",
        number=reproduction_number,
        share=percent,
        end=day,
    ),
    "on-bounds": Sentence(
        "{estimates} A bound is set by hand and not by the reports, so an interval there is a rough guide.",
        estimates=_on_bounds,
    ),
    "late-start": Sentence(
        "The first cases come out as {cases} of a person. The outbreak probably began later than the scenario does: "
        "start it later, and fit again.",
        cases=rough(2),
    ),
    "trade-off": Sentence(
        "The data cannot tell {labels} apart: a change in one is made up by a change in another. Fix one at a known "
        "value, and do not quote them separately.",
        labels=each(named_label),
    ),
    "barely-known": Sentence(
        "The data say little about {labels}: very different values fit about as well. Fix what is known from "
        "elsewhere, or add another series.",
        labels=each(named_label),
    ),
    "no-better-than-naive": Sentence(
        "The fit does no better on the later reported {nouns} than carrying the last two weeks forward.", nouns=nouns
    ),
    # A fit that follows the reports
    "few-reports": Sentence(
        "The reports are too few to show how fast the outbreak spreads: that takes {weeks} weeks and {people} {noun}. "
        "So its pace is partly assumed, from the disease's own. Fit again when there are more.",
        noun=noun,
    ),
    "last-incomplete": Sentence(
        "The fit leaves out the {noun} reported for {dates}. They are so far below those before that they look "
        "incomplete. If the fall is real, the projection is too high: fit again with the next report.",
        noun=noun,
        dates=each(span),
    ),
    "last-stands-out": Sentence(
        "The fit leaves out the {noun} reported for {dates}. They are far above those before, as a backlog would be. "
        "If they are the start of a real rise, the projection is far too low: fit again with the next report.",
        noun=noun,
        dates=each(span),
    ),
    "cases-missed": Sentence(
        "The reports hold {deaths} deaths beside {cases} {noun}, so {noun} are being missed. The fit takes about "
        "{share} of them to be reported. Check both columns, and give the share that is reported if you know it.",
        noun=noun,
        deaths=partial(people, digits=15),
        cases=partial(people, digits=15),
        share=percent,
    ),
    "too-few-at-risk": Sentence(
        "The fit cannot keep up with the reports among the {at_risk} people who were not immune. Check the population "
        "and the share vaccinated: outbreaks run where few are vaccinated.",
        at_risk=people,
    ),
    "reports-jump": Sentence(
        "The fit to reported {noun} is poor: they jump about from week to week in a way that the model cannot follow. "
        "Rely on the range, and not on the figure in its middle.",
        noun=noun,
    ),
    "has-run-low": Sentence(
        "The fit has run too low here: at {misses} of {trials} earlier dates, the next four weeks' reports came above "
        "its 95% range. Plan for the top of the range, and fit again with each new report."
    ),
    "has-run-high": Sentence(
        "The fit has run too high here: at {misses} of {trials} earlier dates, the next four weeks' reports came below "
        "its 95% range. Allow for the bottom of the range, and fit again with each new report."
    ),
    # Why reports cannot be followed
    "current-number": Sentence("A current number, such as people in hospital, cannot be followed week by week."),
    "too-many-series": Sentence("At most one series of cases and one of deaths can be followed week by week."),
    # What a fit did with the setting
    "set-after-reports": Plural(
        "The change to {names} acts only from the day after the last report, so it adds to the fitted course. If it "
        'held before too, make it part of the setting: write "parameters": {{"{name}": {value}}} in a scenario file, '
        "or set it under “Population and the disease”. Then fit again.",
        "The changes to {names} act only from the day after the last report, so they add to the fitted course. If "
        'they held before too, make them part of the setting: write "parameters": {{"{name}": {value}}} in a '
        "scenario file, or set them under “Population and the disease”. Then fit again.",
        "names",
        names=each(),
        value=exact,
    ),
    "run-lengthened": Sentence(
        "The run now ends on {end}, not {before}, to reach the last fitted report.", end=day, before=day
    ),
    "intervention-as-history": Sentence(
        "The fit takes the intervention as something that happened. The estimates describe the setting, and the "
        "intervention acts on top of them."
    ),
    "outside-bounds": Sentence(
        "{label} was {value}, outside its bounds, so that value was not tried.", label=label, value=significant
    ),
    "phases-replaced": Sentence(
        "The fit replaces the spread, concern or restart that the setting had from {starts}.", starts=days
    ),
    # What it did with the reports
    "reports-before-run": Plural(
        "{count} report of {series} is left out for covering days before the run, which starts on {start}.",
        "{count} reports of {series} are left out for covering days before the run, which starts on {start}.",
        "count",
        count=whole,
        series=quoted_series,
        start=day,
    ),
    "reports-beyond-any-run": Plural(
        "{count} report of {series} is left out, because a run lasts {most} days at most.",
        "{count} reports of {series} are left out, because a run lasts {most} days at most.",
        "count",
        count=whole,
        series=quoted_series,
        most=whole,
    ),
    "model-has-no-deaths": Sentence(
        "{series} seems to count deaths, but this model has none. It is taken for {noun}.",
        noun=noun,
        series=quoted_series,
    ),
    "unevenly-spaced": Sentence(
        "{series} is unevenly spaced. Each count is taken to cover all the days since the report before.",
        series=quoted_series,
    ),
    "corrections-pooled": Plural(
        "{series} has a downward correction. It is pooled with the reports next to it.",
        "{series} has {count} downward corrections. Each is pooled with the reports next to it.",
        "count",
        series=quoted_series,
        count=whole,
    ),
    "series-left-out": Sentence(
        "{series} has nothing new in the fitted weeks, so it was left out.", series=quoted_series
    ),
    "stray-cells": Plural(
        "The total of {series} on {dates} is left out. The others show it to be wrong, as after a slip in typing.",
        "The totals of {series} on {dates} are left out. The others show them to be wrong, as after slips in typing.",
        "dates",
        series=quoted_series,
        dates=days,
    ),
    "stray-date": Sentence(
        "The report of {series} for {date} is left out. It comes long after all the others, so its date is probably "
        "wrong. The first days of January may belong to the last week of the year before.",
        series=quoted_series,
        date=day,
    ),
    "no-report": Sentence(
        "No {noun} were reported for {dates}. The fit takes that as no report, and not as none.",
        noun=noun,
        dates=each(span),
    ),
    "taken-back": Sentence(
        "Earlier {noun} were taken back in the reports for {dates}, so the fit leaves those days out.",
        noun=noun,
        dates=each(span),
    ),
    "stands-out": Sentence(
        "The fit leaves out the {noun} reported for {dates}. They are far from the reports on either side, as with a "
        "backlog or a holiday.",
        noun=noun,
        dates=each(span),
    ),
    "factor-added": Sentence(
        "No one parameter multiplies all of this model's transmission, so the fit has added one: {name}."
    ),
}
