"""Why a scenario cannot be run, or cannot be edited as was asked."""

from functools import partial

from epiheed.words.formatting import day, general, listed, quoted, significant, whole
from epiheed.words.parameters import listed_titles, parameter_title
from epiheed.words.templates import Sentence, translated

as_given = partial(significant, digits=10)
_as_rounded = partial(significant, digits=13)


SENTENCES = {
    "end-before-start": Sentence("The end ({end}) must be after the start ({start})."),
    "too-long": Sentence("The run is {days} days long; the limit is {most}.", days=whole, most=whole),
    "today-outside": Sentence(
        "Today ({today}) must be within the run: on or after its start ({start}), and before its end ({end}). Change "
        "those first."
    ),
    "phases-out-of-order": Sentence("Phases must be in order of date, but {later} follows {earlier}."),
    "change-ends-first": Sentence("Change {change} ends ({end}) before it starts ({start})."),
    "no-fit": Sentence("looking_back and expected belong to a fit, and there is none."),
    "fit-lacks-output": Sentence(
        "The fit is to {output}, which is not an output of this model. Its outputs are {known}.",
        output=quoted,
        known=listed,
    ),
    "steps-out-of-order": Sentence(
        "fit.walk.steps must begin with {name}. Put its entries back in the order in which they were saved."
    ),
    "immune-no-share": Sentence(
        "The immune share is {share}; it must be between 0 and 1, like 0.8 for 80%.", share=as_given
    ),
    "immune-have-no-place": Sentence(
        "This model has no one compartment for the immune. Give their numbers under initial."
    ),
    "immune-twice": Sentence("immune and initial.{name} both say how many are immune. Keep one."),
    "population": Sentence(
        "The population is {population}; it must be between {low} and {high}.", population=as_given, high=whole
    ),
    "at-the-start": Sentence("at the start"),
    "in-a-restart": Sentence("in the restart of {day}"),
    "a-compartment": Sentence("a compartment of the {model} model"),
    "count-below-zero": Sentence("{name} is {count} {when}; that cannot be below 0.", count=as_given),
    "count-too-large": Sentence("{name} is {count} {when}; that is far too many.", count=as_given),
    "more-than-population": Sentence(
        "There are {count} people in {names} {when}, more than the population of {population}.",
        count=as_given,
        names=listed,
        population=as_given,
    ),
    "not-the-rest": Sentence(
        "{name} is {count} {when}, but it takes the rest of the population, which is {rest}. Leave it out.",
        count=as_given,
        rest=as_given,
    ),
    "a-parameter": Sentence("a parameter of the {model} model"),
    "factor-below-zero": Sentence(
        "{parameter} is scaled by {factor}; a factor cannot be below 0.", parameter=parameter_title, factor=as_given
    ),
    "out-of-range": Sentence(
        "{parameter} is {value}; it must be between {low} and {high}.",
        parameter=parameter_title,
        value=as_given,
        low=general,
        high=general,
    ),
    "reach-is-for": Sentence(
        "{parameter} is no rate that acts on the susceptible. Reach is for {names}; use set for this.",
        parameter=parameter_title,
        names=listed,
    ),
    "no-reach": Sentence(
        "{parameter} is no rate that acts on the susceptible. It has no reach; use set for this.",
        parameter=parameter_title,
    ),
    "reach-no-share": Sentence(
        "Change {change} reaches {share}; it must be a share below 1, like 0.2 for 20%.", share=as_given
    ),
    "reach-without-end": Sentence("Change {change} reaches a share of people by its end, so it needs an end."),
    "with-option": Sentence("With {name}: {problem}", name=quoted),
    "after-scaling": Sentence("after scaling by {factors}", factors=lambda factors: listed(map(as_given, factors))),
    "with-reach": Sentence("with the reach added"),
    "with-campaigns": Sentence("with the campaigns added"),
    "combined": Sentence(
        "{parameter} is {value} {cause}; it must be between {low} and {high}.",
        parameter=parameter_title,
        value=_as_rounded,
        low=general,
        high=general,
    ),
    "combined-from": Sentence(
        "{parameter} is {value} from {start} {cause}; it must be between {low} and {high}.",
        parameter=parameter_title,
        value=_as_rounded,
        start=day,
        low=general,
        high=general,
    ),
    "shares-above-one": Sentence(
        "{parameters} add up to {total}; together they can be 1 at most.", parameters=listed_titles, total=as_given
    ),
    "shares-above-one-from": Sentence(
        "{parameters} add up to {total} from {start}; together they can be 1 at most.",
        parameters=listed_titles,
        total=as_given,
        start=day,
    ),
    "a-model": Sentence("a model"),
    "a-preset": Sentence("a preset"),
    "no-change": Sentence("There is no change {change}."),
    "change-off-calendar": Sentence("Starting on {start} would move the change's end off the calendar."),
    "a-severity": Sentence("a severity of this setting"),
    "off-calendar": Sentence("Starting on {start} would move {day} off the calendar."),
    "too-many-phases": Sentence(
        "As a baseline these changes would need {count} phases; the limit is {most}.", count=significant
    ),
    "no-target": Sentence("{given} is not a parameter. Write NAME, scale.NAME or NAME@PHASE.", given=quoted),
    "a-compartment-to-set": Sentence("a compartment that can be set"),
    "initial-with-phase": Sentence("{given} names a phase, but the initial state has none.", given=quoted),
    "differs-between-phases": Sentence(
        "{parameter} differs between phases, so it has no one value. Use scale.{name} for a factor on it, or "
        "{name}@{phase} for its value in phase {phase}.",
        parameter=parameter_title,
    ),
    "same-target": Sentence("{first} and {second} change the same thing. Choose two different ones."),
    "share-follows": Sentence(
        "The {share} on {start} follows from the days before it, so it cannot be set. That takes the start of the run "
        "or a restart, and one after any today.",
        share=translated,
        start=day,
    ),
    "only-one-phase": Sentence("There is no phase {given}; this run has only phase 1.", given=quoted),
    "no-phase": Sentence("There is no phase {given}; this run has phases 1 to {last}.", given=quoted),
    "phase-is-over": Sentence("Phase {phase} is over by today ({today}). The next day is in phase {first}."),
    "no-such-lever": Sentence("This model has no such lever."),
    "does-not-reach": Sentence("{parameter} does not reach a share of people. {advice}", parameter=parameter_title),
}
