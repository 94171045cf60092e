"""Random valid scenarios, for property tests."""

from datetime import timedelta

from hypothesis import strategies as st

from model_core.library.presets import PRESETS
from model_core.scenario.sources import load

_BELOW_ONE = ("a", "e", "c", "r", "silent_share")


@st.composite
def scenarios(draw):
    base = load(draw(st.sampled_from(list(PRESETS))))
    free = [n for n, p in base.declaration.parameters.items() if p.allowed[0] == 0 and n not in _BELOW_ONE]
    numbers = st.dictionaries(st.sampled_from(free), st.floats(0, 1), max_size=3)
    state = st.dictionaries(
        st.sampled_from(base.declaration.names[1:]), st.floats(0, 5e3), max_size=3
    )  # fewer than the susceptible
    day = st.dates(base.start.replace(year=base.start.year - 1), base.end.replace(year=base.start.year + 2))
    phase = st.fixed_dictionaries({"start": day}, optional={"parameters": numbers, "restart": state})
    change = st.fixed_dictionaries(
        {"start": day}, optional={"end": st.just("2030-01-01"), "set": numbers, "scale": numbers}
    )
    reach = st.dictionaries(st.sampled_from(base.declaration.reaching or ["none"]), st.floats(0, 0.99), max_size=2)
    dated = st.fixed_dictionaries({"start": day, "end": st.just("2030-01-01"), "reach": reach})
    change |= dated if base.declaration.reaching else st.nothing()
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
        "today": st.dates(base.start, base.end - timedelta(1)),
        "fit": fits(base),
    }
    return base.replace(**draw(st.fixed_dictionaries({}, optional=optional)))


@st.composite
def fits(draw, base):
    """Well formed, though not of any real reports."""
    name, share = next(iter(base.declaration.parameters)), st.floats(0.001, 1)
    value, total = draw(share), base.declaration.totals[0]
    spread = {"names": [name], "bounds": [[0, 2]], "scales": ["linear"], "centre": [value], "anchors": [[total, 9]]}
    return {
        "first": str(base.start),
        "last": str(draw(st.dates(base.start, base.end))),
        "setting": base.history(base.end),
        "series": [
            {"output": total, "miss": draw(share), "fraction": draw(share), "dispersion": draw(st.none() | share)}
        ],
        "estimates": {name: {"value": value, "low": 0, "high": 2}},
        "spread": spread | {"covariance": [[draw(share)]]},
        "warnings": draw(st.lists(st.text(max_size=30), max_size=3)),
    }
