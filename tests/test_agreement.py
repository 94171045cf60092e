"""The page, the briefing, the workbook, the command and the API give one answer."""

import io
import json
import re
from datetime import date
from html import unescape

import numpy as np
import openpyxl
import pandas as pd
import pytest
from typer.testing import CliRunner

import epiheed
from epiheed.cli import commands
from epiheed.dashboard.views.fit import keys as fit_keys
from epiheed.dashboard.views.fit.loaded import Source
from epiheed.dashboard.views.plan import keys as plan_keys
from epiheed.dashboard.views.plan.results import results as planned
from epiheed.dashboard.views.plan.results import with_plan_found
from epiheed.runtime.jobs import kinds
from epiheed.use_cases.reading import read
from model_core.analysis import batch
from model_core.data.form import Choices
from model_core.fitting.uncertainty import Uncertainty
from model_core.library.models import MODELS
from model_core.scenario import links
from tests import outbreaks
from tests.pages.screens import Shown, words
from tests.papers.campaigns import campaign

PRICE = 2
SUMMER = {"start": "2025-07-07", "end": "2025-08-17", "reach": {"psi": 0.25}}
VISITS = campaign(start="2025-07-07", end="2025-08-17", cost=PRICE)
SPRING = {"start": "2020-04-01", "end": "2020-05-12"}
TOWN = {"preset": "covid-19", "population": 500_000}
EDITED = TOWN | {"model": MODELS["outbreak"].entries | {"title": "Ours"}}
WITHOUT_PROSE = TOWN | {"model": EDITED["model"] | {"origin": "", "assumptions": [], "limits": []}}
"""That leaves room in a link for its fitted weeks."""
UNDECLARED = TOWN | {"model": {key: entry for key, entry in EDITED["model"].items() if key != "follow"}}
MEASLES = {"preset": "measles", "population": 21_000, "immune": 0.8, "today": "2027-01-25"}
CATCH_UP = {"start": "2027-02-01", "end": "2027-02-28", "reach": {"vaccination": 0.3}}
RIVERS = {"preset": "rivers-2020", "start": "2025-03-01", "end": "2025-09-30", "today": "2025-06-30"}

# Each has its entries, the count that leads, a phrase of a warning that it must have, and any reports and their method.
CASES = {
    "a slider": ({"preset": "us-2020", "scale": {"psi": 1.2}}, "deaths", None, None),
    "overlapping changes before a restart": (
        {"preset": "us-2020", "changes": [SPRING | {"scale": {"nu": 0.5}}, SPRING | {"scale": {"nu": 0.8}}]},
        "deaths",
        "multiply it by 0.4",
        None,
    ),
    "masks in Rivers": ({"preset": "rivers-2020", "set": {"c_m": 0.5}}, "admissions", "overstates them", None),
    "twice a rate of 0": ({"preset": "covid-19", "scale": {"psi": 2}, "set": {"c_m": 0.2}}, "cases", "is 0", None),
    "a change outside the run": (
        {"preset": "influenza", "set": {"c_m": 0.3}, "changes": [SPRING | {"scale": {"R_0": 0.5}}]},
        "cases",
        "outside the run",
        None,
    ),
    "a catch-up": (MEASLES | {"changes": [CATCH_UP]}, "cases", "No reports were fitted", None),
    "a campaign": (TOWN | {"campaigns": [VISITS]}, "cases", "cases only", (0, None, "follow")),
    "followed reports": (TOWN | {"changes": [SUMMER]}, "cases", "as a backlog would be", (30_000, None, "follow")),
    "a named method": (TOWN | {"changes": [SUMMER]}, "cases", "cases only", (0, *["negative-binomial"] * 2)),
    "an edited model": (WITHOUT_PROSE | {"changes": [SUMMER]}, "cases", "has been edited", (0, None, "follow")),
    "one of version 2": (UNDECLARED | {"changes": [SUMMER]}, "cases", "has been edited", (0, None, "least-squares")),
    "a paper's model": (RIVERS | {"set": {"c_m": 0.5}}, "admissions", "Rivers State", (0, None, "least-squares")),
}


