"""The districts as a memo, and as a workbook of their own."""

from dataclasses import replace

from epiheed.dashboard.components.state import Download, State
from epiheed.dashboard.views.briefing import columns
from epiheed.dashboard.views.briefing.files.workbook import Sheet, workbook
from epiheed.dashboard.views.briefing.summary import Summary, translation_note
from epiheed.dashboard.views.districts import results
from epiheed.dashboard.views.districts.keys import SORT, Asked
from epiheed.dashboard.views.explore.trust import NO_FORECAST
from epiheed.use_cases.districts.together import Districts
from epiheed.words import campaigns, formatting
from epiheed.words import districts as words
from epiheed.words.language import ENGLISH, current
from epiheed.words.options import name_of
from epiheed.words.templates import Sentence, say, translated
from epiheed.words.text import plain
from model_core.errors import InputError
from model_core.library.presets import PRESETS
from model_core.scenario import Scenario
from model_core.scenario.intervention import CURRENT
from model_core.warning import each_once, prose

IN_THE_MEMO = 10
_AS_OF = Sentence("Reported by {today}: {count}. The figures count only the days after that.", today=formatting.day)
_WHERE = Sentence("Where is the outbreak growing, and what is to come?")
_WHERE_MOST = Sentence(
    "In which districts would a campaign avert the most {noun} by {end}?", noun=formatting.noun, end=formatting.day
)
_OPTION = Sentence("{name}: {campaigns}.", campaigns=formatting.listed)
_FIRST_ROWS = Sentence("These are the first {count} districts. The report has them all.")
_NOT_READY = Sentence("The districts have not been followed with these settings yet.")
_SHEETS = Sentence("Districts"), Sentence("About")
_LABELS = {
    "when": Sentence("When"),
    "question": Sentence("The question"),
    "answer": Sentence("The answer"),
    "warning": Sentence("Warning"),
    "assumed": Sentence("Assumed"),
    "trust": Sentence("How far to trust it"),
}


def summary(state: State, found: Districts) -> Summary:
    scenario, answer = state.scenario, results.finding(found)
    table, count = results.table(state.with_view(SORT, ""), found, IN_THE_MEMO), formatting.people(found.so_far, 15)
    notes = [results.CONCERN()] if any(row.depends_on_concern for row in found.rows[:IN_THE_MEMO]) else []
    notes += [results.PICKED()] if found.budget else []
    notes += [_FIRST_ROWS(count=IN_THE_MEMO)] if found.rows[IN_THE_MEMO:] else []
    return Summary(
        title=results.title(state, found),
        as_of=_AS_OF(today=found.today, count=formatting.counted(count, found.reported)),
        question=_WHERE_MOST(noun=found.averted, end=found.end) if found.has_campaigns else _WHERE(),
        recommendation=scenario.note,
        answer=answer.sentence,
        details=[answer.detail],
        warnings=each_once(map(prose, found.cautions)),
        options=replace(table, note=" ".join(notes)),
        effects=(),
        chart=None,
        assumed=assumed(scenario),
        trust=[*words.limits(), NO_FORECAST()],
    )


def assumed(scenario: Scenario) -> list[str]:
    """What each district would get, and what its effect rests on."""
    rows = {CURRENT: scenario.campaigns} | {option.name: option.campaigns for option in scenario.options}
    told = [
        _OPTION(name=name_of(name), campaigns=[campaigns.in_words(scenario, one) for one in some])
        for name, some in rows.items()
        if some
    ]
    disease = translated(PRESETS[scenario.preset].assumes) if scenario.preset else ""
    resting = campaigns.assumptions(scenario, scenario.every_campaign) if told else ()
    return list(filter(None, [*told, words.same_disease(scenario), disease, *resting]))


def as_workbook(state: State, _: str = "") -> Download:
    if not (found := Asked(state).answer):
        raise InputError(_NOT_READY())
    memo, frame = summary(state, found), results.table(state, found).data()
    said = {
        "when": [memo.as_of],
        "question": [memo.question],
        "answer": [memo.answer, *memo.details],
        "warning": found.cautions,
        "assumed": [plain(text) for text in memo.assumed],
        "trust": memo.trust,
    }
    about = [(_LABELS[label](), text) for label, texts in said.items() for text in texts if text]
    about += [(say("Translation"), text) for text in translation_note()]
    head, rows = columns.worded(state.scenario, frame.astype(object))
    head, (table, notes) = list(frame.columns) if current() is ENGLISH else head, _SHEETS  # programs read the English
    sheets = [Sheet(table(), head, rows), Sheet(notes(), (notes(), memo.title), about)]
    return Download(memo.title[:50], "xlsx", workbook(sheets))
