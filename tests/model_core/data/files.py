"""Small files, written as one text in which a bar stands for the end of a line."""

import io

import xlsxwriter

from epiheed.use_cases.reading import Reading, read
from model_core.data.form import Choices


def reading(text, interactive=False, **choices):
    content = text if isinstance(text, bytes) else text.replace("|", "\n").encode()
    found = read(content, Choices(**choices), interactive=interactive)
    assert Reading.model_validate_json(found.model_dump_json()) == found  # as a tab keeps it
    return found


def settled(text, **choices):
    """A reading that asks nobody anything, and that its own choices repeat."""
    found = reading(text, interactive=True, **choices)
    assert found.problem == ""
    assert reading(text, **dict(found.choices)).series == found.series
    return found


def series(text, **choices):
    """As reported."""
    found = settled(text, **choices).series
    return {str(day): value for day, value in zip(found.dates, found.values, strict=True)}


def ends(text, **choices):
    """The days on which a fit places the counts."""
    return [str(day) for day in settled(text, **choices).series.by_last_day.dates]


def values(text, **choices):
    return list(series(text, **choices).values())


def notes(text, **choices):
    return " ".join(settled(text, **choices).notes)


def workbook(edit=lambda sheet: None, **sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "default_date_format": "dd/mm/yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index + 2, 1, row)
        edit(sheet)
    return file.getvalue()
