"""From bytes to rows, for CSV, TSV, pasted cells and JSON."""

import codecs
import csv
import io
import re
from functools import partial
from itertools import islice

from model_core.data import counts
from model_core.data.cells import records
from model_core.data.form import Form, Question
from model_core.data.grid import Grid, tidy
from model_core.data.periods import ranges
from model_core.errors import InputError
from model_core.facts import Fact

_WESTERN = ("cp1252", "mac-roman", "cp850")
_OTHER_ALPHABETS = ("cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp874")
ENCODINGS = ("utf-8", *_WESTERN, *_OTHER_ALPHABETS, "cp932", "cp949", "gb18030", "big5")
# UTF-32's little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_FORMATS = {
    rb"%PDF": Fact("files.a-pdf"),
    rb"\x1f\x8b|7z\xbc\xaf|Rar!|\xfd7zXZ": Fact("files.an-archive"),
    rb"\x89PNG|\xff\xd8\xff|GIF8": Fact("files.a-picture"),
    rb"PAR1": Fact("files.a-parquet-file"),
    rb"(?i)\s*<(!doctype|html|\?xml|table)": Fact("files.a-web-page"),
}
_SEPARATORS = "\t;|, "
"""Where two fit equally the earlier wins, since commas and spaces also occur inside numbers and dates."""
_SAMPLE = 2**18


def read_text(content: bytes, form: Form) -> Grid:
    for signature, name in _OTHER_FORMATS.items():
        if re.match(signature, content[:200].removeprefix(codecs.BOM_UTF8)):
            raise InputError(Fact("files.other-format", format=name))
    encoding = _encoding(content, form)
    sample = content[:_SAMPLE].decode(encoding, errors="replace").lstrip("\ufeff").rstrip("\x00")
    declared = re.match(r'"?sep=([^\r\n"])', sample, re.IGNORECASE)
    lines = io.TextIOWrapper(io.BytesIO(content), "utf-8-sig" if encoding == "utf-8" else encoding)
    try:
        if records.is_json(sample):
            return records.read_records(content.decode(encoding).lstrip("\ufeff"), form)
        return _parted(lines, declared[1] if declared else _separator(sample), form)
    except UnicodeError:
        if "encoding" in form.options:
            raise Question("encoding", "wrong-encoding", text=encoding) from None
        raise InputError(Fact("files.damaged-text")) from None
    except csv.Error:
        raise InputError(Fact("files.long-cell")) from None


def _parted(lines: io.TextIOWrapper, separator: str, form: Form) -> Grid:
    """Where a quotation mark is stray, each line is read alone, so that it cannot swallow the next."""
    reader = partial(csv.reader, delimiter=separator, skipinitialspace=True)
    try:
        return Grid.of(reader(lines, strict=True), separator)
    except csv.Error:
        form.note("stray-quote")
        lines.seek(0)
        return Grid.of((next(reader([line])) for line in lines), separator)


def _encoding(content: bytes, form: Form) -> str:
    for mark, name in _MARKS.items():
        if content.startswith(mark):
            return name
    even, odd = content[0:2000:2], content[1:2000:2]
    for name, zeros, letters in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if zeros.count(0) > len(zeros) / 2 and letters.count(0) < len(letters) / 10:
            return name
    start = content[:_SAMPLE].rstrip(b"\x00")
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", start)) > 1 + len(start) // 100:
        raise InputError(Fact("files.not-text"))
    if content.isascii() or (_decodes(content, "utf-8") and "encoding" not in form.given):
        return "utf-8"
    if "encoding" in form.given:
        form.given["encoding"] = _listed_name(form.given["encoding"])
        return form.choose("encoding", ENCODINGS, None)
    text = content.decode(errors="replace")
    accents = len(text) - len(text.encode("ascii", "ignore"))
    # A code page would read UTF-8 with a stray byte in it, and garble every other accent.
    if content.startswith(codecs.BOM_UTF8) or accents > 4 * text.count("\ufffd"):
        line = text.count("\n", 0, text.find("\ufffd")) + 1
        return form.choose("encoding", ENCODINGS, None, Fact("stray-byte", row=line))
    form.note("encoding", encoding=form.choose("encoding", ENCODINGS, _code_page(content), Fact("which-encoding")))
    return form.made["encoding"]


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
