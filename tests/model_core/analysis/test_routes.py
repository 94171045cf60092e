"""R_c by any route of infection, against closed forms and against a Jacobian that NumPy works out apart."""

import math
import re
from pathlib import Path

import numpy as np
import pytest

import epiheed
from epiheed.words.warnings import worded
from model_core.analysis.judgement import own_model
from model_core.analysis.runs import Run
from model_core.analysis.stability import DiseaseFree, disease_free_on
from tests.documents import INFECTION, RECOVERY, flow, model
from tests.pages.screens import Shown

HUMANS = [flow("S", "I", "0.25 * M / N", "infections"), flow("I", "R", "0.04")]
BITING = "0.4 * I / N"
WATER = model([flow("S", "I", "0.1 * I / N + 0.5 * W", "infections"), flow("I", "R", 0.25)], {"W": "0.1 * (I / N - W)"})

# SIR's own R_c is 0.4 / 0.2.
CLOSED_FORMS = {
    "water": (WATER, (0.1 + 0.5) / 0.25),
    "water as a compartment": (
        model(
            [
                flow("S", "I", "(0.1 * I + 0.5 * W) / (S + I + R)", "infections"),
                *(flow("I", "R", 0.25), flow(None, "W", "0.1 * I"), flow("W", None, 0.1)),
            ],
            W="infected",
        ),
        2.4,
    ),
    "a dose that saturates, of bacteria that multiply (Codeço)": (
        model([flow("S", "I", "B / (1e6 + B)", "infections"), RECOVERY], {"B": "10 * I + 0.1 * B - 0.43 * B"}),
        100_000 * 10 / (1e6 * 0.2 * 0.33),
    ),
    "a hyperinfectious stage (Hartley)": (
        model(
            [flow("S", "I", "0.2 * H / (1e4 + H) + 0.2 * L / (1e6 + L)", "infections"), RECOVERY],
            {"H": "I - 5 * H", "L": "5 * H - L / 30"},
        ),
        100_000 * 0.2 / 0.2 * (1 / (1e4 * 5) + 30 / 1e6),
    ),
    "hands and surfaces, which pass it to each other": (
        model(
            [flow("S", "I", "H / N", "infections"), RECOVERY],
            {"F": "0.3 * I + 0.5 * H - 2 * F", "H": "1.5 * F - 3 * H"},
        ),
        0.3 / 0.2 * 1.5 / (2 * 3 - 1.5 * 0.5),
    ),
    "water, with concern that only multiplies": (
        model(
            [flow("S", "I", "0.5 * W / (1 + worry)", "infections"), RECOVERY],
            {"W": "0.1 * (I / N - W)", "worry": "I - worry"},
            initial={"worry": 1},
        ),
        0.5 / 0.2 / 2,
    ),
    "concern beside a risk from outside": (
        model(
            [flow("S", "I", "(0.4 * I / N + 1e-6) / (1 + worry)", "infections"), RECOVERY],
            {"worry": "I - worry"},
            initial={"worry": 1},
        ),
        1,
    ),
    "contact that cases raise, beside a risk from outside": (
        model([flow("S", "I", "b * (I / N + 1e-15)", "infections"), RECOVERY], {"b": "0.4 - b + I / N"}, {"b": 0.4}),
        2,
    ),
    "fatigue, beside a risk from outside": (
        model(
            [flow("S", "I", "(0.4 * I / N + 1e-15) * (1 + f)", "infections"), RECOVERY], {"f": "I / N - f"}, {"f": 0.5}
        ),
        3,
    ),
    "mosquitoes that bite by a temperature which the setting gives": (
        model(HUMANS, {"M": "0.04 * (T - 15) * I / N * (1e6 - M) - M / 7", "T": "25 - T"}, {"T": 25}),
        0.25 * 0.4 * 10 * 7 / 0.04,
    ),
    "nets for half of people": (
        model([flow("S", "I", "(1 - 5e4 / N) * W", "infections"), RECOVERY], {"W": "I / N - W"}),
        2.5,
    ),
    "water that multiplies but infects nobody": (
        model([flow("S", "I", "beta * I / N + (ill_days - 5) * W", "infections"), RECOVERY], {"W": "I + W * (1 - W)"}),
        2,
    ),
    "treatment with a cap": (model([INFECTION, RECOVERY, flow("I", "R", "min(0.1 * I, 50) / I")]), 0.4 / 0.3),
    "water as a compartment that is called susceptible": (
        model(
            [
                flow("S", "I", "(0.1 * I + 0.5 * W) / (S + I + R)", "infections"),
                *(flow("I", "R", 0.25), flow(None, "W", "0.1 * I"), flow("W", None, 0.1)),
            ],
            W="susceptible",
        ),
        2.4,
    ),
    "relapse of the treated, who are called susceptible": (
        model([INFECTION, flow("I", "T", 0.2), flow("T", "I", 0.01), flow("T", "R", 0.03)], T="susceptible"),
        2 / (1 - 0.01 / 0.04),
    ),
    "water, times a level of contact that cases lower": (
        model(
            [flow("S", "I", "contact * W", "infections"), RECOVERY],
            {"W": "0.1 * (I / N - W)", "contact": "0.5 / (1 + I) - contact"},
            initial={"contact": 0.5},
        ),
        2.5,
    ),
    "water written as its cleanness": (
        model(
            [flow("S", "I", "0.5 * (1 - clean)", "infections"), RECOVERY],
            {"clean": "0.1 * (1 - clean) - 0.1 * clean * I / N"},
            initial={"clean": 1},
        ),
        2.5,
    ),
    "water with a source of its own": (
        model([flow("S", "I", "0.5 * W", "infections"), RECOVERY], {"W": "1e-9 + 0.1 * (I / N - W)"}),
        2.5,
    ),
    "mosquitoes (Ross and Macdonald)": (
        model(HUMANS, {"M": f"{BITING} * (1e6 - M) - M / 7"}, initial={"M": 5000}),
        0.25 * 0.4 * 10 * 7 / 0.04,
    ),
    "mosquitoes that incubate, with the healthy ones counted": (
        model(
            HUMANS,
            {"H": f"1e6 / 7 - {BITING} * H - H / 7", "X": f"{BITING} * H - X / 10 - X / 7", "M": "X / 10 - M / 7"},
            initial={"H": 7e5, "X": 1e5, "M": 2e5},
        ),
        0.25 * 0.4 * 10 * 7 / 0.04 * (0.1 / (0.1 + 1 / 7)),
    ),
    "mosquitoes as compartments, where each bite is a generation": (
        model(
            [
                *(flow("S", "I", "0.25 * M / 1e4", "infections"), flow("I", "R", 0.04)),
                *(flow("H", "M", "0.4 * I / 1e4"), flow("M", "H", "1 / 7")),
            ],
            H="susceptible",
            M="infected",
            initial={"H": 89_000, "M": 1000},
        ),
        math.sqrt(0.25 * 0.4 * 9 * 7 / 0.04),
    ),
    "infections that count as something else": (
        model(
            [INFECTION, RECOVERY, flow("V", "I", "0.2 * I / N", "breakthroughs")],
            V="susceptible",
            initial={"V": 49_995},
        ),
        1.5,
    ),
    "reinfection of the immune": (
        model([INFECTION, RECOVERY, flow("R", "I", "0.1 * I / N")], initial={"R": 49_995}),
        (0.4 / 2 + 0.1 / 2) / 0.2,
    ),
    "children born infected": (model([INFECTION, RECOVERY, flow(None, "I", "0.01 * I")]), 0.41 / 0.2),
    "infected arrivals in proportion to everybody": (model([INFECTION, RECOVERY, flow(None, "I", "1e-5 * N")]), 2),
    "carriers who are called recovered": (
        model(
            [flow("S", "I", "(0.4 * I + 0.01 * C) / N", "infections"), flow("I", "C", 0.2), flow("C", "R", 0.02)],
            C="recovered",
        ),
        2 + 0.01 / 0.02,
    ),
    "relapse (Tudor)": (
        model([INFECTION, RECOVERY, flow("R", "I", 0.01), flow("R", None, 0.03), flow("I", None, 0.03)]),
        0.4 * (0.03 + 0.01) / (0.03 * (0.03 + 0.2 + 0.01)),
    ),
    "the exposed, who are called susceptible": (
        model([flow("S", "E", "0.4 * I / N", "infections"), flow("E", "I", 0.5), RECOVERY], E="susceptible"),
        2,
    ),
    "two ages, of which most adults have had it": (
        model(
            [
                flow("S", "I", "(10 * I + J) / N", "infections"),
                flow("T", "J", "(I + 2 * J) / N", "infections"),
                *(flow("I", "U", 1), flow("J", "V", 1), flow("S", "T", 1e-9), flow("U", "V", 1e-9)),
            ],
            T="susceptible",
            J="infected",
            U="recovered",
            V="recovered",
            initial={"U": 9990, "T": 10_000, "V": 70_000},
        ),
        max(np.linalg.eigvals([[10 * 0.2, 0.2], [0.8, 2 * 0.8]])),
    ),
}


