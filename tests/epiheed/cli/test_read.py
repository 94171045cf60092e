import pytest
import typer
from typer.testing import CliRunner

from epiheed.api import reading
from epiheed.cli.read import read
from model_core.errors import InputError


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "misnamed.xlsx"
    path.write_text("date,cases\n04/04/2020,3\n03/04/2020,5\n")
    return path


def run(*arguments):
    command = typer.Typer()
    command.command()(read)
    return CliRunner().invoke(command, list(map(str, arguments)))


def test_the_command_prints_the_series_and_tells_its_reading_apart(file):
    done = run(file, "--dates", "dmy", "--kind", "prevalence")
    assert done.stdout.split() == ["date,value", "2020-04-03,5", "2020-04-04,3"]
    assert "--column “cases”" in done.stderr
    assert "--kind “current”" in done.stderr


def test_a_question_names_the_flag_or_argument_that_answers_it(file):
    error = run(file).exception
    assert isinstance(error, InputError)
    assert "--dates: “dmy” or “mdy”" in str(error)
    with pytest.raises(InputError, match="the argument dates"):
        reading.read(file)


def test_a_missing_file_or_unknown_choice_is_refused(file):
    with pytest.raises(InputError, match="cannot be opened"):
        reading.read(file.parent / "absent.csv")
    with pytest.raises(InputError, match="Did you mean column"):
        reading.read(file, colum="cases")


def test_a_reading_ends_with_a_line_to_check_and_a_close_call_is_warned_of(file):
    file.write_text("Year,Epi week,Cases\n2026,1,9\n2026,2,4\n")
    done = run(file)
    *_, warning, line = done.stderr.splitlines()
    assert done.stdout.split() == ["date,value", "2026-01-10,9", "2026-01-17,4"]
    assert warning.startswith("Warning:")
    assert warning.endswith("Choose with --weeks: “iso” or “mmwr”.")
    assert line == "13 cases, in the weeks ending 10 Jan to 17 Jan 2026, from 2 of the file's 2 rows."
    assert "Warning" not in run(file, "--weeks", "mmwr").stderr
    attrs = reading.read(file).attrs
    assert (attrs["summary"], "the argument weeks" in attrs["warnings"][0]) == (line, True)


def test_a_question_shows_what_each_answer_gives(file):
    assert "\n  “mdy”: 8 cases, between 4 Mar and 4 Apr 2020" in str(run(file).exception)


def test_the_first_date_is_asked_for_and_given_by_a_flag(file):
    file.write_text("day,cases\n1,4\n2,3\n")
    assert str(run(file).exception).endswith("What is the date of day 1? Give it with --first-date.")
    assert run(file, "--first-date", "2024-02-29").stdout.split()[1:] == ["2024-02-29,4", "2024-03-01,3"]


WEEKS = "y,w,status,young,old\n2024,10,a,9,1\n2024,10,b,20,20\n2024,11,a,4,2\n2024,11,c,30,30\n"


def test_flags_that_are_repeated_and_keywords_that_are_lists_say_the_same(file):
    file.write_text(WEEKS)
    flags = "--date-column y --date-column w --covers week --sum young --sum old --where status!=b --where status!=c"
    done = run(file, *flags.split())
    assert done.stdout.split() == ["date,value", "2024-03-10,10", "2024-03-17,6"]
    assert "--sum “young” --sum “old”" in done.stderr
    for where in ("status=a", ["status=a"], {"status": "a"}, {"status": ["a"]}):
        frame = reading.read(file, date_column=["y", "w"], covers="week", sum=["young", "old"], where=where)
        assert frame["value"].tolist() == [10, 6]


def test_a_disagreement_with_the_running_total_is_a_warning(file):
    file.write_text("date,new deaths,total deaths\n2024-03-01,4,4\n2024-03-02,1,8\n")
    assert "Warning: By 2 Mar 2024" in run(file).stderr
    assert "total to 5" in reading.read(file).attrs["warnings"][0]
