"""What a campaign averts, in the two sentences that open the answer screen and the memo."""

from epiheed.words import campaigns, effects, formatting
from epiheed.words.options import name_of
from epiheed.words.outcomes import noun_of
from epiheed.words.templates import Sentence, say, say_as
from model_core.analysis.effect import Effect
from model_core.model.declaration import Model
from model_core.model.expressions import Range
from model_core.planning.options import Row
from model_core.scenario.intervention import CURRENT, MIX

_PENDING = "…"
"""In place of a range, while a slider is held."""

_AVERTS = Sentence("{campaign} would avert about {count} ({range}) by {end}.", end=formatting.day)
_ADDS = Sentence("{campaign} would add about {count} ({range}) by {end}.", end=formatting.day)
_TOO_SMALL = Sentence("{campaign} would have an effect too small to tell from nothing by {end}.", end=formatting.day)
_RANGE_ALONE = Sentence("The 95% range is {range} {averted}.")
_NO_CHANGE = Sentence("It changes nothing in the days that are counted.")
_ENDING = Sentence("On this course the outbreak ends with no campaign, though one missed case could start it again.")
_NONE_TO_AVERT = Sentence("Less than one {thing} is to come without it.")
_SHARE = {
    (False, False): Sentence("That is {share} of the {total} to come."),
    (True, False): Sentence("That is {share} of the {total} to come, at {cost} per {thing}."),
    (False, True): Sentence("That is {share} of the {total} to come, after fatigue takes back {lost}."),
    (True, True): Sentence(
        "That is {share} of the {total} to come, at {cost} per {thing}, after fatigue takes back {lost}."
    ),
}
"""By whether there is a cost, and whether fatigue takes any back."""
_ALSO_AVERTS = Sentence("It would also avert about {count} ({range}).")
_ALSO_ADDS = Sentence("It would also add about {count} ({range}).")
_ALSO_TOO_SMALL = Sentence("Its effect on {noun} is too small to tell from nothing.")
_OTHERS_AVERT = Sentence("Apart from that, your sliders and dated changes avert about {count}.")
_OTHERS_ADD = Sentence("Apart from that, your sliders and dated changes add about {count}.")
_BETWEEN = Sentence("({low} to {high})", low=formatting.rough, high=formatting.rough)
_OR_MORE = Sentence("({low} or more)", low=formatting.rough)


def averted(row: Row, *, has_options: bool) -> str:
    """Among options, a row goes by its name. Alone, the scenario's own campaign is described."""
    found, campaign = row.effect, _subject(row, has_options)
    if found.is_too_small:
        return _TOO_SMALL(campaign=campaign, end=found.last)
    sentence = _AVERTS if found.averted > 0 else _ADDS
    return sentence(campaign=campaign, count=_count(row.run.model, found), range=_range(found), end=found.last)


def in_proportion(row: Row, *, is_ending: bool) -> str:
    """Against what is to come, what it costs, and what fatigue takes back."""
    found, noun = row.effect, noun_of(row.run.model, row.effect.outcome)
    total, thing = formatting.about(found.baseline), formatting.singular(noun)
    if found.is_too_small and is_ending:
        return _ENDING()
    if found.baseline <= 0.5:
        return _NONE_TO_AVERT(thing=thing)
    if not found.difference:
        return _NO_CHANGE()
    if found.is_too_small:
        return _RANGE_ALONE(range=_range(found), averted=effects.averted(noun))
    return _SHARE[bool(found.cost_for_each), row.lost_to_fatigue > 0.5](
        share=formatting.percent(found.change or 0),
        total=total,
        cost=cost_for_each(found),
        thing=thing,
        lost=formatting.about(row.lost_to_fatigue),
    )


def also(model: Model, found: Effect) -> str:
    """Of a further outcome, such as deaths."""
    if found.is_too_small:
        return _ALSO_TOO_SMALL(noun=noun_of(model, found.outcome))
    return (_ALSO_AVERTS if found.averted > 0 else _ALSO_ADDS)(count=_count(model, found), range=_range(found))


def of_other_changes(model: Model, found: Effect) -> str:
    """The answer is of the campaign alone, on top of whatever else the scenario changes."""
    if found.is_too_small:
        return ""
    return (_OTHERS_AVERT if found.averted > 0 else _OTHERS_ADD)(count=_count(model, found))


def in_a_cell(found: Effect) -> str:
    return with_range(found.averted, found.ranges.averted if found.ranges else None)


def with_range(count: float, ends: Range | None) -> str:
    """For a table: "24 (3–70)"."""
    if not ends:
        return f"{formatting.about(count)} ({_PENDING})"
    low, high = formatting.range_of_people(*ends)
    ends_shown = effects.between(low, high) if low.startswith(formatting.MINUS) else f"{low}–{high}"
    return f"{formatting.about(count)} ({ends_shown})"


def cost_for_each(found: Effect) -> str:
    """Nothing for an effect that is too small to tell, as its cost for each could be anything."""
    return "" if found.is_too_small or not found.cost_for_each else formatting.rough(found.cost_for_each)


def range_of_cost(found: Effect) -> str:
    """For each one averted. It has no upper end if the campaign may avert nobody."""
    ends = found.ranges and found.ranges.averted
    if not (cost_for_each(found) and found.cost and ends and ends[1] > 0):
        return ""
    fewest, most = ends
    if fewest <= 0.5:
        return _OR_MORE(low=found.cost / most)
    return _BETWEEN(low=found.cost / most, high=found.cost / fewest)


def _subject(row: Row, has_options: bool) -> str:
    if row.name != CURRENT:
        return say("The best mix") if row.name == MIX else formatting.in_quotes(name_of(row.name))
    if has_options:
        return name_of(CURRENT)
    first, *others = row.campaigns
    if others:
        # Translators: the verb that follows also serves one campaign, so this may need to be singular.
        return say_as("as a subject", "These campaigns")
    return formatting.capitalized(campaigns.undated(row.run.scenario, first))


def _count(model: Model, found: Effect) -> str:
    return formatting.counted(formatting.about(abs(found.averted)), noun_of(model, found.outcome))


def _range(found: Effect) -> str:
    """Of what is added, where the sentence says that."""
    if not found.ranges:
        return _PENDING
    is_added = found.averted < 0 and not found.is_too_small
    return effects.people_range(found.ranges.difference if is_added else found.ranges.averted)
