"""The public functions that write a file: a briefing, or a scenario for other tools."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from epiheed.runtime import settings
from epiheed.runtime.whole_files import replace_file
from epiheed.use_cases.answer import sbml_file
from epiheed.words import language
from epiheed.words.formatting import quoted
from epiheed.words.warnings import all_worded
from model_core.errors import InputError
from model_core.scenario import Scenario
from model_core.scenario.sources import Source, link_parts, load


def report(
    scenario: Source, path: str | os.PathLike[str], *, add: str | Sequence[str] = (), lang: str | None = None
) -> Path:
    """Writes a briefing: a report if `path` ends in `.html`, a workbook if in `.xlsx`.

    `add` names further parts for the report: `charts`, `table`, `map` or `code`. A link also gives its view: the map,
    table, comparison, plan, uncertainty and chance. `lang` is `en`, `fr` or `es`: by default the link's, or English.
    """
    write(load(scenario), scenario if isinstance(scenario, str) else "", Path(path), add, lang)
    return Path(path)


def write(scenario: Scenario, source: str, path: Path, add: str | Sequence[str], lang: str | None) -> Sequence[str]:
    """Returns the briefing's warnings. `source` is the text that named the scenario, with a view if it is a link."""
    from epiheed.dashboard.components.panel.cautions import cautions
    from epiheed.dashboard.views import address
    from epiheed.dashboard.views.briefing import contents
    from epiheed.dashboard.views.briefing.download import FORMATS, download

    extension = path.suffix.lower().removeprefix(".")
    if extension not in FORMATS:
        raise InputError(f"The file {quoted(path)} must end in .html for a report, or .xlsx for a workbook.")
    place, query = link_parts(source)
    page, view_keys = place.rpartition("/")[2], {view_key.name: view_key for view_key in contents.KEYS}
    state, problems = address.read(page, query, view_keys)
    if problems:
        raise InputError(*problems)
    base = place.rpartition("/")[0] + "/" if "://" in place else f"http://127.0.0.1:8050{settings.url_prefix()}"
    state = replace(state, scenario=scenario, base=base).with_reports_aside()
    state, dropped = address.with_usable_view(state, view_keys)
    if dropped:
        raise InputError(*dropped.values())
    for name in filter(None, add.split(",") if isinstance(add, str) else add):
        state = contents.with_part(state, name.strip())
    if lang is not None:
        state = replace(state, language=language.named(lang).code)
    state = contents.with_long_work_done(state)
    with language.speaking(language.named(state.language or language.ENGLISH.code)):
        content = download(state, extension).content
    write_file(path, content)
    return all_worded(cautions(state))


def export(scenario: Source, path: str | os.PathLike[str]) -> Path:
    """Writes SBML Level 3, with time in days from the start, and ids that are the columns of `simulate`."""

    scenario, path = load(scenario), Path(path)
    if path.suffix.lower() not in (".xml", ".sbml"):
        raise InputError(f"The file {quoted(path)} must end in .xml or .sbml.")
    write_file(path, sbml_file(scenario))
    return path


def write_file(path: Path, content: bytes) -> None:
    try:
        replace_file(path, content)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"The file {quoted(path)} cannot be written: {reason}.") from None
