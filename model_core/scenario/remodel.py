"""Gives a scenario an edited model, and keeps as much of the rest as still fits it."""

from collections.abc import Mapping

from model_core.facts import Fact
from model_core.library.models import MODELS, is_own
from model_core.library.presets import PRESETS, Preset
from model_core.model.declaration import Model
from model_core.scenario.checked import Scenario
from model_core.scenario.edits import each_campaign, intervention, setting_alone
from model_core.scenario.intervention import Campaign, Change, Reach, with_parts
from model_core.scenario.model_files import as_entry
from model_core.scenario.schema import Phase


def with_model(scenario: Scenario, model: Model, setting: Mapping[str, object]) -> tuple[Scenario, list[Fact]]:
    """The new scenario, and what had to give way. `setting` are entries to lay over it."""
    had_fit = bool(scenario.fit)
    if scenario.walk and not scenario.walk.names <= model.parameters.keys():  # what is left of its values means nothing
        scenario = setting_alone(scenario).replace(today=scenario.today, **intervention(scenario))
    remains = _Remains(scenario, model)
    entries: dict[str, object] = {
        "model": as_entry(model),
        "immune": scenario.immune if model.holds_the_immune else None,
        "initial": remains.initial(),
        "parameters": remains.parameters(),
        "phases": list(filter(None, map(remains.phase, scenario.phases))),
        "set": remains.known(scenario.values),
        "scale": remains.known(scenario.factors),
        "changes": list(filter(None, map(remains.change, scenario.changes))),
        **each_campaign(scenario, remains.campaign),
    }
    notes = remains.notes()
    if had_fit and not scenario.walk and (notes or not scenario.fit):
        entries["fit"], notes = None, [*notes, Fact("remodel.fit-lost")]
    if scenario.preset:
        preset = PRESETS[scenario.preset]
        stays, cautions = _suits(preset, model), list(filter(None, (preset.caution, preset.misses)))
        entries["preset"] = preset.id if stays else None
        if scenario.name in ("", preset.name):
            entries["name"] = preset.name if stays and model.title == MODELS[preset.model].title else ""
        if cautions and not stays:
            notes.append(Fact("remodel.preset-lost", name=preset.name, cautions=cautions))
    edited = scenario.replace(**entries | dict(setting))
    # An older fit's digest holds the labels too.
    if (fit := scenario.valid_fit) and edited.fit and not setting and model.equations == scenario.declaration.equations:
        edited = edited.replace(fit=fit.model_copy(update={"setting": edited.history(fit.last)}))
    return edited, notes


def _suits(preset: Preset, model: Model) -> bool:
    """A scenario keeps its preset, and so that one's cautions, unless the preset would bring back what has no place."""
    has_a_place = preset.scenario.get("parameters", {}).keys() <= model.parameters.keys()
    is_akin = is_own(model) or model.name == preset.model
    return has_a_place and is_akin and ("immune" not in preset.scenario or bool(model.holds_the_immune))


class _Remains:
    """Each method returns what is left of one part of the scenario, and remembers what was not."""

    def __init__(self, scenario: Scenario, model: Model) -> None:
        self._scenario, self._model = scenario, model
        before = scenario.declaration.defaults
        self._redefined = {name for name, default in model.defaults.items() if before.get(name, default) != default}
        self._dropped: dict[str, Fact] = {}
        """Each under a key by which it is told once."""
        self._replaced: list[str] = []
        self._others: list[Fact] = []

    def notes(self) -> list[Fact]:
        dropped, replaced = list(self._dropped.values()), list(dict.fromkeys(self._replaced))
        notes = [Fact("remodel.dropped", parts=dropped)] if dropped else []
        notes += [Fact("remodel.replaced", names=replaced)] if replaced else []
        return [*notes, *self._others]

    def known(self, numbers: Mapping[str, float]) -> dict[str, float]:
        for name in (name for name in numbers if name not in self._model.parameters):
            self._dropped.setdefault(name, Fact("remodel.value", name=name, value=numbers[name]))
        return {name: number for name, number in numbers.items() if name in self._model.parameters}

    def of_setting(self, values: Mapping[str, float]) -> dict[str, float]:
        """Whoever changes a default wants to see it act, and the setting's own value would hide it."""
        self._replaced += [name for name in values if name in self._redefined]
        return {name: value for name, value in self.known(values).items() if name not in self._redefined}

    def parameters(self) -> dict[str, float]:
        """A new default is written in, for otherwise the preset's value would return."""
        given = self._scenario.parameters
        return self.of_setting(given) | {n: self._model.defaults[n] for n in given if n in self._redefined}

    def initial(self) -> dict[str, float]:
        """If the immune now have several compartments, they stay in the one that they had."""
        scenario, model = self._scenario, self._model
        given = scenario.initial if model.holds_the_immune else scenario.starting
        kept = {name: count for name, count in given.items() if name in model.index and name != model.names[0]}
        lost = [name for name in given if name not in model.index]
        cases = sum(given[name] for name in lost if name in scenario.declaration.infected)
        if cases and not any(kept.get(name) for name in model.infected):
            kept[model.seed] = cases
            lost = [name for name in lost if name not in scenario.declaration.infected]
            self._others.append(Fact("remodel.first-cases-moved", name=model.seed))
        if scenario.immune is not None and not model.holds_the_immune:
            self._others.append(Fact("remodel.immune-counted"))
        self._dropped |= {name: Fact("remodel.initial", count=given[name], name=name) for name in lost}
        return kept

    def phase(self, phase: Phase) -> Phase | None:
        values, restart = self.of_setting(phase.parameters), phase.restart
        if restart and not restart.keys() <= set(self._model.names):
            restart = None
            self._dropped[str(phase.start)] = Fact("remodel.restart", start=phase.start)
        is_emptied = not values and restart is None and (phase.parameters or phase.restart)
        return None if is_emptied else phase.model_copy(update={"parameters": values, "restart": restart})

    def campaign(self, campaign: Campaign) -> Campaign | None:
        if campaign.lever in self._model.campaign_levers:
            return campaign
        self._dropped[f"campaign {campaign.lever}"] = Fact("remodel.campaign", lever=campaign.lever)
        return None

    def change(self, change: Change) -> Change | None:
        kept = []
        for part in change.parts:
            if not self.known({part.name: part.number}):
                continue
            if isinstance(part, Reach) and part.name not in self._model.reaching:
                self._dropped[part.name] = Fact("remodel.reach", name=part.name)
            else:
                kept.append(part)
        return with_parts(change, kept) if kept or not change.parts else None
