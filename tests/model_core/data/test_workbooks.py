import io
import zipfile
from datetime import date, datetime

import pytest
import xlsxwriter

from model_core import limits
from model_core.data.reader import read
from model_core.data.series import Choices
from model_core.errors import InputError

ROWS = [["Date", "Cases"], [date(2020, 4, 3), 1.234], [datetime(2020, 4, 4, 18), 2.345]]


def workbook(edit=lambda sheet: None, **sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "default_date_format": "dd/mm/yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index + 2, 1, row)
        edit(sheet)
    return file.getvalue()


def test_typed_cells_on_the_first_sheet_with_data_need_no_question():
    content = workbook(About=[["Read me"]], Data=ROWS)
    found = read(content)
    assert (found.choices.sheet, found.series.values) == ("Data", (1.234, 2.345))
    assert found.series.dates == (date(2020, 4, 3), date(2020, 4, 4))
    assert read(content, Choices(sheet="About")).asks == "sheet"


def test_a_merged_region_covers_all_its_rows():
    rows = [["Region", *ROWS[0]], *(["", *row] for row in ROWS[1:])]
    content = workbook(lambda sheet: sheet.merge_range(3, 1, 4, 1, "North"), Data=rows)
    assert read(content, Choices(region="North")).series.values == (1.234, 2.345)


def test_an_opendocument_sheet_is_read():
    rows = "".join(
        f'<table:table-row><table:table-cell office:value-type="date" office:date-value="2020-04-0{n}"/>'
        f'<table:table-cell office:value-type="float" office:value="{n}"/></table:table-row>'
        for n in (3, 4)
    )
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<a><table:table table:name="S">{rows}</table:table></a>')
    assert read(file.getvalue()).series.values == (3, 4)


@pytest.mark.parametrize("corner", [(1_048_575, 16_383), (1_000_000, 17)])
def test_a_far_off_cell_is_refused(corner):
    with pytest.raises(InputError, match="too large"):
        read(workbook(lambda sheet: sheet.write(*corner, 1), Data=ROWS))


def test_a_workbook_that_unpacks_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to"):
        read(workbook(Data=ROWS))


def test_a_damaged_workbook_is_refused():
    for content in (workbook(Data=ROWS)[:-200], b"\xd0\xcf\x11\xe0" + bytes(2000)):
        with pytest.raises(InputError, match="damaged"):
            read(content)
