"""Move a fitted scenario on to newer reports. All else stays, and it says what has changed and why."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from pydantic import ValidationError

from epiheed.use_cases import fitting, options
from epiheed.use_cases.reading import Reading
from epiheed.words import formatting
from epiheed.words import updates as words
from epiheed.words.templates import Sentence
from epiheed.words.warnings import all_worded
from model_core.analysis.effect import Effect, effect
from model_core.analysis.runs import Run
from model_core.data.form import Choices
from model_core.data.series import Series
from model_core.errors import InputError
from model_core.fields import problems_of
from model_core.fitting import looking_back, newer
from model_core.fitting.following.prior import rounded
from model_core.fitting.newer import Earlier, Newer
from model_core.fitting.records import Observed, Request, Result
from model_core.progress import Progress
from model_core.scenario import Scenario
from model_core.scenario.campaigns import with_campaigns
from model_core.scenario.fitted import Estimate
from model_core.warning import Warning, each_once, warning

Readings = Mapping[str, Reading]
"""By what each counts, such as "cases"."""

_OTHER_POPULATION, _LONGEST_TYPED = 0.05, timedelta(weeks=4)
_NO_FIT = Sentence("This scenario holds no fit, so there is nothing to move on. Fit it to its reports first.")
_DAMAGED = Sentence("The fit's read_with cannot be used: {problem}")
_NO_WEEKS = Sentence("This scenario came without its weekly counts, so one count is not enough. Use the whole file.")
_NOT_LATER = Sentence("The date must be after the last report, which is of {last}.", last=formatting.day)
_TOO_LATE = Sentence(
    "That is over four weeks after the last report, of {last}. Check the date, or use a file.", last=formatting.day
)
_NONE_BY_TODAY = Sentence("The reports begin on {first}, which is after today.", first=formatting.day)


class Doubt(InputError):
    """The reports may not be the ones that were meant. The user can confirm that they are."""


@dataclass(frozen=True)
class Updated:
    result: Result
    told: list[str]
    """How the last projection did, which counts were revised, and why the answer moved."""


def series_of(scenario: Scenario) -> dict[str, Earlier]:
    """Those that an update looks for, by what they count."""
    if not scenario.fit:
        raise InputError(_NO_FIT())
    return newer.series_of(scenario)


def remembered(scenario: Scenario) -> dict[str, Choices]:
    """How each was read. An answer that this release does not know is left out."""
    stored = {name: one.read_with for name, one in series_of(scenario).items()}
    try:
        return {
            name: Choices.model_validate({field: answers[field] for field in answers.keys() & Choices.model_fields})
            for name, answers in stored.items()
        }
    except ValidationError as error:
        raise InputError(_DAMAGED(problem=problems_of(error)[0].message)) from None


def typed_counts(scenario: Scenario, day: date, counts: Mapping[str, float]) -> dict[str, Reading]:
    """Each is all that was reported after the last report, up to that day; or else a current number."""
    found = {}
    for name, earlier in series_of(scenario).items():
        if not earlier.stored:
            raise InputError(_NO_WEEKS())
        if day <= earlier.fit.last:
            raise InputError(_NOT_LATER(last=earlier.fit.last))
        if day - earlier.fit.last > _LONGEST_TYPED:
            raise InputError(_TOO_LATE(last=earlier.fit.last))
        if name in counts:
            old = earlier.stored.until(earlier.last_stored).series
            value = counts[name] + (old.values[-1] if old.kind == "cumulative" else 0)
            series = Series(label=old.label, kind=old.kind, dates=(*old.dates, day), values=(*old.values, value))
            found[name] = Reading(series=series)
    return found


def doubts(scenario: Scenario, readings: Readings, today: date | None = None) -> list[Warning]:
    """What the user must confirm before these reports are used. Refuses those that no answer would make usable."""
    return _doubts(scenario, _beside_the_earlier(scenario, readings), readings, today)


def _doubts(scenario: Scenario, found: Mapping[str, Newer], readings: Readings, today: date | None) -> list[Warning]:
    first, last = next(iter(found.values())), _last_report(found, today)
    is_quiet_week = today and today > first.earlier.fit.last and _last_report(found, None) > today
    is_older = last <= first.earlier.fit.last and not is_quiet_week
    asked = [
        _whose(first, readings[next(iter(found))]),
        warning("no-newer-reports", last=last, before=first.earlier.fit.last) if is_older else None,
        first.stray() if is_older else None,
        next(filter(None, (one.gap() or one.shortfall() for one in found.values())), None),
    ]
    if refusals := [one.refusal() for one in found.values() if not one.whole]:
        raise InputError(*all_worded(each_once([*asked, refusals[0]])))
    lacking = (one for name, one in series_of(scenario).items() if name not in found and one.matched)
    return each_once([*asked, *(one.absence() for one in lacking)])


def _beside_the_earlier(scenario: Scenario, readings: Readings) -> dict[str, Newer]:
    pairs = ((name, one, readings[name]) for name, one in series_of(scenario).items() if name in readings)
    return {name: Newer(one, _observed(one, reading)) for name, one, reading in pairs}


def _last_report(found: Mapping[str, Newer], today: date | None) -> date:
    series = [one.given.until(today or date.max).without_strays.series for one in found.values()]
    if today and today < (first := min(one.dates[0] for one in series)):
        raise InputError(_NONE_BY_TODAY(first=first))
    return max(one.dates[-1] for one in series)


def update(
    scenario: Scenario,
    readings: Readings,
    today: date | None = None,
    *,
    confirm: bool = False,
    progress: Progress = lambda done, doing: None,
) -> Updated:
    """Reports after `today` are held back. Raises a `Doubt` about the reports, unless the user can `confirm` them."""
    found = _beside_the_earlier(scenario, readings)
    if (asked := _doubts(scenario, found, readings, today)) and not confirm:
        raise Doubt(*all_worded(asked))
    observed = {name: found[name].whole if name in found else one.stored for name, one in series_of(scenario).items()}
    last = _last_report(found, today)
    result = fitting.fit(_request(scenario, list(filter(None, observed.values())), today or last), progress)
    after = _with_history(scenario, Scenario.from_dict(result.scenario), observed)
    revised = all_worded(note for one in found.values() for note in one.notes())
    told = [words.last_projection(after) if after.looking_back != scenario.looking_back else "", *revised]
    is_surprise = after.looking_back and after.looking_back[-1].side != "within"
    told += [_why_it_moved(scenario, after), words.not_the_campaign(after) if is_surprise else ""]
    return Updated(result.model_copy(update={"scenario": after.to_dict()}), list(filter(None, told)))


def _observed(earlier: Earlier, reading: Reading) -> Observed:
    assert reading.series
    output, read_with = earlier.output_for(reading.series.kind), reading.to_remember or earlier.read_with
    return Observed(series=reading.series, output=output, fraction=earlier.fraction, read_with=read_with)


def _whose(found: Newer, reading: Reading) -> Warning | None:
    """Why the reports seem to be of another place, if they do."""
    from model_core.data.tables.spellings import key

    scenario, before, now = found.earlier.scenario, found.earlier.read_with.get("region"), reading.choices.region
    if before and now and key(str(before)) != key(now):
        return warning("other-region", region=now, before=before)
    if found.agrees is False:
        return warning("other-counts", noun=found.earlier.noun)
    is_known = (found.agrees and found.earlier.stored) or (before and now)
    if reading.population and not is_known and abs(reading.population / scenario.population - 1) > _OTHER_POPULATION:
        return warning("other-population", population=reading.population, before=scenario.population)
    return None


def _request(scenario: Scenario, observed: Sequence[Observed], today: date) -> Request:
    """By the method of the last fit. One of constant rates keeps its first date and its free parameters."""
    fit = scenario.fit
    assert fit
    end = scenario.end + (today - (scenario.today or fit.last))
    given = {"observed": tuple(observed), "method": fit.method, "until": today}
    if not fit.spread:
        moved = scenario.model_copy(update={"today": None, "looking_back": (), "expected": {}}).to_dict()
        return Request(scenario=moved, end=end, track_record=fit.track_record is not None, **given)
    limits = zip(fit.spread.names, fit.spread.bounds, strict=True)
    bounds = {name: pair for name, pair in limits if not name.startswith("scale.")}  # a factor is now in the setting
    moved = scenario.replace(today=today, end=end, fit=None).to_dict()
    return Request(scenario=moved, free=fit.spread.names, bounds=bounds, since=fit.first, **given)


def _with_history(before: Scenario, after: Scenario, observed: Mapping[str, Observed | None]) -> Scenario:
    """The weeks are those of the fit's first series, so they start afresh if that is now another."""
    assert before.fit
    assert after.fit
    counted, weeks = newer.subject(before.fit.series[0].output), []
    if counted == newer.subject(after.fit.series[0].output) and (reports := observed[counted]):
        weeks = looking_back.weeks(before, reports.without_strays.until(after.fit.last).series)
    return after.replace(looking_back=weeks, expected=_expected(before, after))


