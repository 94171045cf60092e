"""Sensitivity: which parameters matter to an outcome of this scenario."""

from dataclasses import replace

from components.elements import html
from components.panel.levers import read_period
from components.state import Node, Option, Page, State, one_of
from components.ui import background, blocks, inputs, ranges
from components.words import sentences
from components.words.text import plain
from model_core import limits, typed
from model_core.analysis import outcomes
from model_core.errors import InputError
from model_core.model.expressions import Range
from model_core.scenario import Scenario, timeline
from model_core.sensitivity import analysis
from model_core.sensitivity import question as questions
from model_core.sensitivity.question import ELASTICITY, PRCC, SOBOL, Question
from model_core.sensitivity.records import Answer
from pages.sensitivity import results as cards
from pages.sensitivity import words

JOB = background.Calculation("sensitivity")

_WHOLE_RUN = "all"
_QUICK_DAYS = 1_000_000
"""Simulated days that take about a third of a second."""
_DAYS_LIKE_R_C = {PRCC: 100, SOBOL: 15}
"""What one R_c costs in simulated days. PRCC takes it on many campaign days."""
_WHILE_DRAGGING = 128


def _parameter(text: str, scenario: Scenario) -> str:
    return scenario.declaration.parameter(words.bare(text)).name


def _read_varied(text: str, scenario: Scenario) -> tuple[str, ...]:
    return tuple(dict.fromkeys(_parameter(name, scenario) for name in text.split(",") if name))


def _read_ranges(text: str, scenario: Scenario) -> dict[str, Range]:
    spans = ranges.read(text)
    for name, span in spans.items():
        _parameter(name, scenario)
        questions.checked_range(scenario, questions.parsed(scenario, name), span)
    return spans


def _whole(key: str, least: int, most: int, default: int, label: str) -> Option[int]:
    return Option(key, lambda text, _: typed.whole_number(text, least, most), lambda _: default, label)


METHOD = Option("sens.method", lambda text, _: one_of(text, words.METHODS, "a method"), lambda _: PRCC, "The method")
OUTCOME = Option("sens.outcome", lambda text, _: outcomes.check_outcome(text), lambda _: outcomes.R_C, "The outcome")
PHASE: Option[int | None] = Option(
    "sens.phase", lambda t, s: None if t == _WHOLE_RUN else read_period(t, s).number, lambda _: None, "The period"
)
DAY = Option(
    "sens.day",
    lambda text, _: typed.whole_number(text, 0, limits.DAYS),
    lambda scenario: scenario.declaration.maps[0].day,
    "The campaign day",
)
VARIED: Option[tuple[str, ...]] = Option("sens.vary", _read_varied, lambda _: (), "The choice of parameters")
RANGES: Option[dict[str, Range]] = Option("sens.ranges", _read_ranges, lambda _: {}, "The list of ranges")
SAMPLES = _whole("sens.samples", questions.FEWEST_SAMPLES, limits.SAMPLES, questions.SAMPLES, "The number of samples")
SEED = _whole("sens.seed", 0, questions.LARGEST_SEED, questions.SEED, "The seed")
SHOWN = Option("sens.show", lambda text, s: text and _parameter(text, s), lambda _: "", "The parameter up close")


def question_of(state: State) -> Question:
    edited = {words.bare(name): name for name in state[RANGES]}
    names = [edited.get(name) or questions.usual_name(state.scenario, name) for name in state[VARIED]]
    return questions.ask(
        state.scenario,
        state[OUTCOME],
        method=state[METHOD],
        phase=state[PHASE],
        day=state[DAY],
        vary=names or None,
        ranges={name: span for name, span in state[RANGES].items() if name in names or not names},
        samples=state[SAMPLES],
        seed=state[SEED],
    )


def _is_quick(question: Question) -> bool:
    if question.method == ELASTICITY:
        return True
    if question.simulated:
        return question.method == PRCC and question.runs * max(question.scenario.days, 100) <= _QUICK_DAYS
    return question.runs * _DAYS_LIKE_R_C[question.method] <= _QUICK_DAYS


def _last_result(state: State) -> tuple[Question, Answer] | None:
    try:
        answer = Answer.model_validate(JOB.record(state).result)
        return Question.from_dict(answer.question), answer
    except (InputError, ValueError, KeyError):
        return None


