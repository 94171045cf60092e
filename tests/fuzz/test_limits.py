"""Each limit holds at every door. The numbers are those of the manual."""

import io
import json
import sys
import zipfile
from base64 import b64decode, b64encode
from datetime import date, timedelta
from random import Random

import pandas as pd
import pytest

import epiheed
from epiheed.cli import main
from model_core import deadline
from model_core.scenario import links
from tests.fuzz.tab import Tab
from tests.pages.screens import Shown

CHECK_DEADLINE = deadline.check


def day(number):
    return str(date(2020, 1, 22) + timedelta(number))


def keys(kind, first, count):
    return "&".join(f"{kind}.{first + n}.start={day(n + 1)}" for n in range(count))


def starts(count):
    return [{"start": day(n + 1)} for n in range(count)]


BEYOND = {  # a file's entries, the same as a link, and the refusal
    "days": ({"end": day(3661)}, f"end={day(3661)}", "the limit is 3,660"),
    "phases": ({"phases": starts(101)}, keys("phase", 2, 101), "the limit is 100"),
    "changes": ({"changes": starts(101)}, keys("change", 1, 101), "the limit is 100"),
    "few people": ({"population": 0}, "population=0", "between 1 and 10,000,000,000"),
    "many people": ({"population": 10**10 + 1}, "population=10000000001", "between 1 and 10,000,000,000"),
    "name": ({"name": "n" * 201}, "name=" + "n" * 201, "the limit is 200"),
    "nesting": ({"name": json.loads("[" * 20 + "]" * 20)}, None, "the limit is 20 levels"),
    "file size": ({"name": "n" * 2**20}, None, "larger than 1 MiB"),
}
PRESET = "us-2020-first-wave"
LONG_LINK = f"preset={PRESET}&scale.psi=1.1&utm_source=".ljust(8001, "x")
FILE_DOORS, LINK_DOORS = ("python", "command", "upload", "saved_import"), ("python", "command", "address")


class Doors:
    """The ways in. Each returns the refusal."""

    def __init__(self, client, folder, monkeypatch, capsys):
        self.client, self.folder, self.monkeypatch, self.capsys = client, folder, monkeypatch, capsys

    def call(self, function, *arguments, **named):
        with pytest.raises(epiheed.InputError) as refusal:
            function(*arguments, **named)
        return str(refusal.value)

    def run(self, *words):
        self.monkeypatch.setattr(sys, "argv", ["epiheed", *map(str, words)])
        with pytest.raises(SystemExit) as ended:
            main()
        out, error = self.capsys.readouterr()
        assert (ended.value.code, out) == (2, "")
        return error

    def edit(self, key, value):
        reply = Tab(self.client, Random(0), "nowhere", f"preset={PRESET}").send((key, value))
        assert (reply["query"], reply["store"]) == (f"v=1&preset={PRESET}", {})
        return " ".join(reply["refusals"])

    def python(self, source):
        return self.call(epiheed.simulate, source)

    def command(self, source):
        return self.run("simulate", source)

    def address(self, query):
        tab = Tab(self.client, Random(0), "nowhere", query)
        tab.send()
        return str(next(props for props in tab.props if props.get("id") == "link-problems"))

    def upload(self, path):
        return self.edit("file", b64encode(path.read_bytes()).decode())

    def saved_import(self, path):
        return self.edit("saved-import", b64encode(path.read_bytes()).decode())

    def read(self, path):
        response = self.client.post("/_read", data=b'{"name": "a"}\n' + path.read_bytes())
        assert response.status_code in (400, 413)
        return response.json["error"]

    def scenario(self, entries):
        (path := self.folder / "a.json").write_text(json.dumps({"preset": PRESET, **entries}))
        return path

    def large_file(self):
        with (path := self.folder / "a.csv").open("wb") as file:
            file.truncate(128 * 2**20 + 1)
        return path

    def large_workbook(self):
        with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
            archive.writestr("xl/workbook.xml", "<workbook/>")
            archive.filelist[0].file_size = 513 * 2**20  # as the archive's directory will state it
        (path := self.folder / "a.xlsx").write_bytes(content.getvalue())
        return path


