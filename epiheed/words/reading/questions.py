"""What the reader asks, and why it cannot go on."""

from epiheed.words.templates import Plural, Sentence

QUESTIONS = {
    # Any answer
    "unknown": Sentence("{text} is not a possible {field} here. There are {names}."),
    "misspelt": Sentence("{text} is not a possible {field} here. Did you mean {names}?"),
    "does-not-apply": Sentence("The {field} {text} does not apply: there is none to choose here."),
    "unreadable": Sentence("{problem} Correct it in the file, or leave out what cannot be read."),
    "refused": Sentence("{reason}"),
    "taken": Sentence("{question} Taken as {taken}."),
    "followed": Sentence("Another question follows."),
    # Sheets and text
    "which-sheet": Sentence("No table with dates was found. Which sheet has it?"),
    "empty-sheet": Sentence("The sheet {sheet} holds no table with dates. Choose another."),
    "which-encoding": Sentence("Which encoding is the text in?"),
    "wrong-encoding": Sentence("The text is not in the encoding {text}. Which is it in?"),
    "stray-byte": Sentence(
        "Line {row} has a character that is not UTF-8, as the rest is. Retype it, or name an encoding."
    ),
    "shifted": Sentence(
        "Row {row} has {count} cells where the table has {most} columns. A number or name that holds {text} needs "
        "quotation marks."
    ),
    # Dates
    "no-dates": Sentence(
        "No dates like 2020-04-30 or 2020-W18 were found under {names}. Which column has them, or which several?"
    ),
    "none-dated": Sentence("None of these rows has a date under {column}."),
    "seldom-dated": Sentence(
        "{column} dates only {number} of the {most} rows, fewer than {few}. Which date should be used?"
    ),
    "or-onset": Sentence("The cases could be counted by {column}, or by {few}. Which date should be used?"),
    "no-date": Sentence("{cell} is not a date like the others."),
    "no-week-53": Sentence("{cell} is not a date: that year has no week 53."),
    "too-many-dates": Sentence("The series has {count} dates; the limit is {most}. Which rows should count?"),
    "which-order": Sentence("The date {cell} could be {days}, and no other date settles it. Which order are they in?"),
    "mixed-order": Sentence(
        "The dates are in mixed order: {cell} is not day first, {other_cell} not month first. Which is right?"
    ),
    "wrong-order": Sentence("The date {cell} cannot be read in that order."),
    "month-or-week": Sentence("{text} could be a year and a month, or a year and a week. Which is it?"),
    "day-or-month": Sentence("Either of {names} could hold the day, and the other the month. Which comes first?"),
    "which-unit": Sentence("What do the numbers under {column} count?"),
    "which-weeks": Sentence("{problem} Both are called epi weeks. Which does the file use?"),
    "days-of-month": Sentence("These are days of the month, as they start again at 1. Name the column of months too."),
    "only-seasons": Sentence("These are seasons or whole years. Which column says which week or month each row is?"),
    "no-year-week": Sentence("The first week, {text}, has no year. Which year is it in? Give the year, or its date."),
    "no-year-month": Sentence("The first month, {text}, has no year. Which year is it in? Give the year, or its date."),
    "no-year-date": Sentence("The first date, {text}, has no year. Which year is it in?"),
    "misfit-week": Sentence("{day} does not fit the first week, {text}."),
    "misfit-month": Sentence("{day} does not fit the first month, {text}."),
    "misfit-date": Sentence("{day} does not fit the first date, {text}."),
    "numbered-weeks": Sentence(
        "The weeks are numbered, and have no dates. What is the date of the last day of week {number}?"
    ),
    "numbered-days": Sentence("The days are numbered, and have no dates. What is the date of day {number}?"),
    "not-in-year": Sentence("There is no {text} in that year. Is the year right?"),
    "year-out-of-range": Sentence("The year must be between {year} and {other_year}."),
    "financial-year": Sentence(
        "The rows under {year} run over New Year, as a financial year does. In which year do they begin?"
    ),
    # Counts
    "which-column": Sentence("The columns with numbers are {names}. Which one has the counts?"),
    "no-numbers": Sentence("No column holds only numbers. Which one has the counts?"),
    "which-disease": Sentence("The columns count different diseases: {names}. Which one should be read?"),
    "which-of-date": Sentence("Each date has several columns: {names}. Which one should be read?"),
    "rivals": Sentence("{column} could be meant, but so could {few}. Which one should be read?"),
    "cases-or-counts": Sentence(
        "Each row could be one case, or the counts could be under {few}. What should be counted?"
    ),
    "rows-or-column": Sentence(
        "A list of cases has no column of counts, and a table of counts needs one. Which is this?"
    ),
    "sum-or-column": Sentence("Give either one column, or several to add up."),
    "nothing-to-add": Sentence("Each date has one column here, so there are none to add up."),
    "different-dates": Sentence("{names} do not have the same dates, so they cannot be added up."),
    "no-counts": Sentence("These rows of the column hold no counts. Choose another column or region."),
    "which-population": Sentence("Which column has the populations, in people? There are {names}."),
    "counts-others": Sentence("The column {column} does not seem to count {noun}. Which does?"),
    "no-count": Sentence("{cell} is not a count."),
    "which-mark": Sentence(
        "{cell} could be {number} or {other}, and no other number settles it. Which is the decimal mark?"
    ),
    "mixed-marks": Sentence("The numbers mix decimal marks, as in {cell}. Which is the decimal mark?"),
    "wrong-mark": Sentence("{cell} is not a number if the decimal mark is {text}."),
    # Rows
    "no-condition": Sentence("The condition {text} is not like status=confirmed, or status!=discarded."),
    "personal": Sentence("{column} says who people are, so it cannot be used in a condition."),
    "no-such-rows": Sentence("No row has {names} under {column}."),
    "no-rows-left": Sentence("No row meets all the conditions."),
    "which-rows": Sentence("The column {column} holds {things}: {names}. Which one?"),
    "discarded": Plural(
        "Under {column}, {few} marks {count} row as no case. Which rows should count?",
        "Under {column}, {few} marks {count} rows as no case. Which rows should count?",
        "count",
    ),
    "sources": Sentence("The column {column} gives several counts for a date: {names}. Which one?"),
    "a-total": Sentence("{text} looks like the total of the other rows. Read it alone, or add it to them?"),
    "copies": Sentence(
        "The rows of each date have the same number, like a total beside each of its parts. Count it once, or add "
        "them up?"
    ),
    "all-patchy": Sentence("No date has a row for every part. Choose one part."),
    "two-values": Sentence(
        "{day} has two values, {number} ({place}) and {other} ({other_place}). If one revises the other, what says "
        "which is later?"
    ),
    "unordered-versions": Sentence(
        "{column} holds neither dates nor numbers, so it does not say which version is later."
    ),
    # What the numbers are
    "total-falls": Sentence("{column} is named like a running total, but it falls {count} times. What is it?"),
    "only-rise": Sentence("The numbers in “{label}” only rise. What are they?"),
    "so-far": Sentence("{total} so far"),
    "years-rise": Sentence("The numbers rise each year. Is each that year's own count, or a running total?"),
    "may-restart": Sentence("The total goes from {number} to {other} on {day}. Does it start again there?"),
    "may-roll": Sentence("{column} may hold sums or means over seven days. What does each number cover?"),
}
