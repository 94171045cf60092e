"""What the reader says that it did, such as adding rows up or leaving them out."""

from epiheed.words.templates import Plural, Sentence

NOTES = {
    "not-needed": Sentence("The {field} {text} is not needed for this file."),
    "read-afresh": Sentence("This file is not laid out like the last one, so some of its columns were guessed afresh."),
    "skipped": Plural(
        "Left out {count} cell or row that could not be read. {problem}",
        "Left out {count} cells or rows that could not be read. {problem}",
        "count",
    ),
    # Sheets and text
    "joined": Sentence("Joined {count} sheets: {few}."),
    "other-sheets": Sentence("The table is read from {sheets}, and not {few}."),
    "undated-sheet": Sentence("The sheet {sheet} is left out, as no dates were found on it."),
    "bad-sheet": Sentence("The sheet {sheet} is left out. {reason}"),
    "sheets-lack": Sentence("There is no column {column} on {few}, so their dates are left out."),
    "other-lists": Sentence("One list of records is read, and not {few}."),
    "encoding": Sentence("The text is read as {encoding}. If names look wrong, choose another encoding."),
    "stray-quote": Sentence("A quotation mark is stray or not closed, so each line is read as a row of its own."),
    "no-headings": Sentence("No row of headings was found, so the columns go by their letters."),
    "table-above": Sentence("Only the table under the headings in row {row} is read, not that above."),
    "cut-off": Sentence("The last row, {row}, is short of cells: the file may be cut off."),
    # Dates
    "fuller-date": Sentence("{column} dates only {number} of the {most} rows; {other_column} dates {other}."),
    "undated": Plural(
        "Left out {count} row with no date, starting at {cell}.",
        "Left out {count} rows with no date, starting at {cell}.",
        "count",
    ),
    "undated-column": Sentence("Left out the column {column}, whose heading is not a date."),
    "whole-years": Plural(
        "Left out {count} row for a whole year, such as {text}, among shorter periods.",
        "Left out {count} rows for a whole year, such as {text}, among shorter periods.",
        "count",
    ),
    "longer-periods": Plural(
        "Left out {count} count for a longer period that holds shorter ones.",
        "Left out {count} counts for a longer period that holds shorter ones.",
        "count",
    ),
    "within-running-total": Plural(
        "Left out {count} count for a period that a running total covers.",
        "Left out {count} counts for a period that a running total covers.",
        "count",
    ),
    "unequal-periods": Sentence(
        "The periods differ in length, from {number} to {other} days, so their counts cannot be compared."
    ),
    "month-not-day": Sentence("{text} is read as a month of {year}, and not as a day."),
    "month-not-week": Sentence("{text} is read as a month, and not as a week."),
    "weeks": Sentence("Weeks are read as {weeks}; each is dated by its last day."),
    "weeks-apart": Sentence("The week {cell} ends on {day} as an ISO week, and on {other_day} as an MMWR week."),
    "old-years-week": Sentence(
        "Week {number} comes before week 1 of {year}, so it is taken for the last of {other_year}."
    ),
    "weeks-counted-on": Sentence("The weeks are counted on from {day}, as the last day of week {number}."),
    "days-counted-on": Sentence("The days are counted on from {day}, as day {number}."),
    "begins-week": Sentence("Each date begins its week, so charts and fits place its count six days later."),
    "begins-period": Sentence(
        "Each date begins its month or year, so charts and fits place its count at the end of that."
    ),
    # Counts
    "read-as": Sentence("{cell} is read as {number}."),
    "withheld": Plural(
        "Left out {count} withheld value, such as {cell}.", "Left out {count} withheld values, such as {cell}.", "count"
    ),
    "blank": Plural(
        "Left out {count} date with no value; a blank is not a zero.",
        "Left out {count} dates with no value; a blank is not a zero.",
        "count",
    ),
    "blank-part": Plural(
        "Left out {count} date on which one of the rows to add up is blank.",
        "Left out {count} dates on which one of the rows to add up is blank.",
        "count",
    ),
    "blank-column": Plural(
        "Left out {count} row in which one of the columns to add up is blank.",
        "Left out {count} rows in which one of the columns to add up is blank.",
        "count",
    ),
    "merged": Sentence("A count that is merged over several rows is used once, on the last of their dates."),
    "cases": Plural(
        "Counted {count} row as one case each; a date with no row has 0.",
        "Counted {count} rows as one case each; a date with no row has 0.",
        "count",
    ),
    # Rows
    "conditions": Plural("The conditions leave out {count} row.", "The conditions leave out {count} rows.", "count"),
    "unlabelled": Plural(
        "Left out {count} row with nothing under {column}.",
        "Left out {count} rows with nothing under {column}.",
        "count",
    ),
    "respelt": Sentence("The rows of {few} are read as {text} too."),
    "earlier-versions": Plural(
        "Left out {count} earlier version of revised reports.",
        "Left out {count} earlier versions of revised reports.",
        "count",
    ),
    "repeats": Plural(
        "Left out {count} repeated value, the first in {place}.",
        "Left out {count} repeated values, the first in {place}.",
        "count",
    ),
    "repeated-cases": Plural(
        "Left out {count} row repeated in full, with the same {column}.",
        "Left out {count} rows repeated in full, with the same {column}.",
        "count",
    ),
    "shared-dates": Sentence("Added up {count} rows that share their dates."),
    "added": Sentence("Added up {things} by {columns}: {few}."),
    "counted-once": Sentence("One total is repeated for each {names}, so it is counted once, and not added up."),
    "total-rows": Sentence("The rows with {text} under {column} are totals, so the others are not added to them."),
    "silent-parts": Plural(
        "Left out {count} part with no value on any date.", "Left out {count} parts with no value on any date.", "count"
    ),
    "parts-end": Plural(
        "The last sums lack {count} part whose rows end early.",
        "The last sums lack {count} parts whose rows end early.",
        "count",
    ),
    "patchy": Plural(
        "Left out {count} date on which one of the parts to add up has no row.",
        "Left out {count} dates on which one of the parts to add up has no row.",
        "count",
    ),
    # What the numbers are
    "could-be-new": Sentence(
        "The numbers are taken for a running total as they rise. As new counts, they add up to {number}."
    ),
    "restarts": Plural(
        "The total starts again from 0 on {day}, so what came before is added to it.",
        "The total starts again from 0 {count} times, first on {day}, so what came before is added to it.",
        "count",
    ),
    "corrections": Plural(
        "Kept {count} downward correction, starting on {day}.",
        "Kept {count} downward corrections, starting on {day}.",
        "count",
    ),
    "negative": Plural(
        "Kept {count} negative value, starting on {day}.", "Kept {count} negative values, starting on {day}.", "count"
    ),
    "times-seven": Sentence("Each daily mean is multiplied by 7, to give its week's count."),
    "every-seventh": Sentence(
        "The weeks overlap, so only every seventh day's number is used, counting back from the last."
    ),
    "between-weeks": Plural(
        "Left out {count} day between those weeks, where a number is missing.",
        "Left out {count} days between those weeks, where a number is missing.",
        "count",
    ),
    "disagreement": Sentence(
        "By {day} the new counts under {column} bring the total to {number}, but the running total under "
        "{other_column} is {other}."
    ),
}
