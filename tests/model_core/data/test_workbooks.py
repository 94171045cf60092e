import io
import zipfile
from datetime import date, datetime

import pytest
import xlsxwriter

from epiheed.use_cases.reading import read
from model_core import limits
from model_core.data.cells import sheet_process
from model_core.data.form import Choices
from model_core.errors import InputError
from tests.model_core.data.files import ends, notes, reading, series, settled, values, workbook
from tests.servers import LIKE_WINDOWS, spawn_like_windows

ROWS = [["Date", "Cases"], [date(2020, 4, 3), 1.234], [datetime(2020, 4, 4, 18), 2.345]]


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


def year_of_weeks(*rows, disease="Dengue"):
    return [["Bulletin"], ["Start", "End", "Cholera", disease], *([start, end, 0, n] for start, end, n in rows)]


YEARS = {
    "2025": year_of_weeks(("2024-12-29", "2025-01-04", 8), ("2025-01-05", "2025-01-11", 5)),
    "2024": year_of_weeks(("2024-12-15", "2024-12-21", 2), ("2024-12-22", "2024-12-28", 6), disease="DENGUE"),
}


def test_a_sheet_for_each_year_is_joined_unless_one_is_chosen():
    content = workbook(**YEARS, Notes=[["Read me"]])
    assert series(content, column="Dengue") == {"2024-12-15": 2, "2024-12-22": 6, "2024-12-29": 8, "2025-01-05": 5}
    assert ends(content, column="Dengue", sheet="all")[0] == "2024-12-21"
    assert values(content, column="Dengue", sheet="2025") == [8, 5]


def test_a_fault_on_a_joined_sheet_is_named_by_its_own_sheet_and_row():
    content = workbook(**YEARS, **{"2023": year_of_weeks(("2023-12-17", "2023-12-23", "x1"))})
    assert "(row 5 of the sheet “2023”, column “Dengue”)" in reading(content, column="Dengue").problem


def test_a_sheet_that_lacks_the_column_is_named():
    content = workbook(**YEARS, **{"2023": year_of_weeks(("2023-12-17", "2023-12-23", 1), disease="DF")})
    assert "no column “Dengue” on “2023”" in notes(content, column="Dengue")


@pytest.mark.parametrize(
    "layout",
    [
        lambda a, b: [["Month", "Cases"], ["Nov", a], ["Dec", b]],
        lambda a, b: [["", "Oct", "Nov", "Dec"], ["A", "", a, b]],
    ],
)
def test_months_take_their_year_from_the_name_of_their_sheet(layout):
    content = workbook(**{"Cases 2023": layout(4, 2), "Cases 2024": layout(9, 3), "Deaths 2024": layout(1, 1)})
    assert series(content) == {"2023-11-30": 4, "2023-12-31": 2, "2024-11-30": 9, "2024-12-31": 3}


def test_sheets_with_the_same_dates_are_not_joined_and_the_others_are_named():
    found = settled(workbook(**{"Table 1": ROWS, "Table 2": [ROWS[0], *([day, 9] for day, _ in ROWS[1:])]}))
    assert (found.choices.sheet, found.series.values) == ("Table 1", (1.234, 2.345))
    assert "and not “Table 2”" in " ".join(found.notes)


def test_a_summary_by_year_does_not_pass_for_the_data():
    content = workbook(Summary=[["Year", "Cases"], [2019, 40], [2020, 9]], Data=ROWS)
    assert settled(content).choices.sheet == "Data"


def test_a_sheet_for_each_season_is_joined_though_its_heading_is_reworded():
    sheets = {
        "2022-23": [["Month", "Cases"], ["Dec", 9], ["Jan", 4]],
        "2023-24": [["Month", "No. of cases"], ["Dec", 7], ["Jan", 2]],
    }
    assert series(workbook(**sheets)) == {"2022-12-31": 9, "2023-01-31": 4, "2023-12-31": 7, "2024-01-31": 2}


@pytest.mark.skipif(not LIKE_WINDOWS, reason="The stand-in for Windows runs on Linux")
def test_like_windows_a_reader_that_takes_too_much_memory_is_stopped_behind_its_launcher(monkeypatch):
    spawn_like_windows(monkeypatch)
    monkeypatch.setattr(sheet_process, "MEMORY_BYTES", 60 * 2**20)
    rows = [["date", "cases"], ["2020-03-01", 4], ["2020-03-02", 6]]
    assert read(workbook(Data=rows)).series.values == (4, 6)
    with pytest.raises(InputError, match="too large"):  # within the limit on cells, but it takes over 100 MiB
        read(workbook(lambda sheet: sheet.write(200_000, 19, "stray"), Data=rows))


@pytest.mark.parametrize(("number", "shown"), [(3e9, "[h]:mm:ss"), (1e20, "[h]:mm"), (-1e12, "dd/mm/yyyy")])
def test_a_huge_number_that_is_formatted_as_a_time_spoils_no_other_cell(number, shown):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "default_date_format": "dd/mm/yy"}) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate(ROWS):
            sheet.write_row(index, 0, row)
        sheet.write(1, 2, number, book.add_format({"num_format": shown}))
    assert series(file.getvalue()) == {"2020-04-03": 1.234, "2020-04-04": 2.345}
