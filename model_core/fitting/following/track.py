"""The track record: the same fit at earlier dates, beside what was then reported."""

from collections.abc import Sequence
from datetime import date, timedelta

from model_core.data.series import Series
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.fitting.following import remarks
from model_core.fitting.following.fitted import followed
from model_core.fitting.following.prior import rounded
from model_core.fitting.following.weeks import Weeks, total_between
from model_core.fitting.projection import project
from model_core.fitting.records import Observed, Tested
from model_core.progress import Progress
from model_core.scenario import Scenario
from model_core.scenario.fitted import PROJECTED_WEEKS, Estimate, TrackRecord, Trial, side_of

_TRIALS = 8
_AHEAD = timedelta(weeks=PROJECTED_WEEKS)


def tested(own: Scenario, observed: Sequence[Observed], primary: Weeks, progress: Progress) -> list[Tested]:
    """Each knows only the reports up to its date. A date by which they were too few to follow has no trial."""
    days, series, trials = _dates(primary), primary.observed.series, []
    for number, today in enumerate(days):
        progress(number / len(days), Fact("fitting.at-earlier-dates"))
        try:
            found = followed(own, observed, today)
        except InputError:
            continue
        if found.primary.count != primary.count or remarks.are_few(found.primary):
            continue
        low, value, high = (rounded(count, 3) for count in project(found.scenario, PROJECTED_WEEKS)[0].total())
        trials.append(_against(series, today, Estimate(value=value, low=low, high=high)))
    return trials


def beside(trials: Sequence[Trial], series: Series) -> list[Tested]:
    """A scenario's trials with the counts of these reports. None at all if other reports were fitted."""
    if not (series.dates[0] <= trials[0].today and trials[-1].today + _AHEAD <= series.dates[-1]):
        return []
    found = [_against(series, trial.today, trial) for trial in trials]
    return found if [one.reports for one in found] == [trial.reports for trial in trials] else []


def _against(series: Series, today: date, said: Estimate) -> Tested:
    reported = round(total_between(series, today, today + _AHEAD))
    return Tested(
        today=today,
        value=said.value,
        low=said.low,
        high=said.high,
        reports=side_of(reported, said.low, said.high),
        reported=reported,
        repeated=round(PROJECTED_WEEKS * max(total_between(series, today - timedelta(7), today), 0)),
    )


def _dates(primary: Weeks) -> list[date]:
    """The latest whose next four weeks are known: every second week if there are enough, or else every one."""
    weeks = primary[primary.counts.cumsum() > 0]
    days = [day for day in weeks.dates if day + _AHEAD <= primary.dates[-1]]
    return days[:: -2 if len(days) >= 2 * _TRIALS else -1][:_TRIALS][::-1]


def record(trials: Sequence[Tested]) -> TrackRecord:
    """As a scenario carries it, without any reported count."""
    own = sum(abs(trial.value - trial.reported) for trial in trials)
    naive = sum(abs(trial.repeated - trial.reported) for trial in trials)
    return TrackRecord(
        trials=tuple(Trial(**trial.model_dump(include=set(Trial.model_fields))) for trial in trials),
        error=rounded(own / naive, 2) if naive else None,
    )