def command(*words):
    result = CliRunner().invoke(commands, list(map(str, words)))
    assert result.exit_code == 0, result.output
    return result


def numbers(text):
    return [float(n.replace(",", "").replace("−", "-")) for n in re.findall(r"−?\d[\d,]*(?:\.\d+)?", text)]


def shown_as(*values, digits=3):
    """Whole people, to so many figures."""
    return [pytest.approx(value, abs=0.501 * max(10 ** (len(f"{abs(value):.0f}") - digits), 1)) for value in values]


def holds(text, *values):
    """Ranges and costs for each case have two figures, or more."""
    found = numbers(text)
    return any(found[i : i + len(values)] == shown_as(*values, digits=2) for i in range(len(found)))


def upload(text):
    source = Source(name="town.csv", reading=read(text.encode(), Choices(column="total cases")))
    return "data-read.1", source.model_dump_json()


def fitted_everywhere(scenario, folder, lump, named, method):
    text = outbreaks.town_csv(lump=lump, days_ago=1)
    (file := folder / "town.csv").write_text(text)
    (given := folder / "given.json").write_text(json.dumps(scenario.to_dict()))
    from_api = epiheed.fit(scenario, file, column="total cases", method=named).model_dump(mode="json")
    flags = ["--method", named] if named else []
    from_command = json.loads(command("fit", given, file, "--column", "total cases", "--json", *flags).stdout)
    page = Shown(f"fit?{links.to_query(scenario, {'fit.method': named} if named else {})}", upload(text))
    from_page = kinds.fit(fit_keys.task_of(page.state), lambda *_: None)
    assert from_api["method"] == method
    assert from_api["estimates"]
    for result in (from_command, from_page):
        assert (result["method"], result["estimates"]) == (method, from_api["estimates"])
    assert from_command["warnings"] == from_api["warnings"]
    return epiheed.load(from_api["scenario"])


def after_today(days, scenario, total):
    return days[total].iloc[-1] - (days[total][days.date == str(scenario.today)].item() if scenario.today else 0)


@pytest.mark.parametrize("case", CASES)
def test_every_surface_has_the_same_fit_effect_range_cost_and_warnings(case, tmp_path):
    entries, count, phrase, reports = CASES[case]
    scenario, total = epiheed.load(entries), f"cumulative_{count}"
    if reports:
        scenario = fitted_everywhere(scenario, tmp_path, *reports)
    days = epiheed.simulate(scenario)
    warnings = days.attrs["warnings"]
    value, baseline = (after_today(one, scenario, total) for one in (days, epiheed.simulate(scenario.baseline)))
    draws = Uncertainty().draws(scenario)
    draws = batch.subset(draws, batch.allowed(scenario, draws))
    before, after = (batch.outcomes(one, draws, [total], 0)[0] for one in (scenario.baseline, scenario))
    low, high = np.quantile(before - after, [0.025, 0.975], method="nearest")
    reached = [share for change in scenario.changes for share in change.reach.values()]
    cost = PRICE * scenario.population * sum([*reached, *(one.audience for one in scenario.campaigns)])
    spent = [cost, cost / (baseline - value)] if cost else []
    assert baseline - value > 1
    assert phrase is None or phrase in " ".join(warnings)

    (file := tmp_path / "scenario.json").write_text(json.dumps(scenario.to_dict()))
    ran = command("simulate", file)
    table = pd.read_csv(io.StringIO(ran.stdout), parse_dates=["date"])
    assert after_today(table, scenario, total) == pytest.approx(value, rel=1e-12)
    assert [line.removeprefix("Note: ") for line in ran.stderr.splitlines()] == warnings

    query = links.to_query(scenario, {"bands": "1", "cost": str(PRICE)})
    page, digits = Shown(f"?{query}", folds=bool(scenario.campaigns)), 2 if scenario.today else 3
    assert numbers(page.live[f"{total}-value"].replace("−", " "))[:1] == shown_as(value, digits=digits)
    assert numbers(page.live[total])[-1:] == shown_as(baseline, digits=digits)
    assert holds(page.text("finding"), *((low, high) if scenario.today else (-high, -low)))
    assert holds(page.live["cost-note"], *spent) if spent else not page.live["cost-note"]
    always_true = [text for text in warnings if "unless the campaign or another measure goes on" in text]
    to_mend = [text for text in warnings if text not in always_true]
    notices = [node for node in page.components if "notice" in node["props"].get("className", "").split()]
    assert sorted(words(node).removesuffix("Run without restarts  ").strip() for node in notices) == sorted(to_mend)
    assert all(text in Shown(f"?{query}", folds=True).text("trust") for text in always_true)

    report = epiheed.report(f"?{query}", tmp_path / "a.html").read_text("utf-8").partition("What was changed")[0]
    first_row = re.search(r">Outcome</th>.*?<tbody><tr><th.*?</th>(.*?)</tr>", report)[1]
    cells = numbers(re.sub("<.*?>", " ", first_row))
    assert cells[:2] + cells[3:] == shown_as(baseline, value, digits=digits) + shown_as(low, high, digits=2)
    assert cells[2:3] == shown_as(baseline - value, digits=2)
    assert holds(re.sub("<.*?>", " ", report), *spent)
    notice = "".join(re.findall(r'<div class="notice">(.*?)</div>', report))
    assert [unescape(text) for text in re.findall("<p>(.*?)</p>", notice)] == to_mend
    assert all(unescape(report).count(text) == 1 for text in always_true)

    rows = list(openpyxl.load_workbook(epiheed.report(f"?{query}", tmp_path / "a.xlsx")).active.values)
    figures = rows[[row[0] for row in rows].index("Outcome") + 1]
    assert figures[1:] == pytest.approx((baseline, value, baseline - value, low, high))
    told = " ".join(row[1] for row in rows if row[0] == "The answer")
    assert holds(told, *spent[1:]) if scenario.campaigns else holds(told, *spent)
    assert [row[1] for row in rows if row[0] == "Warning"] == to_mend


