"""Why a document is no model."""

from epiheed.words.formatting import general, quoted, whole
from epiheed.words.templates import Sentence

SENTENCES = {
    "a-model": Sentence("a model"),
    "flow": Sentence("Flow {number}"),
    "odd-entries": Sentence("A model's entries may hold only text, numbers, lists, and names with values."),
    "too-long": Sentence("The model is {length} characters long; the limit is {most}.", length=whole, most=whole),
    "scenario-does-not-suit": Sentence(
        "The scenario does not suit this model. {problem} Change it in the panel first."
    ),
    # Names
    "not-a-name": Sentence("{text} cannot be a name. Use up to 40 letters, digits and _, a letter first.", text=quoted),
    "name-twice": Sentence("{name} is the name of two things. Rename one."),
    "name-taken": Sentence("{name} is a name that epiheed uses itself. Choose another."),
    "undeclared": Sentence("{where}: {problem} If it is new, add {name} = {{ default = … }} under [parameters]."),
    "a-known-name": Sentence("a parameter, a compartment, a signal or an earlier term"),
    "a-parameter": Sentence("a parameter"),
    "its-parameter": Sentence("a parameter of the {model} model"),
    "a-parameter-or-signal": Sentence("a parameter or a signal"),
    "a-signal": Sentence("a signal"),
    "a-compartment": Sentence("a compartment"),
    "an-infected-compartment": Sentence("an infected compartment"),
    "a-count": Sentence("counted by any flow"),
    "a-word": Sentence("counted by any flow, or otherwise named on the pages"),
    "an-axis": Sentence("an axis"),
    "known": Sentence("known"),
    # Formulas
    "not-a-formula": Sentence('It must be a formula, like "beta * I / N".'),
    "long-formula": Sentence("{formula} is too long. Give its parts names of their own, as terms.", formula=quoted),
    "deep-formula": Sentence("{formula} is nested too deeply; the limit is {most} levels.", formula=quoted),
    "too-few-values": Sentence(
        "In {formula}, {function} needs two values or more, with commas between.", formula=quoted
    ),
    "power-sign": Sentence("In {formula}, write a power with ^.", formula=quoted),
    "formula-ends": Sentence("{formula} ends where it needs {wanted}.", formula=quoted),
    "unexpected": Sentence("{formula} has {found} where it needs {wanted}.", formula=quoted, found=quoted),
    "a-sign": Sentence("a sign such as + or *"),
    "a-closing-bracket": Sentence("a closing bracket"),
    "an-operand": Sentence("a number, a name or a bracket"),
    "a-function": Sentence("a function"),
    "long-in-full": Sentence("{entry} is too long with its terms written out. Write it more simply."),
    "rate-long-in-full": Sentence(
        "The rate of flow {flow} is too long with its terms written out. Write it more simply."
    ),
    # Parameters, sliders and maps
    "no-parameters": Sentence("parameters is empty. A model needs at least one, for a slider to move."),
    "range-must-rise": Sentence(
        "The range is {low} to {high}; it must rise from 0 or more.", low=general, high=general
    ),
    "default-of-divisor": Sentence(
        "parameters.{name}.default is {default}; it must be above 0, as the model divides by it.", default=general
    ),
    "default-out-of-range": Sentence(
        "parameters.{name}.default is {default}; it must be between {low} and {high}.",
        default=general,
        low=general,
        high=general,
    ),
    "range-not-allowed": Sentence(
        "parameters.{name}.{key} must lie within the allowed range, {low} to {high}.", low=general, high=general
    ),
    "long-slider-formula": Sentence("A slider's formula may have {most} characters. Shorten it."),
    "slider-does-not-undo": Sentence(
        "levers.{name}.everyday: shown and value must undo each other, and work at the default. "
        'For a share, write shown = "100 * {name}" and value = "shown / 100".'
    ),
    "same-axes": Sentence("The map {title} has {name} on both axes. Change one.", title=quoted),
    # Compartments and flows
    "role-missing": Sentence("No compartment has the role {role}. A model needs one."),
    "role-of-the-dead": Sentence(
        '{role} is not a role. The dead need no compartment: give the flow of deaths no “to”, and counts = "deaths".',
        role=quoted,
    ),
    "flow-to-the-dead": Sentence(
        "Flow {flow}: {target} is not a compartment. The dead need no compartment: give the flow of deaths no “to”, "
        'and counts = "deaths".',
        target=quoted,
    ),
    "first-not-susceptible": Sentence(
        "The first compartment takes the rest of the population, so its role must be susceptible."
    ),
    "wrong-split": Sentence(
        "protection must name the model's only two susceptible compartments, the unprotected first."
    ),
    "moves-nobody": Sentence("Flow {flow} moves nobody. Give it a from, a to, or two that differ."),
    "infected-already": Sentence(
        "Flow {flow} counts infections, but those in {source} are infected already. Count it as something else, such "
        'as "cases".'
    ),
    "no-infections": Sentence(
        'No flow has counts = "infections". Mark each flow of new infections, so that R_c can be worked out.'
    ),
    "infections-misspelt": Sentence(
        'No flow has counts = "infections". Mark each flow of new infections, so that R_c can be worked out. Check the '
        "spelling here."
    ),
    # Size
    "too-many-operations": Sentence(
        "The model is too large to compile: it counts {count} operations, and the limit is {most}. Use fewer "
        "compartments, or fewer powers and functions, which count the most.",
        count=whole,
        most=whole,
    ),
    "too-many-forces": Sentence(
        "The flows that infect people have {count} different forces of infection; the limit is {most}. Join some "
        "groups, or write each rate as a factor times a term that they share."
    ),
    "too-many-links": Sentence(
        "The infected compartments are linked in too many ways for R_c to be worked out. Use fewer of them or of the "
        "flows between them, and list them in the order of the illness."
    ),
}
