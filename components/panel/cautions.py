"""What every result of a scenario should be read with."""

from components.panel import uncertain
from components.state import State
from model_core import formatting
from model_core.analysis import outcomes
from model_core.library.presets import PRESETS


def cautions(state: State) -> list[str]:
    preset = state.scenario.preset
    return [text for text in (PRESETS[preset].caution if preset else "", _deaths_not_fitted(state)) if text]


def _deaths_not_fitted(state: State) -> str:
    """A fit to cases leaves the death rates of another place, and deaths are among what these pages lead with."""
    model, fit = state.scenario.declaration, uncertain.fit(state)
    if not (fit and fit.anchors and "cumulative_deaths" in model.key_figures):
        return ""
    if any(outcomes.count_of(output) == "deaths" for output, _ in fit.anchors):
        return ""
    fitted = formatting.listed(list(dict.fromkeys(outcomes.noun(model, output) for output, _ in fit.anchors)))
    return (
        f"This scenario was fitted to {fitted} only. Its deaths follow from death rates that were not fitted, "
        "and may be far off. To mend that, fit reported deaths as well."
    )