@pytest.mark.parametrize(("entries", "expected"), CLOSED_FORMS.values(), ids=CLOSED_FORMS)
def test_r_c_is_the_closed_form_with_no_warning(entries, expected):
    found = epiheed.rc(entries)
    assert (found.R_c[0], found.attrs["warnings"]) == (pytest.approx(expected, rel=1e-9), [])


def test_killing_mosquitoes_lowers_r_c_as_they_become_fewer():
    bites = [flow("S", "I", "0.3 * M / 5e4", "infections"), flow("H", "M", "0.3 * I / 5e4"), RECOVERY]
    lives = [flow(None, "H", 5000), flow("H", None, "beta"), flow("M", None, "beta")]
    entries = model([*bites, *lives], H="susceptible", M="infected", initial={"H": 50_000})
    assert epiheed.rc(entries, 200).R_c[0] == pytest.approx(math.sqrt(0.09 * (5000 / 0.4 / 5e4) / (0.2 * 0.4)))


def test_values_at_which_a_reservoir_comes_to_multiply_are_told_of_wherever_they_arise():
    entries = model([flow("S", "I", "W", "infections"), RECOVERY], {"W": "I / N + beta * W * (1 - W) - 0.45 * W"})
    later = entries | {"changes": [{"start": "2027-02-01", "set": {"beta": 0.5}}]}
    assert epiheed.rc(entries).attrs["warnings"] == []
    for found in (epiheed.rc(later, 60), epiheed.table(entries, "beta")):
        assert any("W multiplies" in told for told in found.attrs["warnings"])
    with pytest.raises(epiheed.InputError, match="no R_c at some of these values"):
        epiheed.sensitivity(entries, "R_c")


