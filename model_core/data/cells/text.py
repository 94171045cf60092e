"""From bytes to rows, for CSV, TSV, pasted cells and JSON."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from model_core.data import counts
from model_core.data.cells import records
from model_core.data.decisions import Decisions, Question
from model_core.data.grid import Grid, tidy
from model_core.data.periods import ranges
from model_core.errors import InputError, quoted

ENCODINGS = {
    "utf-8": "Unicode (UTF-8)",
    "cp1252": "Western European (Windows)",
    "mac-roman": "Western European (Mac)",
    "cp850": "Western European (DOS)",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "cp949": "Korean",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
}
# UTF-32's little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FORMATS = {
    rb"%PDF": "a PDF",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!|\xfd7zXZ": "a compressed archive",
    rb"\x89PNG|\xff\xd8\xff|GIF8": "a picture",
    rb"PAR1": "a Parquet file",
    rb"(?i)\s*<(!doctype|html|\?xml|table)": "a web page or XML",
}
_SEPARATORS = "\t;|, "
"""Where two fit equally the earlier wins, since commas and spaces also occur inside numbers and dates."""
_SAMPLE = 2**18


def read_text(content: bytes, decisions: Decisions) -> tuple[Grid, str]:
    """The cells, and the separator that parted them."""
    for signature, name in _OTHER_FORMATS.items():
        if re.match(signature, content[:200].removeprefix(codecs.BOM_UTF8)):
            raise InputError(f"This file is {name}. Give the table as CSV or as an Excel workbook.")
    encoding = _encoding(content, decisions)
    sample = content[:_SAMPLE].decode(encoding, errors="replace").lstrip("\ufeff").rstrip("\x00")
    try:
        if records.is_json(sample):
            return records.read_records(content.decode(encoding).lstrip("\ufeff"), decisions), ""
        return _parted(content, encoding, sample)
    except UnicodeError:
        if "encoding" in decisions.options:
            raise Question(f"The text is not in the encoding {quoted(encoding)}. Which is it in?", "encoding") from None
        raise InputError("The file's text is damaged or cut short. Save it again as CSV (UTF-8).") from None


def _parted(content: bytes, encoding: str, sample: str) -> tuple[Grid, str]:
    declared = re.match(r'"?sep=([^\r\n"])', sample, re.IGNORECASE)
    separator = declared[1] if declared else _separator(sample)
    try:
        return Grid(_rows(content, encoding, separator, strict=True)), separator
    except csv.Error:
        return Grid(_rows(content, encoding, separator, strict=False)), separator


def _rows(content: bytes, encoding: str, separator: str, *, strict: bool) -> Iterator[list[str]]:
    """Stray quotation marks are put up with only while they swallow no line."""
    lines = io.TextIOWrapper(io.BytesIO(content), "utf-8-sig" if encoding == "utf-8" else encoding)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    if strict:
        yield from reader
        return
    number = 0
    try:
        for row in reader:
            if any("\n" in cell for cell in row):
                raise csv.Error
            number += 1
            yield row
    except csv.Error:
        raise InputError(
            f"Row {number + 1:,} has a quotation mark that is not closed, or a cell that is far too long."
        ) from None


def _encoding(content: bytes, decisions: Decisions) -> str:
    for mark, name in _MARKS.items():
        if content.startswith(mark):
            return name
    even, odd = content[0:2000:2], content[1:2000:2]
    for name, zeros, letters in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if zeros.count(0) > len(zeros) / 2 and letters.count(0) < len(letters) / 10:
            return name
    start = content[:_SAMPLE].rstrip(b"\x00")
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", start)) > 1 + len(start) // 100:
        raise InputError("This file is neither text nor a workbook. Give the table as CSV or as an Excel workbook.")
    if content.isascii() or (_decodes(content, "utf-8") and "encoding" not in decisions.given):
        return "utf-8"
    if "encoding" in decisions.given:
        decisions.given["encoding"] = _listed_name(decisions.given["encoding"])
        return decisions.choose("encoding", ENCODINGS, None)
    _refuse_damaged_unicode(content)
    encoding = decisions.choose("encoding", ENCODINGS, _code_page(content), "Which encoding is the text in?")
    decisions.notes.append(f"The text is read as {ENCODINGS[encoding]}. If names look wrong, choose another encoding.")
    return encoding


def _refuse_damaged_unicode(content: bytes) -> None:
    """A code page would read UTF-8 with a stray byte in it, and garble every other accent."""
    text = content.decode(errors="replace")
    stray = text.count("\ufffd")
    if content.startswith(codecs.BOM_UTF8) or len(text) - len(text.encode("ascii", "ignore")) > 4 * stray:
        line = text.count("\n", 0, text.find("\ufffd")) + 1
        raise InputError(f"Line {line:,} has a character that is not UTF-8, as the rest of the file is. Retype it.")


def _listed_name(encoding: str) -> str:
    try:
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        return encoding
    return {"iso8859-1": "cp1252", "shift_jis": "cp932", "gbk": "gb18030", "euc_kr": "cp949"}.get(name, name)


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True


def _code_page(content: bytes) -> str | None:
    from charset_normalizer import from_bytes

    runs = (found[0] for found in re.finditer(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z\x80-\xff ]{0,60}", content))
    sample = b" ".join(dict.fromkeys(islice(runs, 5000)))
    # A few accents among Latin letters are too little for statistics, and are most often Western.
    if not re.search(rb"[\x80-\xff]{3}", sample):
        for name in ("cp1252", "mac-roman"):
            if _decodes(sample, name) and not re.search(r"[a-z][ˆ‡ƒ„†‰‹ŸŽŒ—˜™][a-z]", sample.decode(name)):
                return name
    best = from_bytes(sample, cp_isolation=[name.replace("-", "_") for name in ENCODINGS]).best()
    return _listed_name(best.encoding) if best and _listed_name(best.encoding) in ENCODINGS else None


def _separator(sample: str) -> str:
    """The one that sets most dates and numbers apart."""
    lines = [line[:2000] for line in re.split(r"[\r\n]+", sample, maxsplit=120)[:120] if line.strip()]
    unparted = (line for line in lines if not re.search(r"[\t;|]|,(?! )", line))
    if sum(ranges.is_period(tidy(line)) for line in unparted) > len(lines) / 2:
        return "\t"  # a lone column of dates, which may hold commas and spaces

    def score(separator: str) -> float:
        rows = (next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in lines)
        split = [[tidy(cell) for cell in row[:30]] for row in rows if len(row) > 1]
        points = sum(1 + 2 * any(map(ranges.is_period, row)) + 2 * any(map(counts.is_number, row)) for row in split)
        return points / 2 if separator == " " else points

    return max(_SEPARATORS, key=score)
