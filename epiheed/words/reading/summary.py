"""The words of the line by which a person can check a series: how many, where, when, and from how many rows."""

from epiheed.words.templates import Plural, Sentence

SUMMARIES = {
    "summary": Plural(
        "{what}, {when}, from {number} of the file's {count} row.",
        "{what}, {when}, from {number} of the file's {count} rows.",
        "count",
    ),
    "summary-of-cases": Plural(
        "{what}, {when}, a row for each case, from {number} of the file's {count} row.",
        "{what}, {when}, a row for each case, from {number} of the file's {count} rows.",
        "count",
    ),
    # What
    "so-many-cases": Plural("{count} case", "{count} cases", "count"),
    "so-many-deaths": Plural("{count} death", "{count} deaths", "count"),
    "so-many-under": Sentence("{number} under {heading}"),
    "so-many": Sentence("{number} counted"),
    "headed": Sentence("{amount} ({heading})"),
    "by-column": Sentence("{amount} by {column}"),
    "a-peak": Sentence("A peak of {amount}"),
    "a-running-total": Sentence("A running total of {amount}"),
    "in-region": Sentence("{amount} in {region}"),
    "in-regions": Sentence("{amount} in {regions} together"),
    # When
    "with-year": Sentence("{day}"),
    "without-year": Sentence("{day_of_year}"),
    "on-day": Sentence("on {day}"),
    "between-days": Sentence("between {first} and {day}"),
    "in-weeks": Sentence("in the weeks ending {first} to {day}"),
    "in-months": Sentence("in the months ending {first} to {day}"),
    "in-years": Sentence("in the years ending {first} to {day}"),
}
