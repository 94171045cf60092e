import random

import pytest

from epiheed.use_cases.reading import read
from model_core.data.form import Choices
from model_core.errors import InputError
from model_core.fitting.practice import TEMPLATE

SAMPLES = [
    TEMPLATE.encode(),
    b"province,country,3/12/20,3/13/20,Total\nN,A,1,2,3\nS,A,10,20,30\n,A,11,22,33\n",
    b"id;sex;onset\n1;f;13.03.2020\n2;m;13.03.2020\n3;f;15.03.2020\n",
    b"year\tweek\tstate\tage\ttype\tvalue\n2020\t9\tA\tall\tcases\t1.234\n2020\t9\tA\t0-9\tdeaths\t<5\n",
    b"date,state,county,n\n2020-03-01,A,x,1\n2020-03-01,A,y,2\n2020-03-02,A,x,\n2020-03-02,A,Total,5\n",
    b"country,year,Jan,Feb,Mar\nA,2023,1,2,3\nA,2024,4,5,6\nB,2023,1,1,1\n",
    b"week,2020,2021\n52,4,2\n53,9,0\n",
    b"Season 2023\nweek,zone,code,ytd\n52,A-1,7,40\n1,A 1,7,2\n1,B,8,2\nNote: provisional\n",
    b"start,end,disease,n\n2023-01-01,2023-12-31,flu,9\n2023-03-05,2023-03-11,flu,2\n2023-03-05,2023-03-11,mpox,1\n",
    b"period,cases\nWeek 5 2024-01-29 - 2024-02-04,4\n5-11 Feb 2024,9\nJan-24,2\n",
    b'{"rows": [{"day": 1, "n": 4}, {"day": 2, "n": {"a": [9]}}]}',
]
PIECES = [
    *(bytes([byte]) for byte in b',;\t\n\r" -./019\x00\xff\xe9'),
    *(text.encode() for text in ("Total", "1e999", "9999-12-31", "2020-W53", "²", "٣", "sep=", "date", "43904", "ꭰ")),
]


def damaged(chance):
    if chance.random() < 0.1:
        return chance.randbytes(chance.randrange(12)) + b"".join(chance.choices(PIECES, k=chance.randrange(12)))
    content = bytearray(chance.choice(SAMPLES))
    for _ in range(chance.randrange(6)):
        start = chance.randrange(len(content) + 1)
        content[start : start + chance.choice([0, 1, 2, 10, 40])] = chance.choice([b"", *PIECES])
    return bytes(content)


@pytest.mark.parametrize("seed", range(3))
def test_any_bytes_and_any_offered_choices_give_a_reading_or_a_plain_refusal(seed):
    chance = random.Random(seed)
    for _ in range(60):
        content, choices = damaged(chance), {}
        for _ in range(3):
            try:
                found = read(content, Choices(**choices))
            except InputError:
                break
            assert (found.series is None) == bool(found.problem)
            assert found.asks is None or found.asks in found.options
            if offered := [field for field, options in found.options.items() if options]:
                field = found.asks if found.asks in offered else chance.choice(offered)
                answer = chance.choice(list(found.options[field]))
                choices[field] = [answer] if field == "where" else answer
                if field in ("column", "date_column") and chance.random() < 0.3:
                    choices["sum" if field == "column" else field] = chance.choices(list(found.options[field]), k=2)
            if found.asks == "first_date":
                choices["first_date"] = chance.choice(["2023", "2024-02-29", "9000-12-31"])
