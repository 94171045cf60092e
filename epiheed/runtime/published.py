"""The series that the papers were fitted to, downloaded from their publishers on request and then kept."""

import gzip
import os
import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from epiheed.runtime import settings
from epiheed.runtime.download import download
from epiheed.runtime.whole_files import replace_file
from epiheed.words.templates import say
from model_core.data.form import Choices
from model_core.data.series import Kind, Series
from model_core.errors import InputError
from model_core.facts import Fact

_GITHUB = "https://raw.githubusercontent.com/"
_JHU = "CSSEGISandData/COVID-19/master/csse_covid_19_data/csse_covid_19_time_series/time_series_covid19_{}_global.csv"
_NCDC = "Kamparia/nigeria-covid19-data/master/data/csv/ncdc-covid19-states-daily-{}.csv"

JHU_CREDIT, NCDC_CREDIT = Fact("files.from-jhu"), Fact("files.from-ncdc")

Counts = dict[date, float]


@dataclass(frozen=True)
class Published:
    label: str
    """In English, as a link holds it. `words.reading.names` has it for showing."""
    credit: Fact
    kind: Kind
    counts: Callable[[], Counts]

    def series(self) -> Series:
        counts = self.counts()
        return Series(label=self.label, kind=self.kind, dates=tuple(counts), values=tuple(counts.values()))


def _country(what: str, country: str) -> Counts:
    return _counts(_JHU.format(what), Choices(region_column="Country/Region", region=country, dates="mdy"))


def _rivers(what: str) -> Counts:
    return _counts(_NCDC.format(what), Choices(column="Rivers"))


def _rivers_active() -> Counts:
    cases, deaths, recovered = map(_rivers, ("cases", "deaths", "recovered"))
    return {
        day: count - deaths[day] - recovered[day] for day, count in cases.items() if day in deaths and day in recovered
    }


PUBLISHED: Mapping[str, Published] = {
    "us-deaths": Published("United States: deaths", JHU_CREDIT, "cumulative", lambda: _country("deaths", "US")),
    "us-cases": Published("United States: cases", JHU_CREDIT, "cumulative", lambda: _country("confirmed", "US")),
    "rivers-cases": Published("Rivers State: cases", NCDC_CREDIT, "cumulative", lambda: _rivers("cases")),
    "rivers-active": Published("Rivers State: active cases", NCDC_CREDIT, "current", _rivers_active),
    "rivers-deaths": Published("Rivers State: deaths", NCDC_CREDIT, "cumulative", lambda: _rivers("deaths")),
    "uganda-cases": Published("Uganda: cases", JHU_CREDIT, "cumulative", lambda: _country("confirmed", "Uganda")),
    "uganda-deaths": Published("Uganda: deaths", JHU_CREDIT, "cumulative", lambda: _country("deaths", "Uganda")),
}


def _counts(path: str, choices: Choices) -> Counts:
    """Only a file that could be read is kept. It is packed, since a plain one that was cut short would still read."""
    kept = settings.cache_directory() / "downloads" / f"{path.rpartition('/')[2]}.gz"
    with suppress(OSError, EOFError, zlib.error, InputError):
        return _running_totals(gzip.decompress(kept.read_bytes()), choices)
    content = _download(path)
    try:
        counts = _running_totals(content, choices)
    except InputError as error:
        raise InputError(say("The publisher's file is not as expected. {problem}", problem=error)) from None
    with suppress(OSError):  # it is then downloaded again next time
        kept.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        replace_file(kept, gzip.compress(content))
    return counts


def _running_totals(content: bytes, choices: Choices) -> Counts:
    from epiheed.use_cases.reading import read

    reading = read(content, choices.model_copy(update={"kind": "cumulative"}))
    if (series := reading.series) is None:
        raise InputError(reading.problem)
    return dict(zip(series.dates, series.values, strict=True))


def _download(path: str) -> bytes:
    mirror = os.environ.get("EPIHEED_DATA_MIRROR") or _GITHUB
    return download(f"{mirror.rstrip('/')}/{path}")