def test_water_takes_its_part_of_r_c_and_lengthens_the_generation_and_the_model_page_says_so():
    run = Run(epiheed.load(WATER))
    free = disease_free_on(run, run.periods[0], 0)
    assert free.contributions == pytest.approx({"I": 0.4, "W": 2})
    assert free.generation_time == pytest.approx(4 + 10 * 2 / 2.4, rel=1e-4)
    assert free.responding_time == pytest.approx(1 / (0.4 / 2.4 / 4 + 2 / 2.4 / 14), rel=1e-4)
    assert free.growth_rate == pytest.approx(max(np.linalg.eigvals([[0.1 - 0.25, 0.5], [0.1, -0.1]])))
    assert run["R_t"] == pytest.approx(2.4 * run["S"] / 1e5)
    shown = Shown(f"model?{epiheed.link(WATER).partition('?')[2]}", folds=True)
    assert [tile.value for tile in shown.results.tiles[:2]] == ["2.40", "Unstable"]


def test_an_outbreak_is_not_over_while_the_water_will_infect_more():
    run = Run(epiheed.load(WATER | {"initial": {"W": 1e-4}}))
    assert run.infected()[0] == pytest.approx(1e5 * 0.5 * 1e-4 / 0.1)


def generated(seed):
    """Any stages, reservoirs and flows that infect, and the Jacobian of its infected states."""
    rng = np.random.default_rng(seed)
    people, pools = [f"I{i}" for i in range(rng.integers(1, 4))], [f"W{i}" for i in range(rng.integers(0, 4))]
    states, flows, changes = [*people, *pools], [], dict.fromkeys(pools, "0")
    jacobian = {(row, column): 0.0 for row in states for column in states}

    def some(names, share):
        return [(name, float(10 ** rng.uniform(-1.5, 0))) for name in names if rng.random() < share]

    for name in people:
        for target, rate in [*some(sorted(set(people) - {name}), 0.5), *some(["R"], 1)]:
            flows.append(flow(name, target, rate))
            jacobian[name, name] -= rate
            if target in people:
                jacobian[target, name] += rate
    for pool in pools:
        for name, rate in some([other for other in states if other != pool], 0.5):
            changes[pool] += f" + {rate} * {name}" + (" / (1 + W0)" if name in people else "")
            jacobian[pool, name] += rate
        decay = float(10 ** rng.uniform(-0.5, 0.5))
        changes[pool] += f" - {decay} * {pool}"
        jacobian[pool, pool] -= decay
    for source, share, counts in (("S", 0.5, "infections"), ("V", 0.3, "breakthroughs"), ("R", 0.2, None)):
        target, causes = str(rng.choice(people)), some(states, 0.5) or some(people[:1], 1)
        force = " + ".join(f"{rate} * {name}" for name, rate in causes)
        flows.append(flow(source, target, f"({force}) / N / (1 + worry)", counts))
        for name, rate in causes:
            jacobian[target, name] += share * rate / 1.5
    entries = model(
        [*flows, flow("I", "R", 1)],
        changes | {"worry": "I0 - worry"},
        V="susceptible",
        **dict.fromkeys(people, "infected"),
    )
    matrix = np.reshape(list(jacobian.values()), (len(states), len(states)))
    return entries | {"initial": {"V": 30_000, "R": 20_000, "worry": 0.5}}, matrix