@pytest.mark.parametrize("entries", [TOWN, EDITED], ids=["a disease", "an edited model"])
def test_my_outbreak_projects_what_the_api_does(entries, tmp_path):
    (file := tmp_path / "town.csv").write_text(text := outbreaks.town_csv())
    answers = [("answer.population", "500000"), ("answer.audience", "0"), upload(text), ("show-answer", "")]
    from_page = Shown(f"start?{links.to_query(epiheed.load(entries))}", *answers).scenario
    from_api = epiheed.load(epiheed.fit(entries, file, column="total cases").scenario)
    assert from_page.fit.method == from_api.fit.method
    assert epiheed.project(from_page).value.tolist() == epiheed.project(from_api).value.tolist()


def test_a_plan_has_the_same_effect_and_cost_on_the_page_from_the_command_and_in_the_api():
    scenario, lever, goal = epiheed.load(MEASLES), "reach.vaccination", "cumulative_cases<=500"
    plan = epiheed.plan(scenario, [lever], goal, costs={lever: (PRICE, "person")})
    runs = (epiheed.simulate(one) for one in (scenario, plan.scenario))
    baseline, value = (after_today(days, scenario, "cumulative_cases") for days in runs)
    cost, found = PRICE * 21_000 * plan.levers[lever], plan.effects[0]
    assert (found.outcome, found.first, found.last) == ("cumulative_cases", date(2027, 1, 26), scenario.end)
    assert (found.baseline, found.value, found.cost) == pytest.approx((baseline, value, cost))
    assert plan.cost_per_case_averted == pytest.approx(cost / (baseline - value))

    ran = command("plan", epiheed.link(scenario), "--lever", lever, "--goal", goal, "--cost", f"{lever}=2/person")
    assert pd.read_csv(io.StringIO(ran.stdout)).cost_per_case_averted.item() == pytest.approx(cost / (baseline - value))

    view = {plan_keys.ASK: "cheapest", plan_keys.LIMIT: "500", plan_keys.LEVERS: lever, plan_keys.COSTS: f"{lever}:2"}
    page = Shown(f"plan?{links.to_query(scenario, {key.name: text for key, text in view.items()})}")
    note = planned(with_plan_found(page.state)).card("plan-spending").note
    assert numbers(note)[:2] == shown_as(baseline - value, cost / (baseline - value), digits=2)
