"""The scenario as SBML, under the name and with the warnings that it has on the pages."""

from epiheed.words import sentences
from model_core.analysis.judgement import setting
from model_core.scenario import Scenario
from model_core.scenario.sbml import as_sbml


def sbml_file(scenario: Scenario) -> bytes:
    notes = ["Written by epiheed. A scenario, not a forecast.", sentences.origin(scenario), *warnings(scenario)]
    return as_sbml(scenario, sentences.name_of(scenario), notes)


def warnings(scenario: Scenario) -> list[str]:
    return setting.warnings(scenario, scenario.declaration.key_figures)
