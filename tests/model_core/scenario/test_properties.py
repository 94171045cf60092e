from datetime import timedelta

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from model_core.analysis import comparisons
from model_core.analysis.runs import Run
from model_core.library.presets import PRESETS
from model_core.scenario import files, links
from model_core.scenario.sources import load
from tests.strategies import scenarios


@given(scenarios())
def test_a_scenario_survives_its_file_exactly(scenario):
    assert files.from_json(files.to_json(scenario).encode()) == scenario


@given(scenarios())
def test_a_scenario_survives_a_comparison_link_exactly(scenario):
    link = links.from_query(links.query(comparisons.comparison_keys([load("us-2020"), scenario])))
    assert comparisons.unpacked(link.other["compare.2"]) == scenario


@given(st.sampled_from(list(PRESETS)), st.data())
def test_a_change_that_sets_the_same_values_changes_no_number(preset, data):
    run = Run(load(preset))
    segment = data.draw(st.sampled_from(run.segments))
    rows = sorted(data.draw(st.lists(st.integers(segment.first_row, segment.last_row), min_size=2, max_size=2)))
    names = data.draw(st.lists(st.sampled_from(list(segment.values)), min_size=1))
    start, end = (run.scenario.start + timedelta(row) for row in rows)
    change = {"start": start, "end": end, "set": {name: segment.values[name] for name in names}, "scale": {names[0]: 1}}
    changed = Run(run.scenario.replace(changes=[change]))
    assert np.array_equal(changed.frame().iloc[:, 1:], run.frame().iloc[:, 1:])