def test_r_c_is_above_1_exactly_when_the_jacobian_has_a_growing_mode():
    verdicts = []
    for seed in range(150):
        entries, jacobian = generated(seed)
        run, growth = Run(epiheed.load(entries)), np.linalg.eigvals(jacobian).real.max()
        state, values = run.disease_free(run.periods[0])
        free = DiseaseFree(run.model, state, values)
        if free.defeat():
            assert (free.defeat().code, math.isnan(free.control_number)) == ("reservoir-multiplies", True)
            assert growth > 0
        else:
            assert (free.control_number > 1) == (growth > 0), seed
            verdicts.append(growth > 0)
    assert min(verdicts.count(True), verdicts.count(False)) > 30


@pytest.mark.parametrize(
    ("rate", "signals", "code", "number"),
    [
        ("0.5 * W", {"W": "I / N + 0.2 * W * (1 - W) - 0.1 * W"}, "reservoir-multiplies", math.nan),
        ("0.4 * I ^ 0.9 / N", {}, "infection-has-no-slope", math.nan),
        ("0.1 * I / N + W ^ 2", {"W": "I / 100 - W"}, "infection-starts-flat", 0.5),
        ("0.4 * max(I - 5, 0) / N", {}, "infection-starts-flat", 0),
    ],
)
def test_a_model_that_defeats_the_rule_says_so_and_how_to_write_it(rate, signals, code, number):
    entries = model([flow("S", "I", rate, "infections"), RECOVERY], signals)
    (told,) = own_model.warnings(epiheed.load(entries))
    found = epiheed.rc(entries)
    assert (told.code, found.R_c[0]) == (code, pytest.approx(number, nan_ok=True))
    assert found.attrs["warnings"] == [worded(told)]
    for page in ("", "model", "maps", "tables", "briefing"):
        shown = Shown(f"{page}?{epiheed.link(entries).partition('?')[2]}", folds=True)
        assert not re.search(r"\bnan\b", shown.text(), re.IGNORECASE), page
        assert page == "briefing" or worded(told) in shown.text(), page


def test_an_infected_group_that_takes_infections_away_is_named_where_r_c_then_misleads():
    infection = flow("S", "I", "max(0.4 * I - 3 * Q, -1) / N", "infections")
    entries = model([infection, flow("I", "Q", 0.2), flow("Q", "R", 1)], Q="infected")
    assert [one.code for one in own_model.warnings(epiheed.load(entries))] == ["infection-is-lowered"]


AWKWARD = Path(__file__).parents[4] / "shared" / "awkward"


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        *{"water": 2.4, "mosquitoes": 211.6, "breakthrough": 1.5, "water_as_compartment": 2.4}.items(),
        *{"mosquitoes_as_compartments": 14.54, "two_ages": 2.24}.items(),
    ],
)
def test_models_written_by_others_have_their_known_r_c(name, expected):
    if not AWKWARD.exists():
        pytest.skip("These documents are not part of the project.")
    assert epiheed.rc(AWKWARD / f"{name}.toml").R_c[0] == pytest.approx(expected, rel=1e-3)
