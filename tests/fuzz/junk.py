"""Text and JSON that nobody meant to send."""

import json
import re

NUMBERS = "0 1 2 3 -1 -0 0.5 0,25 1.0000001 50% 100% 101 999 3660 3661 1e-320 1e-30 1e-9 1e6 1e10 1e15 1e308 1e999"
DATES = "2020-01-22 2020-01-23 2020-04-01 2020-07-06 2020-12-08 2021-02-30 0001-01-01 1000-01-01 9000-12-31 9999-12-31"
NAMES = (
    "psi nu omega beta theta alpha_1 c_m scale.psi psi@2 psi@0 psi@99 scale.psi,nu initial.I_us initial.S_u R_c R_t "
    "protected_share cumulative_deaths peak_in_hospital none all current preset:us-2020 preset:awareness-2024 "
    "psi:0:1 psi:0:1e308 omega:0.5:2 beta:1e-300:1e-299 psi:1 psi:0:0:1:linear;1 psi:0.0279:0:1:linear;-1 0.scale.psi"
)
ODD = [
    "",
    " ",
    ".",
    ",",
    ";",
    ":",
    "@",
    "%",
    "&=",
    "\0",
    "\n",
    "²",
    "٣",
    "İ",
    "😀",
    "<b>",
    "{}",
    "[]",
    "{0}",
    "9" * 5000,
]
WORDS = [*NUMBERS.split(), *DATES.split(), *NAMES.split(), *ODD]
ENTRIES = [None, True, 0, -1, 0.5, 1e308, -1e308, 1e-320, 10**400, "", "psi", "9000-12-31", [], [[]], [0], {}, {"x": 1}]


def text(random, like=""):
    """Junk, or good text with one piece wrong."""
    pieces = re.split(r"([,;:@])", like)
    if len(pieces) > 1 and random.random() < 0.7:
        pieces[random.randrange(len(pieces))] = random.choice(WORDS)
        return "".join(pieces)
    return random.choice(NUMBERS.split() if random.random() < 0.4 else WORDS)


def entry(random, good):
    """JSON with one part replaced or left out."""
    if not (good and isinstance(good, dict | list)) or random.random() < 0.1:
        return random.choice(ENTRIES)
    damaged = good.copy()
    place = random.choice(list(good)) if isinstance(good, dict) else random.randrange(len(good))
    if random.random() < 0.15:
        del damaged[place]
    else:
        damaged[place] = entry(random, good[place])
    return damaged


def document(random, good):
    """The text of some JSON, cut short or damaged within."""
    try:
        entries = json.loads(good)
    except ValueError:
        return text(random)
    return good[: random.randrange(len(good))] if random.random() < 0.1 else json.dumps(entry(random, entries))
