"""Where a setting comes from, for the panel, the Model page and the briefing."""

from dash import html

from epiheed.dashboard.components.state import Node
from epiheed.dashboard.components.ui.text import rich
from epiheed.words import formatting, sentences
from model_core.analysis.judgement.setting import is_adapted
from model_core.analysis.runs import Run
from model_core.analysis.stability import disease_free_on
from model_core.library.models import paper_of
from model_core.library.presets import PRESETS
from model_core.scenario import Scenario
from model_core.scenario.offered import offered


def about(baseline: Run) -> list[Node]:
    texts = [
        *sources(baseline),
        f"{sentences.baseline_assumes(baseline.scenario)} Results are scenarios, not forecasts.",
    ]
    notes: list[Node] = [html.P(rich(text), className="note") for text in texts]
    if marks := _marks(baseline.scenario):
        notes += [html.H3("What the marks on the sliders show"), *(html.P(mark, className="note") for mark in marks)]
    return notes


def sources(baseline: Run) -> list[str]:
    setting = baseline.scenario
    preset = PRESETS[setting.preset] if setting.preset else None
    began = f"The setting starts from “{preset.name}”. {preset.about}" if preset else ""
    if preset and is_adapted(setting):  # the preset's own notes are about other people
        began = f"The setting has its own people and dates. What was not changed or fitted is from “{preset.name}”."
    return [text for text in (began, _generation_time(baseline), sentences.origin(setting)) if text]


def _generation_time(baseline: Run) -> str:
    """Beside the measured serial interval, it shows whether the stages of the illness are about the right length."""
    preset, model = baseline.scenario.preset, baseline.model
    days = disease_free_on(baseline, baseline.periods[0], 0).generation_time if not paper_of(model) else None
    if days is None:
        return ""
    text = f"In the baseline, one infection leads to the next after {formatting.significant(days)} days on average"
    if offered(baseline.scenario, model.routes.reservoirs):
        return f"{text} (the generation time), with any days outside people."
    if not (preset and (measured := PRESETS[preset].serial_interval)):
        return f"{text} (the generation time). That should be near the disease's serial interval."
    return (
        f"{text} (the generation time). The measured serial interval is {measured['days']} days ({measured['source']})."
    )


def _marks(scenario: Scenario) -> list[str]:
    model = scenario.declaration
    terms = filter(None, map(model.everyday, offered(scenario, model.levers)))
    return [f"{formatting.capitalized(one.in_words(mark.at))}. {mark.source}" for one in terms for mark in one.marks]
