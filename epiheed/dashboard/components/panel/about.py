"""Where a setting comes from, for the panel, the Model page and the briefing."""

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.state import Node
from epiheed.dashboard.components.ui.text import rich
from epiheed.words import formatting, sentences, slider_terms
from epiheed.words.templates import say, translated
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
        sentences.baseline_assumes(baseline.scenario) + " " + say("Results are scenarios, not forecasts."),
    ]
    notes: list[Node] = [html.P(rich(text), className="note") for text in texts]
    if marks := _marks(baseline.scenario):
        notes += [
            html.H3(say("What the marks on the sliders show")),
            *(html.P(mark, className="note") for mark in marks),
        ]
    return notes


def sources(baseline: Run) -> list[str]:
    setting = baseline.scenario
    preset = PRESETS[setting.preset] if setting.preset else None
    began, name = "", translated(preset.name) if preset else ""
    if preset and is_adapted(setting):  # the preset's own notes are about other people
        began = say(
            "The setting has its own people and dates. What was not changed or fitted is from “{name}”.", name=name
        )
    elif preset:
        began = say("The setting starts from “{name}”.", name=name) + " " + translated(preset.about)
    return [text for text in (began, _generation_time(baseline), sentences.origin(setting)) if text]


def _generation_time(baseline: Run) -> str:
    """Beside the measured serial interval, it shows whether the stages of the illness are about the right length."""
    preset, model = baseline.scenario.preset, baseline.model
    days = disease_free_on(baseline, baseline.periods[0], 0).generation_time if not paper_of(model) else None
    if days is None:
        return ""
    if offered(baseline.scenario, model.routes.reservoirs):
        return say(
            "In the baseline, one infection leads to the next after {days} days on average (the generation time), "
            "with any days outside people.",
            days=formatting.significant(days),
        )
    text = say(
        "In the baseline, one infection leads to the next after {days} days on average (the generation time).",
        days=formatting.significant(days),
    )
    if not (preset and (measured := PRESETS[preset].serial_interval)):
        return text + " " + say("That should be near the disease's serial interval.")
    interval, source = measured["days"], translated(measured["source"])
    return text + " " + say("The measured serial interval is {days} days ({source}).", days=interval, source=source)


def _marks(scenario: Scenario) -> list[str]:
    model = scenario.declaration
    terms = filter(None, map(model.everyday, offered(scenario, model.levers)))
    return [
        f"{formatting.capitalized(slider_terms.in_words(one, mark.at))}. {translated(mark.source)}"
        for one in terms
        for mark in one.marks
    ]
