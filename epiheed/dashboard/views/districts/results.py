"""The districts as a sentence and a table. The page, its downloads and the memo take the same."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from epiheed.dashboard.components.results import Finding, Results, Table
from epiheed.dashboard.components.state import State
from epiheed.dashboard.views.districts.keys import JOB, SORT, Asked
from epiheed.use_cases.districts import together
from epiheed.use_cases.districts.together import District, Districts
from epiheed.words import answer, effects, formatting, sentences
from epiheed.words import districts as words
from epiheed.words.formatting import whole_percent
from epiheed.words.options import name_of
from epiheed.words.templates import Plural, Sentence
from epiheed.words.text import Text, pieces, verbatim
from model_core.data.words import folded
from model_core.warning import each_once, prose

ID = "districts"
_NAMED, _LIKELY = 3, 0.5
_START = Sentence("Where would a campaign do the most?")
_HOW = Sentence(
    "Upload one file with every district's reports. Each is followed alone, with any campaigns in the panel."
)
_RUNNING, _TO_RUN = Sentence("Following the districts…"), Sentence("The districts are ready to be followed.")
_STALE = Sentence("The scenario, the budget or the reports have changed since they last were.")
_NONE = Sentence("None of the districts can be followed yet. Each row says why.")
_GROWING = Sentence("The outbreak is more likely growing than not in {growing} of {count}.")
_UNANSWERED = Plural("{count} more cannot be followed.", "{count} more cannot be followed.", "count")
_MOST_AHEAD = Sentence("The most {noun} for each head are to come in {names}.", noun=formatting.noun)
_FOR_THE_MONEY = Sentence("The campaign averts the most {noun} for the money in {names}.", noun=formatting.noun)
_FOR_EACH_HEAD = Sentence("The campaign averts the most {noun} for each head in {names}.", noun=formatting.noun)
_NO_EFFECT = Sentence("The campaign averts less than one {thing} in every district.")
_BOUGHT = Sentence(
    "With {budget} to spend, campaigns in {names} avert the most: about {count} ({range}) by {end}.", end=formatting.day
)
_UNSPENT = Sentence("That leaves {amount} unspent.", amount=formatting.significant)
_NOTHING_BOUGHT = Sentence(
    "With {budget} to spend, no campaign can be paid for that averts any {noun}.", noun=formatting.noun
)
_PLACES = Plural("{count} district", "{count} districts", "count", count=formatting.whole)
_SEE_NOTES = Plural("See its note in the report.", "See its {count} notes in the report.", "count")
_OTHERS = Plural("{count} other", "{count} others", "count")
_TITLE = Sentence("{name}: {noun} reported to {today}", noun=formatting.noun, today=formatting.day)
_RATE = Sentence("{rate} in 100,000")
_DISTRICT, _LAST_WEEK, _CHANCE = Sentence("District"), Sentence("Last week"), Sentence("Growing (chance)")
_AHEAD = Sentence("Next 4 weeks (95%)")
_AVERTED = Sentence("{noun} averted by {end} (95%)", noun=formatting.capitalized, end=formatting.day)
_OPTION, _COST, _EACH = Sentence("Option"), Sentence("Cost"), Sentence("Per {thing}")
_PICKED, _YES, _NO = Sentence("Picked (chance)"), Sentence("Yes"), Sentence("No")
_ON_CONCERN = Sentence("† or {count}", count=formatting.about)
PICKED = Sentence("Under each pick is the share of possible futures in which that district would be picked.")
CONCERN = Sentence(
    "† Its place depends on concern, by which people take more care as cases rise. The second figure is what the "
    "campaign would avert if they went on behaving as today."
)


@dataclass(frozen=True)
class Column:
    name: str
    """As in the CSV file."""
    title: str
    cell: Callable[[District], Text]
    value: Callable[[District], float | str | None]
    """By which it is sorted."""
    is_largest_first: bool = True


def results(state: State) -> Results:
    return results_of(Asked(state))


def results_of(asked: Asked) -> Results:
    state = asked.state
    if not asked.file:
        return Results(Finding(_START(), _HOW()))
    if not (found := asked.answer):
        record = JOB.record(state)
        return Results(Finding(_RUNNING()) if record.job else Finding(_TO_RUN(), _STALE() if record.result else ""))
    return Results(finding(found), each_once(map(prose, found.cautions)), cards=[table(state, found)])


def finding(found: Districts) -> Finding:
    rows = [row for row in found.rows if row.to_come]
    if not rows:
        return Finding(_NONE())
    growing = _GROWING(growing=sum((row.growing or 0) > _LIKELY for row in rows), count=_PLACES(count=len(rows)))
    if others := len(found.rows) - len(rows):
        growing = f"{growing} {_UNANSWERED(count=others)}"
    if found.budget:
        return Finding(*_bought(found, found.budget, growing), verbatim=True)
    if not (offer := rows[0].offer):
        return Finding(growing, _MOST_AHEAD(noun=found.reported, names=_names(rows[:_NAMED])), verbatim=True)
    helped = [row for row in rows if row.offer and row.offer.averted >= 1]
    sentence = _FOR_THE_MONEY if offer.cost else _FOR_EACH_HEAD
    lead = sentence(noun=found.averted, names=_names(helped[: min(_NAMED, max(len(rows) // 2, 1))]))
    return Finding(lead if helped else _NO_EFFECT(thing=formatting.singular(found.averted)), growing, verbatim=True)


def _bought(found: Districts, budget: float, growing: str) -> tuple[str, str]:
    picked, amount = [row for row in found.rows if row.chosen], formatting.significant(budget, 12)
    if not (picked and (total := found.bought)):
        return _NOTHING_BOUGHT(budget=amount, noun=found.averted), growing
    count = formatting.counted(formatting.about(total.value), found.averted)
    ends, left = effects.people_range((total.low, total.high)), budget - sum(_cost(row) or 0 for row in picked)
    lead = _BOUGHT(budget=amount, names=_names(picked), count=count, range=ends, end=found.end)
    return lead, f"{_UNSPENT(amount=left)} {growing}" if left >= budget / 100 else growing


def _names(rows: Sequence[District]) -> str:
    names = [row.region for row in rows]
    return formatting.listed([*names[:_NAMED], _OTHERS(count=len(names) - _NAMED)] if names[_NAMED + 1 :] else names)


def title(state: State, found: Districts) -> str:
    return sentences.disease_in(state.scenario, _PLACES(count=len(found.rows)))


def table(state: State, found: Districts, most: int | None = None) -> Table:
    """In the order that was asked for. With only the first few rows, it has no room for their notes."""
    shown, rows = columns(found), in_order(state, found)[:most]

    def cells(row: District) -> list[Text]:
        name, *figures = (column.cell(row) for column in shown)
        told = row.told
        notes = [_SEE_NOTES(count=len(told))] if most and told else told
        return [[*pieces(name), *((str(text), "same") for text in (row.problem, *notes) if text)], *figures]

    marked = [CONCERN()] if any(row.depends_on_concern for row in rows) else []
    marked += [PICKED()] if found.budget else []
    return Table(
        id=ID,
        title=_TITLE(name=title(state, found), noun=found.reported, today=found.today),
        head=[column.title for column in shown],
        rows=[cells(row) for row in rows],
        note=" ".join([*marked, words.OVERLAP(), words.APART()]),
        data=lambda: together.frame(found.model_copy(update={"rows": in_order(state, found)}), state.public_base),
    )


def in_order(state: State, found: Districts) -> list[District]:
    """Rows that have no such figure come last."""
    column = next((one for one in columns(found) if one.name == state[SORT].removeprefix("-")), None)
    if not column:
        return list(found.rows)
    known = [(value, row) for row in found.rows if (value := column.value(row)) is not None]
    ordered = sorted(known, key=lambda pair: pair[0], reverse=state[SORT].startswith("-"))
    return [*(row for _, row in ordered), *(row for row in found.rows if column.value(row) is None)]


def columns(found: Districts) -> list[Column]:
    """Counts of reports are sorted for each head, as the districts differ in size."""
    shown = [
        Column("region", _DISTRICT(), _district, lambda row: folded(row.region), is_largest_first=False),
        Column("last_week", _LAST_WEEK(), _last_week, lambda row: _rate(row, row.last_week)),
        Column("growing", _CHANCE(), lambda row: _chance(row.growing), lambda row: row.growing),
        Column("next_4_weeks", _AHEAD(), _ahead, lambda row: _rate(row, row.to_come.value if row.to_come else None)),
    ]
    if found.has_campaigns:
        title = _AVERTED(noun=formatting.noun(found.averted), end=found.end)
        shown.append(Column("averted", title, _averted, lambda row: row.offer.averted if row.offer else None))
    if any(_cost(row) for row in found.rows):
        each = _EACH(thing=formatting.singular(found.averted))
        shown.append(Column("cost", _COST(), lambda row: _spent(row, found), _cost, is_largest_first=False))
        shown.append(Column("cost_per_averted", each, _for_each, _cost_for_each, is_largest_first=False))
    elif found.has_options:
        shown.append(Column("cost", _OPTION(), lambda row: verbatim(_option(row)), _option, is_largest_first=False))
    if found.budget:
        shown.append(Column("chance_chosen", _PICKED(), _picked, lambda row: row.chance_chosen))
    return shown


def _with_small_print(figure: str, *more: str) -> Text:
    return [(figure, ""), *((text, "same") for text in more if text)]


def _district(row: District) -> Text:
    people = formatting.counted(formatting.people(row.population), "people") if row.population else ""
    return _with_small_print(row.region, people)


def _rate(row: District, count: float | None) -> float | None:
    return 100_000 * count / row.population if count is not None and row.population else None


def _in_100_000(row: District, count: float) -> str:
    return "" if (rate := _rate(row, count)) is None else _RATE(rate=formatting.significant(rate, 2))


def _last_week(row: District) -> Text:
    count = row.last_week
    return "" if count is None else _with_small_print(formatting.people(count, 15), _in_100_000(row, count))


def _chance(share: float | None) -> str:
    """A fit is never as sure as 100% would say."""
    if share is None:
        return ""
    return (
        f">{whole_percent(0.99)}"
        if share > 0.99
        else f"<{whole_percent(0.01)}"
        if share < 0.01
        else whole_percent(share)
    )


def _ahead(row: District) -> Text:
    if not (ahead := row.to_come):
        return ""
    return _with_small_print(answer.with_range(ahead.value, (ahead.low, ahead.high)), _in_100_000(row, ahead.value))


def _averted(row: District) -> Text:
    if not (offer := row.offer):
        return ""
    ends = None if offer.low is None or offer.high is None else (offer.low, offer.high)
    concern = _ON_CONCERN(count=offer.without_concern or 0) if row.depends_on_concern else ""
    return _with_small_print(answer.with_range(offer.averted, ends), concern)


def _cost(row: District) -> float | None:
    return row.offer.cost if row.offer else None


def _option(row: District) -> str:
    return name_of(row.offer.option) if row.offer else ""


def _spent(row: District, found: Districts) -> Text:
    figure = "" if (cost := _cost(row)) is None else formatting.significant(cost)
    return _with_small_print(figure, _option(row) if found.has_options else "")


def _cost_for_each(row: District) -> float | None:
    """None for an effect that rounds to nobody, as its cost for each could be anything."""
    return row.offer.cost_per_averted if row.offer and row.offer.averted > 0.5 else None


def _for_each(row: District) -> str:
    return "" if (cost := _cost_for_each(row)) is None else formatting.rough(cost)


def _picked(row: District) -> Text:
    if row.chance_chosen is None:
        return ""
    return _with_small_print(_YES() if row.chosen else _NO(), whole_percent(row.chance_chosen))
