"""Warnings about a result: a run, a projection, runs by chance, a comparison, a plan or a ranking."""

from epiheed.words.formatting import (
    in_quotes,
    listed,
    noun,
    people,
    signed_percent,
    significant,
    whole,
    whole_percent,
)
from epiheed.words.templates import Plural, Sentence
from epiheed.words.warnings.blanks import (
    day,
    each,
    each_of,
    label,
    labels,
    listable_label,
    lower_label,
    named_label,
    rough,
)

_UNLIKE = {
    "model": Sentence("models"),
    "disease": Sentence("diseases"),
    "setting": Sentence("settings"),
    "population": Sentence("populations"),
    "dates": Sentence("dates"),
    "phases": Sentence("later periods"),
    "initial": Sentence("numbers of people infected, protected or immune at the start"),
}


def _any_of(names: list[str]) -> str:
    return listed(map(named_label, names), "or")


SENTENCES = {
    # The course of a run
    "regrown": Sentence(
        "A wave grows from less than one person: on {when} only {infected} are infected. A real outbreak would have "
        "died out, unless someone brought it in, so do not rely on what follows that date.",
        when=day,
        infected=rough(1),
    ),
    "counted-twice": Sentence(
        "The restarts count people twice. They make {returned} susceptible again, so there are {infections} infections "
        "among {population} people. Run the setting without its restarts.",
        returned=people,
        infections=people,
        population=people,
    ),
    "peak-after-end": Sentence(
        "The peak in {series} comes after the run's last day, {end}. Choose a later end to see it.",
        series=lower_label,
        end=day,
    ),
    "higher-peak-after-end": Sentence(
        "The peak in {series} comes after the run's last day, {end}. If nothing else changed, it would reach {later} "
        "by {when}, against {within} within the run. Choose a later end to see it.",
        series=lower_label,
        end=day,
        later=people,
        when=day,
        within=people,
    ),
    "put-off": Sentence(
        "Some of the {noun} are only put off until after {end}, unless the campaign or another measure goes on.",
        noun=noun,
        end=day,
    ),
    "put-off-by": Sentence(
        "Some of the {noun} are only put off. The change is {now} by {end}, but would be {later} by {horizon} if "
        "nothing else changed. Choose a later end to count them.",
        noun=noun,
        now=signed_percent,
        end=day,
        later=signed_percent,
        horizon=day,
    ),
    # A projection
    "constant-rates": Sentence(
        "The rates stay as fitted, though real outbreaks turn, so the bands are too narrow for the weeks to come."
    ),
    "beyond-projection": Sentence(
        "Up to {until}, four weeks after the last report, this is a projection. Beyond that it is a scenario, which "
        "cannot foresee a new wave and so often runs low.",
        until=day,
    ),
    "reports-not-drawn": Sentence("The reports cannot be drawn beside the model. {reason}", reason=label),
    # Runs by chance
    "all-alike": Sentence(
        "Every case is taken to be as infectious as any other. Where a few people spread most, as with Ebola and "
        "COVID-19, more outbreaks fade out than this, and those that take off can do so faster."
    ),
    "restart-brings-infected": Sentence(
        "At a restart this setting brings in infected people again, even where the outbreak had faded out."
    ),
    "infected-keep-arriving": Sentence(
        "Infected people keep arriving, so the outbreak can always start again. “Over” means only that nobody is "
        "infected from then until the last day, {end}.",
        end=day,
    ),
    "runs-left-out": Plural(
        "{count} run of {asked} could not be made, as the changes would take a draw out of its allowed range.",
        "{count} runs of {asked} could not be made, as the changes would take a draw out of its allowed range.",
        "count",
        count=whole,
        asked=whole,
    ),
    "undecided": Sentence(
        "On the last day, {end}, the outbreak is still going in {share} of runs without its {noun} having passed "
        "{limit}. It may do so later: choose a later end to see.",
        noun=noun,
        end=day,
        share=whole_percent,
        limit=rough(15),
    ),
    "chance-not-in-briefing": Sentence(
        "Chance was asked for, but its runs are not in this briefing. {reason}", reason=label
    ),
    # A comparison, a table or a map
    "not-like-for-like": Sentence(
        "These scenarios have different {unlike}, so their counts are not like for like.", unlike=each_of(_UNLIKE)
    ),
    "unlike-values": Sentence(
        "The baselines of these scenarios differ in {parameters}, so their counts are not like for like.",
        parameters=labels,
    ),
    "unlike-settings-and-values": Sentence(
        "These scenarios have different {unlike}, and their baselines differ in {parameters}, so their counts are not "
        "like for like.",
        unlike=each_of(_UNLIKE),
        parameters=labels,
    ),
    "options-outlast-run": Plural(
        "{names} runs on after {end}, the last day that is counted, so it has no cost for each case. Choose a later "
        "end.",
        "{names} run on after {end}, the last day that is counted, so they have no cost for each case. Choose a later "
        "end.",
        "names",
        names=each(in_quotes),
        end=day,
    ),
    "series-lacking": Sentence("Not every scenario's model has the series that you chose, so another is shown."),
    "points-without-value": Plural(
        "{count} point has no value, because a parameter is out of its allowed range there, or the model gives none.",
        "{count} points have no value, because a parameter is out of its allowed range there, or the model gives none.",
        "count",
        count=whole,
    ),
    # A lever
    "lever-has-no-effect": Sentence("This lever has no effect on this outcome in this scenario."),
    "steps-have-no-effect": Sentence("In this scenario no outcome depends on {levers}.", levers=labels),
    "idle-with-nobody-infected": Sentence("No effect: nobody is infected."),
    "idle-without-share": Sentence("No effect while the {share} is 0.", share=label),
    "idle-with-vaccination": Sentence("No effect: nobody can give up a vaccination."),
    "idle-without-parameter": Sentence("No effect while {parameter} is 0.", parameter=listable_label),
    "idle-under-changes": Sentence("Dated changes set this on every day."),
    # A plan
    "levers-that-can": Sentence("Another lever can meet this goal on its own: {levers}.", levers=_any_of),
    "levers-that-may": Sentence(
        "Another lever meets this goal in one smooth run, and is worth a try: {levers}.", levers=_any_of
    ),
    "no-lever-can": Sentence("No other measure was found to meet this goal on its own. Try a mix, or an easier goal."),
    "beyond-any-campaign": Sentence(
        "This goal is beyond any real campaign: none meets it alone, even with supplies brought to everybody. Try a "
        "mix of several, an earlier start or an easier goal."
    ),
    "more-is-not-better": Sentence(
        "The goal is met in some stretches of this lever's range and not in others: more is not always better."
    ),
    "earlier-is-not-better": Sentence("Earlier is not always better: a start on {start} misses the goal.", start=day),
    "goal-already-lost": Sentence(
        "The goal is lost before anything can change: by {since} the model has reached {reached}.",
        since=day,
        reached=people,
    ),
    "set-exactly": Sentence(
        "The plan sets {levers} exactly; the draws vary everything else.", levers=each(lower_label)
    ),
    "close-call": Sentence(
        "The goal held in the runs of the search, but not in new ones. It is a close call: ask for more runs."
    ),
    "may-be-luck": Sentence(
        "What this change does is within the sampling error, so it may be luck. Ask for more runs."
    ),
    # A ranking
    "not-monotonic": Sentence(
        "The response to {parameters} is not monotonic: the outcome sometimes rises and sometimes falls. PRCC can "
        "understate such an effect, so look at the scatter or use Sobol indices.",
        parameters=labels,
    ),
    "wide-intervals": Sentence(
        "The intervals are wide, as a few extreme runs hold most of the variation. Use more samples."
    ),
    "samples-rounded": Sentence("Sobol indices need a power of two, so {samples} samples were used.", samples=whole),
    "held-at-zero": Sentence("Held at 0, for want of a range: {names}.", names=each()),
    "some-unlimited": Plural(
        "R_c has no limit in {count} sample, because some infectious people never stop being so. It ranks highest.",
        "R_c has no limit in {count} samples, because some infectious people never stop being so. They rank highest.",
        "count",
        count=whole,
    ),
    "no-variance": Sentence(
        "R_c has no limit in some samples, because some infectious people never stop being so, so it has no variance "
        "to share out. Use PRCC."
    ),
    "always-unlimited": Sentence(
        "In every sample R_c has no limit, because some infectious people never stop being so, so there is nothing to "
        "rank."
    ),
    "always-the-same": Sentence(
        "In every sample the figure for {outcome} is {value}, so there is nothing to rank.",
        outcome=lower_label,
        value=significant,
    ),
    "unlimited-here": Sentence(
        "In this scenario R_c has no limit, because some infectious people never stop being so, so it has no percent "
        "change."
    ),
    "zero-here": Sentence(
        "In this scenario the figure for {outcome} is 0, so it has no percent change.", outcome=lower_label
    ),
}
