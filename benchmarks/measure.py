"""Timing, and printing a figure beside its target."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

missed: list[str] = []


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The best of several tries, since noise only ever adds time."""
    times = []
    for _ in range(repeats):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return min(times)


def show(what: str, value: float, unit: str = "", *, most: float | None = None, least: float | None = None) -> None:
    target = f"at most {most:g}" if most is not None else f"at least {least:g}" if least is not None else ""
    met = (most is None or value <= most) and (least is None or value >= least)
    if not met:
        missed.append(what)
    print(f"  {what:<68}{value:>10,.{3 if abs(value) < 10 else 1}f} {unit:<10}{target}{'' if met else '  MISSED'}")


@contextmanager
def setting(name: str, value: str) -> Iterator[None]:
    before = os.environ.get(name, "")
    os.environ[name] = value
    try:
        yield
    finally:
        os.environ[name] = before