def cases():
    for name, (entries, query, refusal) in BEYOND.items():
        for door in FILE_DOORS:
            yield f"{name}, file, {door}", lambda d, door=door, e=entries: getattr(d, door)(d.scenario(e)), refusal
        for door in LINK_DOORS if query else ():
            yield (
                f"{name}, link, {door}",
                lambda d, door=door, q=query: getattr(d, door)(f"preset={PRESET}&{q}"),
                refusal,
            )
    for file, refusal in ((Doors.large_file, "128 MiB"), (Doors.large_workbook, "512 MiB")):
        yield f"{refusal}, python", lambda d, file=file: d.call(epiheed.read, file(d)), refusal
        yield f"{refusal}, command", lambda d, file=file: d.run("read", file(d)), refusal
        yield f"{refusal}, upload", lambda d, file=file: d.read(file(d)), refusal
    draws, sensitivity = pd.DataFrame({"psi": [0.1] * 200_001}), ("sensitivity", PRESET, "--outcome", "R_c")
    yield from [
        ("days, control", lambda d: d.edit("end", day(3661)), "3,660"),
        ("people, control", lambda d: d.edit("population", "10000000001"), "10,000,000,000"),
        ("phases, control", lambda d: d.edit("fit-phases", " ".join(map(day, range(1, 102)))), "100"),
        ("link, python", lambda d: d.python(LONG_LINK), "the limit is 8,000"),
        ("link, command", lambda d: d.command(LONG_LINK), "the limit is 8,000"),
        ("keys, address", lambda d: d.address("set.x=1&" * 20_000), "the limit is 20,000"),
        ("faults, address", lambda d: d.address("&".join(f"set.x{n}=y" for n in range(5000))), "too many faults"),
        ("map, python", lambda d: d.call(epiheed.map, PRESET, "psi", "nu", points=402), "2 to 401"),
        ("map, command", lambda d: d.run("map", PRESET, "--x", "psi", "--y", "nu", "--points", 402), "2 to 401"),
        ("draws, python", lambda d: d.call(epiheed.simulate_many, PRESET, draws), "200,000"),
        ("samples, python", lambda d: d.call(epiheed.sensitivity, PRESET, "R_c", samples=200_001), "200,000"),
        ("samples, command", lambda d: d.run(*sensitivity, "--samples", 200_001), "200,000"),
        ("samples, address", lambda d: d.address("sens.samples=200001"), "200,000"),
        ("samples, control", lambda d: d.edit("view.sens.samples", "200001"), "200,000"),
    ]


@pytest.mark.parametrize(("attempt", "refusal"), [pytest.param(*case, id=name) for name, *case in cases()])
def test_one_past_a_limit_is_refused_with_the_limit(client, tmp_path, monkeypatch, capsys, attempt, refusal):
    assert refusal in attempt(Doors(client, tmp_path, monkeypatch, capsys))


def test_a_scenario_at_every_limit_lives_in_a_tab_though_no_link_can_hold_it(client):
    changes = [entry | {"scale": {"psi": 1.001, "nu": 0.999}} for entry in starts(100)]
    entries = {"preset": PRESET, "end": day(3660), "population": 10**10, "phases": starts(100), "changes": changes}
    tab = Tab(client, Random(0), "nowhere")
    opened = tab.send(("file", b64encode(json.dumps(entries).encode()).decode()))
    assert (opened["refusals"], opened["link"]) == ([], None)
    assert len(opened["query"]) > 8000
    file = tab.server.ask("file", tab.body | {"name": "scenario.json"}).outputs["download"]["data"]
    assert json.loads(b64decode(file["content"]))["changes"] == changes
    with pytest.raises(epiheed.InputError, match="Share this scenario as a file"):
        epiheed.link(entries)


@pytest.mark.parametrize("preset", ["us-2020", "rivers-2020", "awareness-demo"])
def test_the_largest_scenario_has_fewer_keys_than_a_tab_may_send(preset):
    model = epiheed.load(preset).declaration
    parameters, compartments = len(model.parameters), len(model.index)
    most = 101 * (7 + parameters + compartments) + 101 * (2 + 2 * parameters)
    assert links.from_query("utm=1&" * most).problems == ()


def test_an_analysis_that_needs_no_solver_also_stops_when_out_of_time(monkeypatch):
    monkeypatch.setattr(deadline, "check", deadline.within(-1)(CHECK_DEADLINE))
    assert "takes too long" in Shown("sensitivity?sens.seed=808").text("finding")


def test_edits_stop_when_a_request_is_out_of_time(monkeypatch):
    monkeypatch.setattr(deadline, "check", deadline.within(-1)(CHECK_DEADLINE))
    shown = Shown("nowhere", ("factor.psi", "2"))
    assert "takes too long" in shown.refusals
    assert not shown.scenario.has_intervention
