"""Why a text cannot be read as TOML."""

from epiheed.words.formatting import whole
from epiheed.words.templates import Sentence

SENTENCES = {
    "large-file": Sentence("The file is larger than the limit of {mebibytes} MiB."),
    "not-unicode": Sentence("Line {line} of the file is not Unicode text. Save it as UTF-8."),
    "empty": Sentence("The document is empty."),
    "too-long": Sentence("The document is {length} characters long; the limit is {most}.", length=whole, most=whole),
    "long-number": Sentence("The document holds a number with too many digits."),
    "too-deep": Sentence("This is nested too deeply; the limit is {most} levels. Close each [ and {{."),
    "name-twice": Sentence(
        "This name is given twice. Keep one, or put a heading such as [[flows]] above each new item."
    ),
    "given-in-full": Sentence("This was already given in full, between brackets further up. Add the new item there."),
    "open-list": Sentence("A list is not closed here. Put a comma after the item before this, or ] after the last."),
    "fences": Sentence("Remove the ``` lines around the document."),
    "curly-quotes": Sentence('Use straight quotes ("), and not curly ones.'),
    "open-quote": Sentence('A quote is not closed. Add " at the end of the text.'),
    "odd-character": Sentence(
        "Outside quotes, use only English letters, digits and plain spaces. A label may hold any."
    ),
    "decimal-comma": Sentence("Write decimals with a point, like 0.25, and thousands with no comma."),
    "bare-point": Sentence("Put a 0 before the point, like 0.25."),
    "worked-default": Sentence("A default is one number. Work it out first, like 0.25."),
    "colon": Sentence("Put = between a name and its value, and not a colon."),
    "unquoted": Sentence('Put text and formulas in quotes, like "beta * I / N".'),
    "open-brace": Sentence("Close the {{ with }} on the same line."),
    "last-comma": Sentence("Remove the comma before the }}."),
    "no-comma": Sentence("Put a comma between the entries inside {{ }}."),
    "unreadable": Sentence(
        'This cannot be read ({cause}). A line is a [heading], or like name = "text" or default = 0.4.'
    ),
    "cannot-edit": Sentence("The text cannot be edited: {cause}"),
}
