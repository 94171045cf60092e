"""What a fit estimates, how it is getting on, how its backtest did, and why it was refused."""

from collections.abc import Sequence
from datetime import date
from functools import partial

from epiheed.words import formatting
from epiheed.words.formatting import day, general, noun, people, quoted, uncapitalized, whole
from epiheed.words.outcomes import labelled
from epiheed.words.parameters import parameter_title
from epiheed.words.reading.names import quoted_series
from epiheed.words.templates import Plural, Sentence, translated
from epiheed.words.warnings import worded
from model_core.warning import warning

_unrounded = partial(people, digits=15)
_ENDS = {"low": general, "high": general}
_COUNTS = {"projected": people, "reported": people}
_ERRORS = {"error": people, "naive": people}


def _in_a_sentence(label: object) -> str:
    return uncapitalized(str(label))


def _series(described: Sequence[str]) -> str:
    return uncapitalized(labelled(described))


def _dates(ends: Sequence[date]) -> str:
    return formatting.dates(*ends)


SENTENCES = {
    # What is estimated
    "labels": Sentence("{labels}", labels=lambda labels: formatting.listed(map(translated, labels))),
    "share-at-start": Sentence("{share} at the start", share=lambda share: formatting.capitalized(translated(share))),
    "first-cases": Sentence("First cases"),
    "count-at-start": Sentence("{state}, at the start", state=labelled),
    "death-rates": Sentence("Death rates"),
    "factor": Sentence("Factor on {label}", label=_in_a_sentence),
    "in-period": Sentence("{label}, period {number}"),
    "with-name": Sentence("{label} ({name})", label=_in_a_sentence),
    # Progress
    "getting-ready": Sentence("Getting ready"),
    "searching": Sentence("Searching the whole range"),
    "refining": Sentence("Refining the best values"),
    "following": Sentence("Following the reports"),
    "at-earlier-dates": Sentence("Fitting at earlier dates"),
    "done": Sentence("Done"),
    # A backtest
    "comes-close": Sentence("In the backtest of {series} the model comes close: {counts}.", series=quoted_series),
    "overshoots": Sentence("In the backtest of {series} the model overshoots: {counts}.", series=quoted_series),
    "undershoots": Sentence("In the backtest of {series} the model undershoots: {counts}.", series=quoted_series),
    "counts-held-back": Sentence("{projected} over the held-back dates, against {reported} reported", **_COUNTS),
    "counts-on": Sentence("{projected} on {day}, against {reported} reported", day=day, **_COUNTS),
    "beats-last-value": Sentence(
        "It does better than a naive projection, with the last value staying put (typical error {error} against "
        "{naive}).",
        **_ERRORS,
    ),
    "no-better-than-last-value": Sentence(
        "It does no better than a naive projection, with the last value staying put (typical error {error} against "
        "{naive}).",
        **_ERRORS,
    ),
    "beats-pace": Sentence(
        "It does better than a naive projection, with the last two weeks' pace carrying on (typical error {error} "
        "against {naive}).",
        **_ERRORS,
    ),
    "no-better-than-pace": Sentence(
        "It does no better than a naive projection, with the last two weeks' pace carrying on (typical error {error} "
        "against {naive}).",
        **_ERRORS,
    ),
    "practice": Sentence(
        "These counts are simulated, not reported. They come from the baseline with {label} {change} ({value} at the "
        "start), plus random noise.",
        label=lambda label: uncapitalized(translated(label)),
        change=formatting.signed_percent,
        value=formatting.significant,
    ),
    # Reports that cannot be fitted
    "an-output": Sentence("an output that can be fitted"),
    "fraction": Sentence("The reported fraction is {fraction}; it must be above 0 and at most 1.", fraction=general),
    "too-large": Sentence("{series} holds numbers that are too large to be counts of people.", series=quoted_series),
    "read-as-current": Sentence(
        "{series} is read as a current number, so it cannot stand for {output}. Choose another output, or another "
        "kind of count.",
        series=quoted_series,
        output=_series,
    ),
    "read-as-events": Sentence(
        "{series} is read as a count of events, so it cannot stand for {output}. Choose another output, or another "
        "kind of count.",
        series=quoted_series,
        output=_series,
    ),
    "out-of-reach": Sentence(
        "{series} runs {dates}, so it has no reports from {since} that a run starting on {start} can reach. Change "
        "the dates.",
        series=quoted_series,
        dates=_dates,
        since=day,
        start=day,
    ),
    "dates-reversed": Sentence("The first date to fit ({since}) is after the last ({until}).", since=day, until=day),
    "series-twice": Sentence(
        "{series} is there twice, which would count each report twice. Remove one.", series=quoted_series
    ),
    "few-reports": Sentence(
        "{series} has fewer than 2 reports within the fitted dates. Fit more dates.", series=quoted_series
    ),
    "all-zero": Sentence("{series} is 0 on all the fitted dates, so there is nothing to fit.", series=quoted_series),
    "no-rise": Sentence(
        "{series} has no rise to count, or goes below zero, so the negative binomial cannot describe it. Use least "
        "squares.",
        series=quoted_series,
    ),
    "few-counts": Plural(
        "There is {count} count to fit, and these free parameters need at least {needed}. Fit more dates, or free "
        "fewer parameters.",
        "There are {count} counts to fit, and these free parameters need at least {needed}. Fit more dates, or free "
        "fewer parameters.",
        "count",
    ),
    "no-count": Sentence("The reports hold no count above 0, so there is nothing to fit."),
    "no-count-by": Sentence("The reports hold no count above 0 by {until}, so there is nothing to fit.", until=day),
    "end-too-early": Sentence("The reports end on {last}, before the first date to fit. Change that date.", last=day),
    "nothing-new": Sentence(
        "Nothing new was reported from {dates}, so there is no outbreak to follow. Choose an earlier today.",
        dates=_dates,
    ),
    "few-new-counts": Sentence(
        "It takes {needed} new counts to see how an outbreak spreads, and the reports have {count}. Start from just "
        "the cases so far instead."
    ),
    "more-than-susceptible": Plural(
        "{cases} case cannot have come from the {people} people who are not immune. Check the population and the "
        "share vaccinated.",
        "{cases} cases cannot have come from the {people} people who are not immune. Check the population and the "
        "share vaccinated.",
        "cases",
        cases=_unrounded,
        people=people,
    ),
    "more-than-population": Sentence(
        "The reports hold {count} {noun}, which cannot have come from {population} people. Check the population, and "
        "whether the counts are new or a running total.",
        count=_unrounded,
        noun=noun,
        population=_unrounded,
    ),
    "none-caused": Sentence(
        "This disease is set to cause no {noun}, so they cannot be fitted. Fit cases instead.", noun=noun
    ),
    "no-generations": Sentence(
        "In this setting one case infects nobody, or never stops infecting, or the model has no R_c, so its reports "
        "cannot be followed. Check who is susceptible, and the rates of infection, recovery and decay."
    ),
    "cannot-follow": Sentence(
        "{obstacle} Choose the negative binomial or least squares.", obstacle=lambda code: worded(warning(code))
    ),
    # Free parameters and their bounds
    "following-frees-none": Sentence(
        "Following the reports takes no free parameters or bounds. Leave them out, or change the method."
    ),
    "how-many-free": Sentence("Choose between 1 and {most} parameters to estimate, not {count}."),
    "not-free": Sentence("{name} has bounds, but is not among the free parameters.", name=quoted),
    "free-twice": Sentence("{name} is free twice. Keep one.", name=quoted),
    "bounds-reversed": Sentence(
        "The bounds of {target} are {low} and {high}; the first must be below the second.", **_ENDS
    ),
    "bounds-too-wide": Sentence(
        "The bounds of {target} are {low} and {high}; they must be between {least} and {most}.",
        least=general,
        most=general,
        **_ENDS,
    ),
    "bounds-too-fine": Sentence(
        "The bounds of {target} are {low} and {high}; that is too fine to search between.", **_ENDS
    ),
    "factor-from-zero": Sentence("The bounds of {target} are {low} and {high}; a factor must stay above 0.", **_ENDS),
    "phase-after-reports": Sentence(
        "The reports say nothing about {target}: that phase starts on {first}, after the last fitted report ({last}). "
        "Leave it fixed, or fit later reports too.",
        first=day,
        last=day,
    ),
    "set-by-intervention": Sentence(
        "The intervention sets {target} on all the fitted dates, so an estimate of it would have no effect. Leave it "
        "fixed, or take it out of the intervention."
    ),
    "none-can-run": Sentence("No values within these bounds give a scenario that can be run. Change the bounds."),
    # Using a fit, or ranges in its place
    "broken-link": Sentence("It must hold a fit's estimates and their covariance, as the Fit page wrote them."),
    "no-fit": Sentence("This scenario holds no fit, so it has no reports to run on from. Fit it to reports first."),
    "setting-changed": Sentence(
        "The setting has changed since it was fitted, so the fit no longer holds. Fit it again."
    ),
    "weeks": Sentence("The weeks are {weeks}; they must be a whole number from 1 to {most}.", weeks=quoted, most=whole),
    "no-draw-allowed": Sentence("The changes take every draw out of its allowed range, so nothing can be projected."),
    "nothing-uncertain": Sentence("Every parameter is 0, so there is nothing to be uncertain of."),
    "range-too-high": Sentence(
        "{parameter} has a range up to {high}; it can go up to {most}.",
        parameter=parameter_title,
        high=general,
        most=general,
    ),
}
