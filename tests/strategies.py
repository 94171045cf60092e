"""Random valid scenarios, for property tests."""

from hypothesis import strategies as st

from model_core.library.presets import PRESETS
from model_core.scenario.sources import load


@st.composite
def scenarios(draw):
    base = load(draw(st.sampled_from(list(PRESETS))))
    free = [name for name in base.declaration.parameters if name not in ("a", "e", "c", "r")]
    numbers = st.dictionaries(st.sampled_from(free), st.floats(0, 1), max_size=3)
    state = st.dictionaries(st.sampled_from(base.declaration.names[1:]), st.floats(0, 1e4), max_size=3)
    day = st.dates(base.start.replace(year=2019), base.end.replace(year=2022))
    phase = st.fixed_dictionaries({"start": day}, optional={"parameters": numbers, "restart": state})
    change = st.fixed_dictionaries(
        {"start": day}, optional={"end": st.just("2023-01-01"), "set": numbers, "scale": numbers}
    )
    phases = st.lists(phase, max_size=12, unique_by=lambda p: p["start"])
    optional = {
        "preset": st.none(),
        "name": st.text(max_size=20),
        "population": st.floats(331e6, 1e10),
        "initial": state,
        "parameters": numbers,
        "phases": phases.map(lambda found: sorted(found, key=lambda p: p["start"])),
        "set": numbers,
        "scale": numbers,
        "changes": st.lists(change, max_size=12),
    }
    return base.replace(**draw(st.fixed_dictionaries({}, optional=optional)))
