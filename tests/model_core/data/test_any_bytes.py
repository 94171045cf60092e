import random

import pytest

from model_core.data.reader import read
from model_core.data.series import Choices
from model_core.data.template import TEMPLATE
from model_core.errors import InputError

SAMPLES = [
    TEMPLATE.encode(),
    b"province,country,3/12/20,3/13/20,Total\nN,A,1,2,3\nS,A,10,20,30\n,A,11,22,33\n",
    b"id;sex;onset\n1;f;13.03.2020\n2;m;13.03.2020\n3;f;15.03.2020\n",
    b"year\tweek\tstate\tage\ttype\tvalue\n2020\t9\tA\tall\tcases\t1.234\n2020\t9\tA\t0-9\tdeaths\t<5\n",
    b"date,state,county,n\n2020-03-01,A,x,1\n2020-03-01,A,y,2\n2020-03-02,A,x,\n2020-03-02,A,Total,5\n",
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
                choices[field] = chance.choice(list(found.options[field]))