def _expected(before: Scenario, after: Scenario) -> dict[str, Estimate]:
    """For the campaigns that have begun, the last answer from before they did."""
    if not before.every_campaign:
        return {}
    outcome, kept = options.judged_by(before), dict[str, Estimate]()
    for name, campaigns in options.lined_up(before, None).items():
        key = looking_back.key(campaigns, outcome)
        if not looking_back.have_begun(after, campaigns):
            continue
        if looking_back.have_begun(before, campaigns):
            kept |= {key: before.expected[key]} if key in before.expected else {}
            continue
        found = next(row.effect for row in options.compare(before, None, outcome).rows if row.name == name)
        low, high = (found.ranges and found.ranges.averted) or (found.averted, found.averted)
        kept[key] = Estimate(value=rounded(found.averted, 3), low=rounded(low, 3), high=rounded(high, 3))
    return kept


def _why_it_moved(before: Scenario, after: Scenario) -> str:
    """The last fit, run over the days that now count, parts what the calendar did from what the reports did."""
    name, campaigns = next(iter(options.lined_up(before, None).items())) if before.every_campaign else (None, ())
    outcome = options.judged_by(before)

    def answer(scenario: Scenario) -> Effect:
        reference = scenario.without_campaigns if name else scenario.baseline
        return effect(Run(with_campaigns(scenario, campaigns)), Run(reference), outcome)

    try:
        carried = answer(before.replace(today=after.today, end=after.end))
    except InputError:  # the reports are older than its run, or too much later
        return ""
    return words.why_it_moved(before, name, answer(before), carried, answer(after))


def next_report(scenario: Scenario) -> date:
    """The day to which a typed count would usually run."""
    assert scenario.fit
    return scenario.fit.last + timedelta(7)
