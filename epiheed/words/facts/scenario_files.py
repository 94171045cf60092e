"""Why a scenario's file cannot be read, and what a model's file leaves to placeholders."""

from epiheed.words.formatting import listed, quoted, whole
from epiheed.words.templates import Plural, Sentence

_OF_PARSER = (
    Sentence("Expecting value"),
    Sentence("Expecting ',' delimiter"),
    Sentence("Expecting ':' delimiter"),
    Sentence("Expecting property name enclosed in double quotes"),
    Sentence("Extra data"),
    Sentence("Invalid control character"),
    Sentence("Unterminated string starting"),
)


def _of_parser(text: str) -> str:
    """The JSON parser's rarer messages stay in English."""
    return next((one() for one in _OF_PARSER if one.text == text), text)


SENTENCES = {
    "no-entries": Sentence("A scenario is names with values, like {example}."),
    "newer": Sentence(
        "This scenario is in format version {version}, from a newer epiheed; this one reads versions up to {newest}. "
        "Update epiheed to open it."
    ),
    "no-version": Sentence("version is {given}; it must be a whole number from 1 to {newest}.", given=quoted),
    "too-deep": Sentence("The file's brackets are nested too deeply to be a scenario; the limit is {most} levels."),
    "too-large": Sentence("The file is larger than {most} MiB, so it is no scenario."),
    "empty": Sentence("The file is empty."),
    "not-unicode": Sentence("Line {line} of the file is not Unicode text. Save it as UTF-8."),
    "not-json": Sentence("The file is not valid JSON at line {line}, column {column}: {cause}."),
    "too-many-digits": Sentence("The file holds a number with too many digits."),
    "last-comma": Sentence("remove the comma before this bracket"),
    "comment": Sentence("it cannot hold comments"),
    "fences": Sentence("remove the ``` lines around it"),
    "other-quotes": Sentence('names and text need straight double quotes (")'),
    "decimal-comma": Sentence("write decimals with a point, like 0.25"),
    "of-parser": Sentence("{text}", text=_of_parser),
    "twice": Sentence("The file gives {name} twice in one place. Keep one.", name=quoted),
    "model-name-taken": Sentence("Another model has the name {name}. Give this one a name of its own.", name=quoted),
    "unsuitable-name": Sentence("Its name becomes part of links. Rename it with up to 60 letters, digits, - and _."),
    "name-taken": Sentence("The name {name} is taken. Rename the file."),
    "a-source": Sentence("a preset, a file or a link"),
    "unreadable": Sentence("The file {path} cannot be read: {reason}.", path=quoted),
    "a-lesson": Sentence("This is a lesson, and no model or scenario. Open it on the Lessons page."),
    "no-setting": Sentence("setting must be a table such as population = 763, and names no other model or preset."),
    "usual-population": Plural("{count} person", "{count} people", "count", count=whole),
    "usual-cases": Plural("{count} first case in {name}", "{count} first cases in {name}", "count"),
    "usual-start": Sentence("a start on {start}"),
    "placeholders": Sentence(
        "The model's file runs on placeholders: {used}. A [setting] in it gives your own.", used=listed
    ),
    "no-model": Sentence("{given} is neither a model's name nor its entries.", given=quoted),
    "uneven-spread": Sentence("It must have bounds, a scale, an estimate and a row of covariances for each name."),
    "outside-bounds": Sentence("Each estimate must lie within bounds that rise, from 0 or more."),
    "large-covariances": Sentence("Its covariances are too large."),
    "no-triangle": Sentence("Its root must be a triangle, with three rows and then one for each parameter and week."),
    "weeks-out-of-order": Sentence("Its weeks must be in order of date."),
    "no-steps": Sentence("It must have steps, each between 0 and 2."),
    "uneven-reports": Sentence("It must have one value for each date, oldest first."),
    "two-kinds-of-doubt": Sentence("It must have either a spread or a walk."),
    "weeks-after-last": Sentence("Its weeks must start by its last date."),
    "long-warning": Sentence("A warning is too long; the limit is {most} characters.", most=whole),
}
