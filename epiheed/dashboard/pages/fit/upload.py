"""Reads a data file. It has a route of its own, as 128 MiB is too much for a callback to carry."""

from collections.abc import Callable

from flask import Response, request
from pydantic import ValidationError

from epiheed.dashboard.pages.site.intake import LARGEST_HEAD
from epiheed.dashboard.pages.site.visit import NOT_UNDERSTOOD
from epiheed.dashboard.views.fit import other_files
from epiheed.dashboard.views.fit.loaded import Source
from epiheed.runtime import data_folder
from epiheed.use_cases.reading import Reading, open_file, read_cells
from epiheed.words.reading import names
from epiheed.words.templates import Sentence
from model_core.errors import InputError
from model_core.fitting.defaults import seems_to_count

_WITH_CELLS = "application/octet-stream"
"""Who accepts this gets a line of JSON, and then the packed cells of a large file."""
_DEATHS = ("deaths", None)
"""What a column may seem to count, if the user says that it holds deaths."""
_NO_DEATHS = Sentence(
    "No deaths were found in “{file}”: its column “{column}” counts something else. Nothing was added."
)


def read_upload() -> Response:
    """The body is a line of JSON and then the file, which stays in memory and goes with the request."""
    head, _, content = request.get_data(cache=False).partition(b"\n")
    request.stream.close()  # which frees its copy
    try:
        source = Source.model_validate_json(head[:LARGEST_HEAD])
    except ValidationError:
        raise InputError(NOT_UNDERSTOOD()) from None
    from epiheed.dashboard.pages.fit import packed

    if source.purpose:
        return _for_another_page(content, source)
    content = data_folder.content(source.name) if source.folder else content
    is_packed = content.startswith(packed.MARK)
    grid, opening = packed.unpack(content) if is_packed else open_file(content, source.given)

    def read() -> Reading:
        return read_cells(grid, opening, source.given, interactive=True) if grid else opening

    source.reading, is_open = read(), not (source.given.column or source.given.sum)
    if source.adds == "deaths" and is_open and (column := _deaths_column(source.reading)):
        source.given = source.given.model_copy(update={"column": column})
        source.reading = read()
    if source.adds == "deaths" and (series := source.reading.series) and seems_to_count(series.label) not in _DEATHS:
        raise InputError(_NO_DEATHS(file=source.title, column=names.of_series(series.label)))
    source.deaths = _deaths_beside(source.reading)
    return _reply(source, lambda: packed.pack(grid, opening) if grid and not (is_packed or source.folder) else b"")


def _for_another_page(content: bytes, source: Source) -> Response:
    try:
        return _reply(other_files.read(content, source), bytes)
    except ValidationError:
        raise InputError(NOT_UNDERSTOOD()) from None


def _reply(source: Source, cells: Callable[[], bytes]) -> Response:
    if source.folder and source.reading:  # its rows are the operator's, and only counts are the visitor's to see
        source.reading = source.reading.model_copy(update={"first_rows": None})
    if request.accept_mimetypes.best != _WITH_CELLS:
        return Response(source.model_dump_json(), mimetype="application/json")
    return Response([source.model_dump_json().encode(), b"\n", cells()], mimetype=_WITH_CELLS)


def _deaths_beside(reading: Reading) -> str | None:
    """Only in a file about one place and disease, since a later choice would leave the other series behind."""
    if (
        not reading.series
        or seems_to_count(reading.series.label) == "deaths"
        or any(len(reading.options.get(field, ())) > 1 for field in ("region", "measure"))
    ):
        return None
    return _deaths_column(reading)


def _deaths_column(reading: Reading) -> str | None:
    if reading.choices.rows == "cases":  # where such a column holds coded answers
        return None
    return next((name for name in reading.options.get("column", ()) if seems_to_count(name) == "deaths"), None)
