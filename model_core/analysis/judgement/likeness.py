"""Whether compared scenarios share a setting, and if not, how they differ."""

from collections.abc import Sequence

from model_core.analysis.comparisons import setting_differences
from model_core.library.presets import PRESETS
from model_core.scenario import Scenario
from model_core.warning import Warning, warning

_DATES = {"start": "dates", "today": "dates", "end": "dates"}


def unlike(scenarios: Sequence[Scenario]) -> Warning | None:
    differences = setting_differences(scenarios)
    kinds = list(dict.fromkeys(_DATES.get(name, name) for model, name in differences if model is None))
    if "model" in kinds or "setting" in kinds:
        return _from_different_starts(scenarios, kinds)
    # A larger population has more immune people at the same share, which is no further difference.
    only_scaled = "population" in kinds and len({scenario.immune for scenario in scenarios}) == 1
    if not only_scaled and any(name.startswith("initial.") for _, name in differences):
        kinds.append("initial")
    labels = [model.parameters[name].label for model, name in differences if model and name in model.parameters]
    if kinds and labels:
        return warning("unlike-settings-and-values", unlike=kinds, parameters=labels)
    if labels:
        return warning("unlike-values", parameters=labels)
    return warning("not-like-for-like", unlike=kinds) if kinds else None


def _from_different_starts(scenarios: Sequence[Scenario], kinds: list[str]) -> Warning:
    """Another model, disease or paper's setting stands for all its numbers, which would be too many to name."""
    also = [kind for kind in kinds if kind in ("population", "dates")]
    presets = [PRESETS[id] for id in dict.fromkeys(scenario.preset for scenario in scenarios) if id]
    if "model" in kinds:
        return warning("not-like-for-like", unlike=["model", *also])
    if len(presets) < 2:
        return warning("not-like-for-like", unlike=["setting", *also])
    kind = "disease" if all(preset.is_disease for preset in presets) else "setting"
    found = warning("not-like-for-like", unlike=[kind, *also])
    return warning("of-settings", warning=found, settings=[preset.name for preset in presets])
