"""The switch for bands and intervals, where their draws come from, and how they are worded."""

from collections.abc import Mapping, Sequence

import numpy as np

from epiheed.dashboard.components.charts.intervals import Pair
from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.state import Action, Node, State, ViewKey, flag, one_of
from epiheed.dashboard.components.ui import blocks, inputs, ranges
from epiheed.words import effects, formatting, sentences
from epiheed.words.templates import Plural, Sentence, say
from model_core import typed
from model_core.analysis.samples import Sample, sample
from model_core.fitting import link
from model_core.fitting.uncertainty import DRAWS, Uncertainty
from model_core.model.expressions import Range
from model_core.scenario.fitted import RandomWalk, Spread
from model_core.scenario.intervention import SetTo
from model_core.scenario.timeline import Period

_EXACT = Sentence("What you set ({levers}) is taken as exact while the baseline varies, which widens a difference.")
_LEFT_OUT = Plural(
    "Up to {count} draw is left out, as the changes would take it out of the allowed range.",
    "Up to {count} draws are left out, as the changes would take them out of the allowed range.",
    "count",
)

WIDTHS = ("2", "5", "10", "25", "papers")
ON = flag("bands", Sentence("Uncertainty"), lambda scenario: bool(scenario.walk))
WIDTH = ViewKey(
    "bands.width", lambda text, _: one_of(text, WIDTHS, say("a width")), lambda _: "5", Sentence("The ranges' width")
)
RANGES: ViewKey[dict[str, Range]] = ViewKey(
    "bands.ranges", lambda text, _: ranges.read(text), lambda _: {}, Sentence("The ranges")
)
FIT: ViewKey[Spread | None] = ViewKey(
    "bands.fit", lambda text, s: link.read(text, s.declaration) if text else None, lambda _: None, Sentence("The fit")
)
SEED = ViewKey(
    "bands.seed", lambda text, _: typed.whole_number(text, 0, 2**32 - 1), lambda _: 1, Sentence("The draws' seed")
)
KEYS = (ON, WIDTH, RANGES, FIT, SEED)


def source(state: State) -> Uncertainty:
    """Where draws come from, whether or not the switch is on."""
    width = None if state[WIDTH] == "papers" else int(state[WIDTH]) / 100
    return Uncertainty(width=width, ranges=state[RANGES], fit=state[FIT], seed=state[SEED])


def fit(state: State) -> Spread | RandomWalk | None:
    """The scenario's fit, or else the view's, while the setting still holds its estimates."""
    return source(state).fit_of(state.scenario) if state.scenario.fit or FIT.name in state.view else None


def older_fit(state: State) -> Spread | None:
    """One that a link of version 1 holds in its view."""
    found = None if state.scenario.fit else fit(state)
    return found if isinstance(found, Spread) else None


def wanted(state: State) -> Uncertainty | None:
    """None during a drag too, which keeps it live: bands follow on release."""
    return source(state) if state[ON] and not state.dragging else None


def _width(width: str) -> str:
    return say("The papers' ranges, or else ± 50%") if width == "papers" else say("Each value ± {width}%", width=width)


def described(state: State) -> str:
    if fit(state):
        return say("{count} draws from the fit", count=DRAWS)
    width = formatting.uncapitalized(_width(state[WIDTH]))
    if state[RANGES]:
        return say("{count} draws within stated ranges: {width}, apart from those edited", count=DRAWS, width=width)
    return say("{count} draws within stated ranges: {width}", count=DRAWS, width=width)


def note(state: State, samples: Sequence[Sample] = ()) -> str:
    if not state[ON]:
        return ""
    texts = [
        say("Intervals and light bands hold 95%, and dark bands 50%, of {draws}.", draws=described(state)),
        say("All scenarios of one setting share the draws."),
    ]
    if doubt := effects.doubt(state.scenario):
        texts.append(say("They also allow for {doubt}.", doubt=doubt))
    if (state[FIT] or state.scenario.fit) and not fit(state):
        texts.append(say("The fit is not used, as the setting has changed since."))
    if exact := _set_exactly(state):
        texts.append(_EXACT(levers=exact))
    if refused := max((np.count_nonzero(~found.allowed) for found in samples), default=0):
        texts.append(_LEFT_OUT(count=refused))
    return " ".join(texts)


def _set_exactly(state: State) -> str:
    """Around a fit, a value that is set moves with the draws."""
    scenario = state.scenario
    names = dict.fromkeys(name for layer in scenario.layers for name in layer.numbers(SetTo))
    if not names or fit(state) or effects.doubt(scenario.without_campaigns):
        return ""
    return sentences.levers_named(scenario.declaration, tuple(names))


def controls(state: State) -> list[Node]:
    return [
        inputs.switch(ON, state[ON], say("Show uncertainty")),
        blocks.fold(state, "draws", say("What is uncertain"), lambda: _settings(state), "numbers plain"),
    ]


def _settings(state: State) -> list[Node]:
    scenario, found = state.scenario, source(state)
    seed = inputs.box(SEED, str(state[SEED]), say("Seed of the draws"), className="inline")
    if fit(state):
        text = say("Draws come from the fit's estimates and their covariance, which the link carries.")
        text += " " + say("In each, transmission goes on changing from week to week.") if scenario.walk else ""
        instead = html.Div(inputs.button(say("Use stated ranges"), f"view.{FIT.name}")) if older_fit(state) else None
        return [html.P(text, className="note"), instead, seed]
    stated = found.stated_ranges(scenario)
    labels = {name: sentences.target_label(scenario.declaration, name) for name in stated}
    text = say("These ranges are assumptions, not estimates. Fit the scenario to data to get intervals from evidence.")
    return [
        html.P(text, className="note"),
        inputs.select(WIDTH, state[WIDTH], {width: _width(width) for width in WIDTHS}, say("Ranges")),
        seed,
        ranges.editor(scenario, "bands-range", stated, labels),
    ]


def _edit_range(state: State, key: str, text: str) -> State:
    stated = source(state).stated_ranges(state.scenario)
    state = state.with_view(RANGES, ranges.edited(state.scenario, state[RANGES], stated, key, text))
    source(state).draws(state.scenario)  # which refuses a range that is not allowed
    return state


ACTIONS: Mapping[str, Action] = {"bands-range": _edit_range}


def paired(state: State, series: Sequence[str], numbers: Sequence[tuple[Period, float]]) -> Pair | None:
    """None if the switch is off."""
    if not (uncertainty := wanted(state)):
        return Pair() if state[ON] else None
    draws = uncertainty.draws(state.scenario)
    baseline = sample(state.scenario.baseline, draws, series, numbers)
    return Pair(
        sample(state.scenario, draws, series, numbers) if state.scenario.has_intervention else baseline, baseline
    )
