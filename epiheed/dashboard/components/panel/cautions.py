"""What a page's results should be read with. `model_core.analysis.judgement` decides."""

from collections.abc import Callable

from epiheed.dashboard.components import staleness
from epiheed.dashboard.components.panel import uncertain
from epiheed.dashboard.components.state import State
from model_core.analysis import judgement
from model_core.warning import Warning, each_once, warning


def cautions(state: State, judge: Callable[[], list[Warning]] | None = None) -> list[Warning]:
    """`judge` is for a page that shows other runs or outcomes than the scenario against its baseline.

    A drag has none, as they take runs of their own. Those on screen stay until the slider is let go.
    """
    if state.dragging:
        return []
    found = judge() if judge else judgement.of_scenario(state.run, state.baseline)
    return each_once([staleness.caution(state), *found, *_of_a_fit_in_the_view(state)])


def of_setting(state: State) -> list[Warning]:
    """For a page that does not show how the run ends."""
    return cautions(state, lambda: judgement.setting.warnings(state.scenario, ()))


def _of_a_fit_in_the_view(state: State) -> list[Warning]:
    """A link of version 1 holds its fit beside the scenario, and so without the fit's warnings."""
    scenario, fit = state.scenario, uncertain.older_fit(state)
    if not fit:
        return []
    fitted = [output for output, _ in fit.anchors]
    return [
        warning("fit-without-warnings"),
        *judgement.setting.warnings(scenario, scenario.declaration.key_figures, fitted),
    ]