def render(state: State) -> list[Node]:
    asked, found, stale = question_of(state), None, ""
    quick, effort = _is_quick(asked), f"From {asked.runs:,} runs."
    heading = f"Find what matters most to {words.subject(asked)}.", f"This takes {asked.runs:,} runs. Press Run."
    try:
        if asked.method == SOBOL:
            analysis.check_independent(asked)
        if quick:
            question = asked
            if state.dragging and asked.method != ELASTICITY and asked.samples > _WHILE_DRAGGING:
                question = replace(asked, samples=_WHILE_DRAGGING)
                effort = f"A rough result from {question.runs:,} runs, until you let go."
            found = question, analysis.analyse(question, over_time=True)
        elif found := _last_result(state):
            stale, effort = words.why_stale(found[0], asked), f"From {found[0].runs:,} runs."
    except InputError as error:  # the controls stay, since they are the remedy
        heading, quick = ("These ranges cannot be used.", str(error)), True
    if found:
        sentence, detail = words.finding(*found)
        heading = sentence, f"{detail} {effort}"
    ranked = found if found and not found[1].obstacle else None
    running = bool(JOB.record(state).job)
    job = (
        JOB.controls(state, "Run again" if found else "Run")
        if running or not (quick or (found and not stale))
        else None
    )
    main = [
        blocks.notices("sensitivity-stale", [stale]),
        html.Div(job, id="sensitivity-run"),
        html.Div(cards.tornado(*ranked) if ranked else None, id="ranking", className="outdated" * bool(stale)),
        blocks.notices("sensitivity-warnings", map(plain, words.warnings(*found)) if found else []),
    ]
    return [
        blocks.finding(*heading),
        html.Div([html.Div(main, id="sensitivity-main"), _controls(state, asked)], className="beside"),
        html.Div(_ranges(state, asked), id="sensitivity-setup"),
        html.Div(
            _details(state, *ranked) if ranked else None, id="details", className="stack" + " outdated" * bool(stale)
        ),
    ]


def _details(state: State, question: Question, answer: Answer) -> list[Node]:
    names = {words.bare(effect.parameter): effect.parameter for effect in answer.effects}
    chosen = state[SHOWN] if state[SHOWN] in names else next(iter(names))
    labels = {name: words.label(question.scenario.declaration, name) for name in names}
    picker = inputs.select(SHOWN, chosen, labels, "Parameter up close", hide_label=True, size="xs", searchable=True)
    charts = [cards.scatter(question, names[chosen], picker)]
    if answer.times:
        charts.append(cards.over_time(question, answer, names[chosen]))
    return [
        html.Div(charts, id="sensitivity-charts", className="grid"),
        blocks.Fold(
            "sensitivity-table", "Every parameter, in figures", lambda: [cards.table(question, answer)], "card"
        ),
    ]


def _controls(state: State, question: Question) -> Node:
    model, periods = state.scenario.declaration, timeline.periods(state.scenario)
    of_r_c, wide = question.outcome == outcomes.R_C, {"comboboxProps": {"width": 340, "position": "bottom-end"}}
    phases = {str(period.number): sentences.period_name(period) for period in periods}
    phases, phase = (phases, "1") if of_r_c else ({_WHOLE_RUN: "The whole run"} | phases, _WHOLE_RUN)
    sampling = [inputs.box(SAMPLES, str(state[SAMPLES]), "Samples"), inputs.box(SEED, str(state[SEED]), "Seed")]
    controls = [
        inputs.select(
            OUTCOME, state[OUTCOME], {n: outcomes.label(model, n) for n in outcomes.OUTCOMES}, "Outcome", **wide
        ),
        inputs.select(PHASE, str(state[PHASE] or phase), phases, "Period", **wide) if periods[1:] else None,
        inputs.box(DAY, str(state[DAY]), "Campaign day", className="inline", size="xs") if of_r_c else None,
        inputs.select(METHOD, state[METHOD], words.METHODS, "Method", **wide),
        None if question.method == ELASTICITY else inputs.row(*sampling, id="sensitivity-sampling"),
        blocks.note("sensitivity-meaning", words.MEANINGS[question.method]),
    ]
    return html.Div(controls, id="sensitivity-controls", className="stack")


def _ranges(state: State, question: Question) -> Node:
    model = state.scenario.declaration
    titles = sentences.parameter_titles(model)

    def content() -> list[Node]:
        everything = None if state[VARIED] else "All that have a range; or choose some"
        chooser = inputs.multiple(VARIED, state[VARIED], titles, "Vary only", searchable=True, placeholder=everything)
        levers = ",".join(lever.parameter.name for lever in model.levers)
        buttons = inputs.row(
            inputs.button("Only what staff can change", f"view.{VARIED.key}", levers),
            inputs.button("All parameters", f"view.{VARIED.key}") if state[VARIED] else None,
            inputs.button("Default ranges", f"view.{RANGES.key}") if state[RANGES] else None,
            id="sensitivity-choices",
        )
        if question.method == ELASTICITY:
            return [chooser, buttons]
        note = (
            "A range starts as the paper's, whatever the sliders say, or else as half the value to either side. A "
            "parameter at 0 varies only if you choose it, over its slider's range. Empty a box to restore its default."
        )
        labels = {name: sentences.target_label(model, name) for name in question.ranges}
        return [chooser, buttons, html.P(note, className="note"), ranges.editor("sens-range", question.ranges, labels)]

    title = f"Parameters and ranges: {len(question.ranges)} of {len(titles)} vary"
    return blocks.Fold("sensitivity-ranges", title, lambda: [html.Div(content(), className="stack")], "card")


def _edit_range(state: State, key: str, text: str) -> State:
    return state.with_view(RANGES, ranges.edited(state[RANGES], question_of(state).ranges, key, text))


PAGE = Page(
    path="sensitivity",
    title="Sensitivity",
    render=render,
    options=(METHOD, OUTCOME, PHASE, DAY, VARIED, RANGES, SAMPLES, SEED, SHOWN),
    actions={
        "sensitivity-start": lambda state, *_: JOB.start(state, question_of(state).to_dict()),
        "sensitivity-cancel": JOB.cancel,
        "sens-range": _edit_range,
    },
    keeps=(JOB.key,),
)
