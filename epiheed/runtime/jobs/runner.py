"""The process that does jobs, one after another. It reads and writes a line of JSON for each message."""

import json
import os
import sys
import threading
import time
import traceback
from queue import Empty, SimpleQueue

from epiheed.runtime import children
from epiheed.runtime.cache import equip_core
from epiheed.runtime.jobs.kinds import KINDS
from model_core.errors import InputError
from model_core.facts import Fact

_IDLE_SECONDS = 600


def main() -> None:
    if hasattr(os, "nice"):
        os.nice(15)  # sliders come first
    equip_core(is_quiet=True)  # whoever started this process has said it all
    orders: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(children.take_input(), orders), daemon=True).start()
    while True:
        try:
            order = json.loads(orders.get(timeout=_IDLE_SECONDS))
        except Empty:
            os._exit(0)
        _do(order["kind"], order["task"])


def _listen(pipe: int, orders: SimpleQueue[bytes]) -> None:
    with os.fdopen(pipe, "rb") as lines:
        for line in lines:
            orders.put(line)
    os._exit(0)  # whoever started this process is gone


def _say(**message: object) -> None:
    print(json.dumps(message, allow_nan=False), flush=True)


def _do(kind: str, task: object) -> None:
    last = 0.0

    def progress(done: float, message: Fact | str) -> None:
        nonlocal last
        if time.monotonic() - last > 0.1:
            last = time.monotonic()
            _say(state="running", progress=done, message=Fact.of(message).stored())

    try:
        _say(state="done", result=KINDS[kind](task, progress))
    except InputError as error:
        _say(state="failed", message=error.fact.stored())
    except Exception as error:
        # The error's own text could quote the user's data, so only where it happened is logged.
        print(f"A {kind} job failed with {type(error).__name__}:", file=sys.stderr)
        traceback.print_tb(error.__traceback__)
        _say(state="failed", message=Fact("jobs.fault").stored())


if __name__ == "__main__":
    main()
