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
