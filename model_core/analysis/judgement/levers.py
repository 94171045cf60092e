"""Why a lever can do nothing in a scenario."""

from model_core.analysis.runs import Run
from model_core.model.declaration import PROTECTED_SHARE
from model_core.scenario import timeline
from model_core.scenario.by_phase import phase_of
from model_core.warning import Warning, warning

NO_EFFECT = warning("lever-has-no-effect")
"""For one that is seen to do nothing, where `why_idle` knows no reason."""


def why_idle(run: Run, name: str) -> Warning | None:
    scenario, model = run.scenario, run.model
    is_seeded = any(scenario.initial.get(infected) for infected in model.infected)  # which takes no run to tell
    if not (is_seeded or any(run[infected].any() for infected in model.infected)):
        return warning("idle-with-nobody-infected")
    wears_campaigns_down = name == model.fatigue and any(c.lever not in model.reaching for c in scenario.campaigns)
    for needed in model.levers[name].needs if name in model.levers else ():
        if needed == PROTECTED_SHARE and not (run[PROTECTED_SHARE].any() or wears_campaigns_down):
            if name == model.fatigue and scenario.campaigns and set(scenario.changed) - {name} <= {*model.vaccinating}:
                return warning("idle-with-vaccination")
            return warning("idle-without-share", share=model.words[PROTECTED_SHARE])
        if needed != PROTECTED_SHARE and not any(segment.values[needed] for segment in run.segments):
            return warning("idle-without-parameter", parameter=model.parameters[needed].label)
    setting = [c for c in scenario.changes if c.sets(name) and not phase_of(scenario, c)]
    ahead = [segment for segment in run.segments if segment.start >= scenario.first_day]
    if setting and all(any(timeline.in_force(c, segment.start) for c in setting) for segment in ahead):
        return warning("idle-under-changes")
    return None


def named_if_idle(run: Run, name: str) -> Warning | None:
    """For a place where the lever is not in view."""
    reason = why_idle(run, name)
    return reason and warning("of-lever", lever=run.model.parameters[name].label, warning=reason)
