"""What the ready-made comparisons and their scenarios are called."""

from epiheed.words.templates import Sentence
from model_core.analysis.comparisons import READY_SETTING
from model_core.scenario import Scenario

TITLES = {
    "whom-to-target": Sentence("Whom to target"),
    "masks-or-sensitization": Sentence("Masks, sensitization or both"),
}
ABOUT = {
    "whom-to-target": Sentence("Rivers State, with the sensitization of the susceptible and one other group doubled."),
    "masks-or-sensitization": Sentence(
        "Rivers State, with half of people in masks, or sensitization that halves risk, or both."
    ),
}
HORIZON = Sentence("The paper gives no last day, so day 200 is assumed.")
_NAMES = {
    name.text: name
    for name in (
        Sentence("As fitted"),
        Sentence("Susceptible and exposed"),
        Sentence("Susceptible and without symptoms"),
        Sentence("Susceptible and with symptoms"),
        Sentence("Everyone"),
        Sentence("Neither"),
        Sentence("Masks alone"),
        Sentence("Sensitization alone"),
        Sentence("Both"),
    )
}


def ready_name(scenario: Scenario) -> str:
    """Nothing unless it has a ready-made name, which links and files hold in English."""
    return str(_NAMES.get(scenario.name, "")) if scenario.preset == READY_SETTING else ""
