"""All that a command says besides its result, on standard error: notes, and how far it has come."""

import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial

from model_core import progress
from model_core.facts import Fact

QUIET_SECONDS = 1.5
"""A command, or a step of one, that takes less shows nothing of its progress."""
LONG_SECONDS = 10
"""A step that has more than this to go says so, even to a log."""
_TICK = 0.25


@dataclass
class _Step:
    doing: Fact | str = "Working"
    done: float = 0
    is_announced: bool = False
    began: float = field(default_factory=time.monotonic)

    def seconds_left(self) -> float:
        """0 while it is too soon to tell."""
        taken = time.monotonic() - self.began
        return taken * (1 - self.done) / self.done if self.done and taken >= QUIET_SECONDS else 0


class _Status:
    """On a terminal, one line that rewrites itself. A log would only fill up with it."""

    def __init__(self) -> None:
        self._steps: dict[str, _Step] = {}
        """That of the command, if it can tell, and that of the loop under way. The longer one is shown."""
        self._line = ""
        self._writing, self._is_over = threading.RLock(), threading.Event()

    @contextmanager
    def shown(self) -> Iterator[None]:
        self._steps, self._is_over = {}, threading.Event()
        threading.Thread(target=self._keep_up, args=[self._is_over], daemon=True).start()
        try:
            with progress.told_to(partial(self.advanced, "loop")):
                yield
        finally:
            self.end()

    def end(self) -> None:
        with self._writing:
            self._is_over.set()
            self._draw("")

    def tell(self, *words: object) -> None:
        with self._writing:
            self._draw("")
            print(*words, file=sys.stderr)

    def advanced(self, whose: str, done: float, doing: Fact | str) -> None:
        with self._writing:
            if done in (0, 1):
                self._steps.pop(whose, None)
            if done < 1:
                step = self._steps.setdefault(whose, _Step())
                step.done, step.doing = done, doing

    def _keep_up(self, is_over: threading.Event) -> None:
        began = time.monotonic()
        while not is_over.wait(_TICK):
            with self._writing:
                if not is_over.is_set() and (taken := time.monotonic() - began) >= QUIET_SECONDS:
                    self._show(max(self._steps.values(), key=_Step.seconds_left, default=_Step()), taken)

    def _show(self, step: _Step, taken: float) -> None:
        if not (left := step.seconds_left()):
            self._draw(f"{step.doing}: {taken:.0f} s so far")
            return
        if left > LONG_SECONDS and not step.is_announced:
            step.is_announced = True
            self.tell(f"Note: {step.doing}. This step will take about {_roughly(left)} more. Ctrl-C stops it.")
        self._draw(f"{step.doing}: {step.done:.0%}, about {_roughly(left)} left")

    def _draw(self, line: str) -> None:
        if (line or self._line) and sys.stderr.isatty():
            line = line[: shutil.get_terminal_size().columns - 1]  # a line that wraps cannot be rewritten
            print(f"\r{line:<{len(self._line)}}\r", end="", file=sys.stderr, flush=True)
            self._line = line


def _roughly(seconds: float) -> str:
    return f"{seconds / 60:.0f} minutes" if seconds > 90 else f"{max(round(seconds / 5), 1) * 5} seconds"


_status = _Status()
shown, end, tell = _status.shown, _status.end, _status.tell
show_progress = partial(_status.advanced, "command")


def warn(message: str) -> None:
    tell(f"Note: {message}")
