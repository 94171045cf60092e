"""Why a goal, a plan's request or a budget is refused, and how far a search has got."""

from epiheed.words.formatting import day, in_box, listed, percent, quoted, whole
from epiheed.words.templates import Plural, Sentence

SENTENCES = {
    # Goals
    "no-goal": Sentence(
        '{given} is not a goal. Write one outcome and its limit, like "cumulative_deaths<=50000". '
        "In a shell, keep the quotes.",
        given=quoted,
    ),
    "no-upper-limit": Sentence("A goal is an upper limit, so it takes <= or <, not {sign}.", sign=quoted),
    "no-limit": Sentence("The goal has no number after {sign}."),
    "limit-out-of-range": Sentence("The goal's number is {given}; it must be between 0 and 10¹⁵.", given=quoted),
    "takes-no-bed-share": Sentence("A share who need a bed goes with a goal on {wanted}, not {given}."),
    # Shares and amounts
    "share-out-of-range": Sentence("It is {share}; it must be above 0 and at most 1, like 0.9 or 90%.", share=in_box),
    "named-share-out-of-range": Sentence(
        "{what} is {share}; it must be above 0 and at most 1, like 0.9 or 90%.", share=in_box
    ),
    "bed-share": Sentence("The share who need a bed"),
    "share-of-draws": Sentence("The share of draws"),
    "amount-out-of-range": Sentence("It is {amount}; it must be above 0, from 10⁻⁹ to 10¹⁵.", amount=in_box),
    "named-amount-out-of-range": Sentence("{what} is {amount}; it must be above 0, from 10⁻⁹ to 10¹⁵.", amount=in_box),
    "step-of": Sentence("The step of {lever}"),
    "cost-of": Sentence("The cost of {lever}"),
    "budget": Sentence("The budget"),
    # The parts of a request
    "number-of-levers": Sentence("A plan takes 1 to {most} levers, not {count}."),
    "takes-one-lever": Sentence("This question takes one lever. For a mix of several, give each a cost for a step."),
    "needs-costs": Sentence("The cheapest mix needs a cost for each lever."),
    "takes-no-costs": Sentence("Only the cheapest mix takes costs."),
    "needs-size": Sentence("The latest start needs the size of the change: the lever's new value, or its factor."),
    "takes-no-size": Sentence("A size belongs to the question of the latest start."),
    "takes-no-days": Sentence(
        "A number of days belongs to an audience or a reach, or to the question of the latest start."
    ),
    "number-of-days": Sentence("A change can last 1 to {most} days, not {days}.", most=whole, days=whole),
    "draws-and-share": Sentence("Draws and the share of them in which the goal must hold go together. Give both."),
    # Goals by chance
    "runs-and-risk": Sentence("Runs by chance and the risk of missing the goal go together. Give both."),
    "share-or-risk": Sentence("Give either a share of draws or a risk. Runs by chance can have draws too."),
    "risk-of-r-c": Sentence("Luck plays no part in R_c. For a risk, choose a goal on a count of people."),
    "risk-out-of-range": Sentence("The risk is {risk}; it must be above 0 and below 1, like 0.1 or 10%.", risk=in_box),
    "too-few-runs": Plural(
        "{runs} run is too few to show that a chance is under {risk}. Ask for more runs, or accept a larger chance.",
        "{runs} runs are too few to show that a chance is under {risk}. Ask for more runs, or accept a larger chance.",
        "runs",
        runs=whole,
        risk=percent,
    ),
    "too-many-events": Sentence(
        "This search has too many events to simulate by chance. Ask for fewer runs, fewer levers or an earlier end. "
        "If many people are infected already, luck matters little, and one run will do."
    ),
    # Levers
    "no-lever": Sentence("{name} is part of the starting state, not a lever. Choose a parameter.", name=quoted),
    "no-channel": Sentence("{name} names no channel. Write it like audience.psi.visits.", name=quoted),
    "fault-of-lever": Sentence("The lever {name}: {fault}", name=quoted),
    "starts-in-the-past": Sentence(
        "A plan cannot start on {since}, since today is {today}. "
        "Start it later; or, to ask “what if we had”, choose an earlier today.",
        since=day,
        today=day,
    ),
    "starts-after-period": Sentence(
        "Period {period} ends on {end}, so a change from {since} can do nothing. "
        "Start it sooner, or choose a later end.",
        end=day,
        since=day,
    ),
    "starts-after-run": Sentence(
        "The run ends on {end}, so a change from {since} can do nothing. Start it sooner, or choose a later end.",
        end=day,
        since=day,
    ),
    # Options and budgets
    "nothing-to-compare": Sentence(
        "This scenario has no campaigns and no options, so there is nothing to compare. Add some."
    ),
    "unpriced": Sentence(
        "A budget needs a cost for every campaign. Give one in {options}.",
        options=lambda names: listed(map(quoted, names)),
    ),
    "option-with-budget": Sentence("With this budget, {name}", name=quoted),
    # Progress
    "runs": Plural("{runs} run", "{runs} runs", "runs", runs=whole),
}
