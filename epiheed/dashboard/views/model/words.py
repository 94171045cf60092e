"""The stability of the disease-free state, and the protection that it takes, in words."""

from collections.abc import Sequence

from epiheed.words import formatting
from epiheed.words.templates import Sentence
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
        return "Doubling or halving", "neither"
    label = "Doubling time" if free.growth_rate > 0 else "Halving time"
    if days > _DECADE:
        return label, "over 10 years"
    return label, f"{days:.1f} days" if 1 <= days < 9.95 else formatting.duration(days)


def finding(free: DiseaseFree, when: str) -> str:
    number, time = free.control_number, time_scale(free)[1]
    if _on_the_edge(free):
        course = "a small outbreak neither grows nor shrinks"
    elif not free.growth_rate:
        course = "a small outbreak grows very slowly" if number > 1 else "spread dies out, but some never recover"
    else:
        course = f"a small outbreak {'doubles' if free.growth_rate > 0 else 'halves'} in {time}"
    if free.infected_arrivals:
        course = f"not counting infected arrivals, {course}"
    return f"R_c is {formatting.reproduction_number(number)} {when}: {course}."


def share_needed(free: DiseaseFree) -> str:
    """Protected or, in a model with no protection, immune."""
    if not free.model.protection:
        return _share(free.herd_threshold) if free.herd_threshold else "not needed"
    threshold = free.threshold
    if threshold.share is None:
        return "out of reach" if threshold.with_nobody > 1 else "not needed"
    return _share(threshold.share) if threshold.with_nobody > 1 else f"at most {_share(threshold.share)}"


def _share(share: float) -> str:
    return f"{share:.1%}" if 0.001 <= share <= 0.999 else formatting.percent(share)


def what_it_takes(free: DiseaseFree) -> str:
    model = free.model
    said = [_protection(free)] if model.protection else []
    if model.immune and free.herd_threshold:
        now, needed = _share(free.immune_share), _share(free.herd_threshold)
        said.append(f"With all else as it is, the herd-immunity threshold is {needed}, and {now} are immune.")
    labels = {name: formatting.uncapitalized(s.label.partition(",")[0]) for name, s in model.signals.items()}
    if held := [label for name, label in (labels | {TIME: "the time"}).items() if free.depends_on(name)]:
        said.append(f"R_c holds {formatting.listed(held)} as on campaign day 0; R_t, on Explore, follows the run.")
    return " ".join(said)


def _protection(free: DiseaseFree) -> str:
    threshold, name = free.threshold, free.model.words[PROTECTED_SHARE]
    nobody, everybody = map(formatting.reproduction_number, (threshold.with_nobody, threshold.with_everybody))
    now = f"The {name} is {_share(free.share)}"
    if free.infected_arrivals:
        now = f"While infected people arrive, there is no disease-free state. {now}"
    if threshold.share is None and threshold.with_nobody > 1:
        return f"{now}, and no share brings R_c to 1: even at 100% it is {everybody}."
    if threshold.share is None:
        return f"{now}, and none is needed: even at 0%, R_c is {nobody}."
    if threshold.with_nobody > 1:
        return f"{now}; {_share(threshold.share)} brings R_c to 1."
    return f"{now}. With these values a larger share raises R_c, which passes 1 at {_share(threshold.share)}."


def verdict(free: DiseaseFree) -> tuple[str, str]:
    """The disease-free state in a word, and what that means."""
    if free.infected_arrivals:
        arrivals = formatting.significant(100_000 * free.infected_arrivals)
        return "Impossible", f"Infected people keep arriving: {arrivals} a day per 100,000 inhabitants"
    if _on_the_edge(free):
        return "On the edge", "Each case just replaces itself"
    if free.control_number > 1:
        return "Unstable", "A few cases can start an outbreak"
    if not free.growth_rate:
        return "On the edge", "Nobody leaves one of the infected groups"
    return "Stable", "A few cases die out"


def eigenvalue(value: complex) -> str:
    real = formatting.significant(round(value.real, 12), 4)
    if abs(value.imag) < 1e-7:  # a repeated real root can split by the square root of the rounding error
        return real
    return f"{real} {'+' if value.imag > 0 else formatting.MINUS} {formatting.significant(abs(value.imag), 4)}i"


def assumptions(model: Model) -> dict[str, Sequence[str]]:
    """What a reader must know of the model, under its headings."""
    lists = {"What the model assumes": model.assumptions, "Its limits": model.limits}
    return {title: points for title, points in lists.items() if points}
