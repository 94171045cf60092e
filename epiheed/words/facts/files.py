"""Why a data file cannot be read or fetched at all, and where one came from."""

from epiheed.words.formatting import whole
from epiheed.words.templates import Sentence

SENTENCES = {
    "too-large": Sentence("The file is over the limit of {most} MiB. Keep only the regions and columns that you need."),
    "too-many-columns": Sentence(
        "Row {row} has {count} columns; the limit is {most}.", row=whole, count=whole, most=whole
    ),
    "too-many-cells": Sentence(
        "By row {row} the table has over {most} cells. Keep only the part that you need.", row=whole, most=whole
    ),
    "too-many-regions": Sentence(
        "The file has {count} regions; the limit is {most}. Choose a column of wider regions, or keep only the rows of "
        "one province.",
        count=whole,
        most=whole,
    ),
    "no-table": Sentence("The file has no rows of dates and counts. Give a row for each date, like 2020-04-30,12."),
    # Text
    "other-format": Sentence("This file is {format}. Give the table as CSV or as an Excel workbook."),
    "a-pdf": Sentence("a PDF"),
    "an-archive": Sentence("a compressed archive"),
    "a-picture": Sentence("a picture"),
    "a-parquet-file": Sentence("a Parquet file"),
    "a-web-page": Sentence("a web page or XML"),
    "not-text": Sentence("This file is neither text nor a workbook. Give the table as CSV or as an Excel workbook."),
    "damaged-text": Sentence("The file's text is damaged or cut short. Save it again as CSV (UTF-8)."),
    "long-cell": Sentence("The file has a cell that is far too long. Give the table alone."),
    # JSON
    "no-records": Sentence("This JSON holds no list of records, such as {example}."),
    "too-many-values": Sentence(
        "This JSON has over {most} values. Keep only the part that you need, or give CSV.", most=whole
    ),
    "too-deep": Sentence("This JSON is nested too deeply to be a table."),
    "damaged-json": Sentence(
        "This JSON is damaged or cut short at line {line}, column {column}.", line=whole, column=whole
    ),
    "too-many-fields": Sentence("The records have over {most} different fields.", most=whole),
    # Workbooks
    "damaged-workbook": Sentence(
        "The workbook is damaged or cut short. Open it in a spreadsheet program and save it again, or as CSV."
    ),
    "large-sheet": Sentence(
        "A sheet is too large: it may span {most} cells, empty ones included. Delete stray cells far from the table, "
        "or save the table as CSV.",
        most=whole,
    ),
    "locked": Sentence("The workbook is protected by a password. Save a copy without one."),
    "odd-time": Sentence("A cell is formatted as a time, but is far too large for one. Save the workbook as .xlsx."),
    "large-workbook": Sentence(
        "The workbook unpacks to {size} MiB; the limit is {most} MiB. Save the sheet that you need as CSV.", size=whole
    ),
    "no-workbook": Sentence("This file is a zip archive or a document, and not a workbook. Give the table itself."),
    "slow-workbook": Sentence("The workbook takes too long to open. Save the sheet that you need as CSV."),
    # A table of populations
    "too-many-rows": Sentence("It has {count} rows; the limit is {most}.", count=whole, most=whole),
    "no-names-and-numbers": Sentence("It needs a column of names, and one of numbers."),
    # The papers' series
    "from-jhu": Sentence("Source: Center for Systems Science and Engineering, Johns Hopkins University (CC BY 4.0)."),
    "from-ncdc": Sentence(
        "Source: Nigeria Centre for Disease Control, as collected in Kamparia/nigeria-covid19-data (MIT licence)."
    ),
    "offline": Sentence(
        "The server seems to be offline: it could not download the series. Upload a file of your own, or try the "
        "practice outbreak."
    ),
    "untrusted": Sentence(
        "The series was not downloaded, because the site's certificate is not one that this server trusts. A proxy may "
        "be in the way. Upload a file of your own, or try the practice outbreak."
    ),
    "not-given": Sentence("The publisher's site did not give the file (status {status}). Try again later."),
    "bad-mirror": Sentence("EPIHEED_DATA_MIRROR is not a web address. Tell whoever runs this server."),
}
