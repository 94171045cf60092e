"""Warnings about a scenario before it is run: whose rates it has, its fit, and its changes."""

from epiheed.words.campaigns import CONTACTING
from epiheed.words.formatting import duration, percent, significant
from epiheed.words.templates import Plural, Sentence
from epiheed.words.warnings.blanks import day, each, each_of, label, labels, listable_label, nouns, span

_KEPT = {
    "name": Sentence("name"),
    "pace": Sentence("rates of spread"),
    "deaths": Sentence("death rates"),
    "restarts": Sentence("restarts"),
}

SENTENCES = {
    "edited-model": Sentence(
        "This model has been edited, and nobody has checked it. Its results are not those of any paper."
    ),
    "limit-of-preset": Sentence("{text}", text=label),
    "elsewhere": Sentence(
        "This setting has its own population or dates, but still the {kept} of {place}. For another place, start from "
        "a disease and fit its own reports.",
        place=label,
        kept=each_of(_KEPT),
    ),
    "not-fitted": Sentence(
        "No reports were fitted, so the disease spreads at its full pace and nobody takes more care as cases rise. "
        "That is a worst case, and any range around it is far too narrow. Fit a few weeks of reports if you can."
    ),
    "other-reports-loaded": Sentence(
        "This answer is out of date: your reports have changed. Press “Show the answer” on My outbreak, or fit again."
    ),
    "form-changed": Sentence(
        "This answer is out of date: you have changed My outbreak since. Press “Show the answer” there."
    ),
    # Its fit
    "reports-after-today": Sentence(
        "The reports run to {last}, but those after {today} were not used, as that was given as today. To use them, "
        "clear “Today is” on My outbreak.",
        last=day,
        today=day,
    ),
    "changed-since-fit": Sentence(
        "The setting has changed since it was fitted, so it may no longer match the reports, and ranges no longer "
        "come from the fit. Fit it again."
    ),
    "old-reports": Sentence(
        "The last fitted report is from {last}, {age} before today. What happened since is only the model's guess: "
        "fit newer reports if you have them.",
        last=day,
        age=duration,
    ),
    "later-reports": Sentence(
        "Today is before the last fitted report ({last}), so the days after it already follow what was reported. To "
        "see what could have been known then, fit again with this today.",
        last=day,
    ),
    "fitted-together": Sentence(
        "The fit's concern and its basic reproduction number hold only together: that number is several times the real "
        "one, and concern takes the rest away. To change either alone gives a jump that means nothing. Put it back, or "
        "multiply the basic reproduction number instead."
    ),
    "fit-without-warnings": Sentence(
        "This link holds a fit, but not its warnings. Fit the reports again to see whether it can be relied on."
    ),
    # Its deaths
    "fitted-to-deaths-only": Sentence(
        "This scenario was fitted to deaths only. Its other counts are worked back from death rates that were not "
        "fitted, and may be far off. To mend that, fit reported cases as well."
    ),
    "deaths-not-fitted": Sentence(
        "This scenario was fitted to {nouns} only. Its deaths follow from death rates that were not fitted, and may be "
        "far off. To mend that, fit reported deaths as well.",
        nouns=nouns,
    ),
    "deaths-as-in-preset": Sentence(
        "This scenario was fitted to {nouns} only. Its deaths follow from the death rates of {whose}, and may be far "
        "off. To mend that, fit reported deaths as well.",
        whose=label,
        nouns=nouns,
    ),
    "deaths-of-another-place": Sentence(
        "The deaths are at the rates of {whose}, and may be far off for your place. Choose its age profile, or fit its "
        "reported deaths.",
        whose=label,
    ),
    # Its intervention
    "before-today": Plural(
        "This is a “what if we had”: change {changes} starts on or before today ({today}), and so days that have "
        "already happened come out differently. Move a change after today, or, if it really happened, make it part of "
        "the setting.",
        "This is a “what if we had”: changes {changes} start on or before today ({today}), and so days that have "
        "already happened come out differently. Move a change after today, or, if it really happened, make it part of "
        "the setting.",
        "changes",
        changes=each(),
        today=day,
    ),
    "before-last-report": Sentence(
        "This is a “what if we had”: the changes act from {first}, though the reports run to {last}. To leave the past "
        "alone, make that today.",
        first=day,
        last=day,
    ),
    "idle-once-over": Sentence(
        "It ended on {end}, so whatever it did is in the reports, and it averts no more.", end=day
    ),
    "idle-outside-run": Sentence("No effect: it is outside the run, {run}.", run=span),
    "idle-until-protected": Sentence(
        "Its first doses protect from {first}, after the last day that is counted ({end}). Choose a later end.",
        first=day,
        end=day,
    ),
    "idle-with-all-vaccinated": Sentence("No effect: everybody is vaccinated already."),
    "idle-with-all-doing-it": Sentence("No effect: everybody does this already."),
    "campaigns-have-no-effect": Sentence(
        "No effect: in this setting, what people are asked to do changes no infections in the days that are counted."
    ),
    "judged-by-other-outcome": Sentence(
        "A campaign here aims at another outcome than the one that is compared. To see what it does, give the outcome "
        "{outcome}."
    ),
    "reach-as-audience": Sentence(
        "Change {change} has {share} of people change for all their contacts. By the trials, that takes {contacting}.",
        share=percent,
        contacting=lambda given: CONTACTING[given["channel"]](audience=given["audience"]),
    ),
    "reach-beyond-trials": Sentence(
        "Change {change} has {share} of people change for all their contacts. No trial has moved so many: bringing "
        "supplies to everybody comes to {most}. For what a real campaign would do, add one in its place.",
        share=percent,
        most=percent,
    ),
    "factor-on-zero": Plural(
        "The factor on {levers} has no effect, as that is 0, and so is any multiple of it. Set a value instead.",
        "The factors on {levers} have no effect, as those are 0, and so is any multiple of them. Set values instead.",
        "levers",
        levers=labels,
    ),
    "change-multiplies-zero": Plural(
        "Change {change} multiplies {levers}, which is 0 when it starts. Set a value instead.",
        "Change {change} multiplies {levers}, which are 0 when it starts. Set values instead.",
        "levers",
        levers=labels,
    ),
    "change-outside-run": Sentence("Change {change} has no effect: it is outside the run, {run}.", run=span),
    "reach-before-run": Sentence(
        "Change {change} begins before the run does, so those whom it reached by {start} are not counted. Start it "
        "later, or the run earlier.",
        start=day,
    ),
    "change-on-first-date": Sentence(
        "Change {change} ends on {start}, when the run has only its starting state, so what it sets or multiplies has "
        "no effect. Give it a later end.",
        start=day,
    ),
    "overlap-of-values": Sentence(
        "Changes {first} and {second} both act on {lever}. Where they overlap, the value of change {second} wins.",
        lever=listable_label,
    ),
    "overlap-of-factors": Sentence(
        "Changes {first} and {second} both act on {lever}. Where they overlap, together they multiply it by {product}.",
        lever=listable_label,
        product=significant,
    ),
    "overlap-of-value-and-factor": Sentence(
        "Changes {first} and {second} both act on {lever}. Where they overlap, the factor applies to the value that is "
        "set.",
        lever=listable_label,
    ),
    "overlap-with-reach": Sentence(
        "Changes {first} and {second} both act on {lever}. Where they overlap, a reach is added to the rate, and any "
        "factor applies to the sum.",
        lever=listable_label,
    ),
    "restart-wipes-changes": Sentence(
        "The restart on {restart} wipes out what earlier changes did to the numbers infected and protected; only the "
        "running totals keep it.",
        restart=day,
    ),
}
