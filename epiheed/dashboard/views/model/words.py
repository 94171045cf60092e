"""The stability of the disease-free state, and the protection that it takes, in words."""

from collections.abc import Sequence

from epiheed.words import formatting
from epiheed.words.templates import Sentence, say, translated
from model_core.analysis.stability import DiseaseFree
from model_core.model.declaration import PROTECTED_SHARE, TIME, Model

NO_NUMBER = Sentence("R_c cannot be given for this model as it is written.")
_AT_ONE = 0.0005
"""Nearer to 1 than this, R_c is printed as 1.00, and a doubling time would be false precision."""
_DECADE = 3652.5


def _on_the_edge(free: DiseaseFree) -> bool:
    return abs(free.control_number - 1) < _AT_ONE


def time_scale(free: DiseaseFree) -> tuple[str, str]:
    """A label and a value, such as "Doubling time" and "2.4 days"."""
    days = free.doubling_or_halving_time
    if _on_the_edge(free) or not free.growth_rate:
        return say("Doubling or halving"), say("neither")
    label = say("Doubling time") if free.growth_rate > 0 else say("Halving time")
    if days > _DECADE:
        return label, say("over 10 years")
    return label, formatting.counted(formatting.fixed(days, 1), "days") if 1 <= days < 9.95 else formatting.duration(
        days
    )


def finding(free: DiseaseFree, when: str) -> str:
    number, time = free.control_number, time_scale(free)[1]
    if _on_the_edge(free):
        course = say("a small outbreak neither grows nor shrinks")
    elif free.growth_rate > 0:
        course = say("a small outbreak doubles in {time}", time=time)
    elif free.growth_rate:
        course = say("a small outbreak halves in {time}", time=time)
    elif number > 1:
        course = say("a small outbreak grows very slowly")
    else:
        course = say("spread dies out, but some never recover")
    values = {"number": formatting.reproduction_number(number), "when": when, "course": course}
    if free.infected_arrivals:
        return say("R_c is {number} {when}: not counting infected arrivals, {course}.", **values)
    return say("R_c is {number} {when}: {course}.", **values)


def share_needed(free: DiseaseFree) -> str:
    """Protected or, in a model with no protection, immune."""
    if not free.model.protection:
        return _share(free.herd_threshold) if free.herd_threshold else say("not needed")
    threshold = free.threshold
    if threshold.share is None:
        return say("out of reach") if threshold.with_nobody > 1 else say("not needed")
    share = _share(threshold.share)
    return share if threshold.with_nobody > 1 else say("at most {share}", share=share)


def _share(share: float) -> str:
    if 0.001 <= share <= 0.999:
        return formatting.with_percent_sign(formatting.fixed(100 * share, 1))
    return formatting.percent(share)


def what_it_takes(free: DiseaseFree) -> str:
    model = free.model
    said = [_protection(free)] if model.protection else []
    if said and free.infected_arrivals:
        said.insert(0, say("While infected people arrive, there is no disease-free state."))
    if model.immune and free.herd_threshold:
        now, needed = _share(free.immune_share), _share(free.herd_threshold)
        said.append(
            say(
                "With all else as it is, the herd-immunity threshold is {needed}, and {now} are immune.",
                needed=needed,
                now=now,
            )
        )
    labels = {
        name: formatting.uncapitalized(translated(s.label).partition(",")[0]) for name, s in model.signals.items()
    }
    if held := [label for name, label in (labels | {TIME: say("the time")}).items() if free.depends_on(name)]:
        said.append(
            say(
                "R_c holds {held} as on campaign day 0; R_t, on Explore, follows the run.", held=formatting.listed(held)
            )
        )
    return " ".join(said)


def _protection(free: DiseaseFree) -> str:
    threshold = free.threshold
    nobody, everybody = map(formatting.reproduction_number, (threshold.with_nobody, threshold.with_everybody))
    now = {"share": translated(free.model.words[PROTECTED_SHARE]), "now": _share(free.share)}
    if threshold.share is None and threshold.with_nobody > 1:
        return say(
            "The {share} is {now}, and no share brings R_c to 1: even at 100% it is {number}.", number=everybody, **now
        )
    if threshold.share is None:
        return say("The {share} is {now}, and none is needed: even at 0%, R_c is {number}.", number=nobody, **now)
    now["needed"] = _share(threshold.share)
    if threshold.with_nobody > 1:
        return say("The {share} is {now}; {needed} brings R_c to 1.", **now)
    return say("The {share} is {now}. With these values a larger share raises R_c, which passes 1 at {needed}.", **now)


def verdict(free: DiseaseFree) -> tuple[str, str]:
    """The disease-free state in a word, and what that means."""
    if free.infected_arrivals:
        arrivals = formatting.significant(100_000 * free.infected_arrivals)
        return say("Impossible"), say(
            "Infected people keep arriving: {count} a day per 100,000 inhabitants", count=arrivals
        )
    if _on_the_edge(free):
        return say("On the edge"), say("Each case just replaces itself")
    if free.control_number > 1:
        return say("Unstable"), say("A few cases can start an outbreak")
    if not free.growth_rate:
        return say("On the edge"), say("Nobody leaves one of the infected groups")
    return say("Stable"), say("A few cases die out")


def eigenvalue(value: complex) -> str:
    real = formatting.significant(round(value.real, 12), 4)
    if abs(value.imag) < 1e-7:  # a repeated real root can split by the square root of the rounding error
        return real
    return f"{real} {'+' if value.imag > 0 else formatting.MINUS} {formatting.significant(abs(value.imag), 4)}i"


def assumptions(model: Model) -> dict[str, Sequence[str]]:
    """What a reader must know of the model, under its headings."""
    lists = {say("What the model assumes"): model.assumptions, say("Its limits"): model.limits}
    return {title: list(map(translated, points)) for title, points in lists.items() if points}
