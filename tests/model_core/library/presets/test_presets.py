import json
from hashlib import sha256

import pytest

from model_core.analysis.runs import Run
from model_core.library.presets import DEFAULT_PRESETS, PRESETS, opening_preset
from model_core.scenario.sources import load

# Links rest on these numbers. To change one, add a preset with a new id; never update a digest.
RELEASED = {
    "awareness-2024": "d953b1737a36a917",
    "awareness-demo": "65def475c3cf241b",
    "rivers-2020-active": "af154afb799fb720",
    "rivers-2020-cases": "2340f3cfd8e23825",
    "rivers-2020": "e98c08c8af2f2f81",
    "us-2020-first-wave": "1c6afdcec08f4174",
    "us-2020": "3162de226abf26e0",
    "covid-19": "9484e0466701910e",
    "influenza": "7d30575eecd4eb96",
    "measles": "605d47156ca671a7",
    "ebola": "218ee98751947cd4",
    "ebola-sudan": "a0f3b079e6957fd9",
    "cholera": "9f7f5b453412a025",
    "other": "0ed20be328fb4eda",
    "sir": "00180c34d3b37319",
    "seir": "f5a5804b3aec2641",
}


@pytest.mark.parametrize("preset", sorted({*RELEASED, *PRESETS}))
def test_a_released_preset_keeps_its_numbers(preset):
    numbers = {key: entry for key, entry in PRESETS[preset].scenario.items() if key != "name"}
    assert sha256(json.dumps(numbers, sort_keys=True).encode()).hexdigest()[:16] == RELEASED[preset]


def test_each_version_of_the_links_keeps_its_default_and_the_plausible_outbreak_opens_for_awareness():
    assert DEFAULT_PRESETS == {1: "us-2020", 2: "covid-19", 3: "covid-19"}
    assert opening_preset("awareness").id == "awareness-demo"


def test_the_us_deaths_and_peaks_are_those_that_lsoda_gives():
    run = Run(load("us-2020"))
    assert [round(run.outcome("cumulative_deaths", p)) for p in run.periods] == [131_377, 206_150, 286_429]
    assert [round(run.outcome("peak_daily_deaths", p)) for p in run.periods] == [1_813, 1_121, 2_423]
    assert str(run.peak("daily_deaths", run.periods[0]).date) == "2020-04-28"


def test_the_rivers_cases_are_those_that_lsoda_gives():
    run = Run(load("rivers-2020"))
    assert round(run["cumulative_admissions"][200]) == 11_208
    assert run["in_hospital"].argmax() == 156
