"""Numbers for links and files, which are the same in every language."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal


def exact(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value)).removesuffix(".0").replace("e+", "e")


def rounded(value: float, digits: int, *, up: bool) -> float:
    """To so many figures, on one side: a threshold that was crossed still is."""
    context = Context(prec=digits, rounding=ROUND_CEILING if up else ROUND_FLOOR)
    return float(context.plus(Decimal(f"{value:.14g}")))
