"""The second server, which `epiheed.runtime.room` starts on one network address. It ends when its input does.

Its one line of output is empty once the port is open, or else says why it is not.
"""

import os
import sys
import threading

from epiheed.runtime import children
from epiheed.server import load, run
from epiheed.server.listening import listen
from model_core.errors import InputError


def main(address: str, port: int) -> None:
    threading.Thread(target=_end_with, args=(children.take_input(),), daemon=True).start()
    try:
        listener = listen(address, port)
    except InputError as error:
        _say(str(error))
        return
    _say("")  # those who connect before the app has loaded just wait
    run(load(), [listener])


def _say(line: str) -> None:
    sys.stdout.buffer.write(f"{line}\n".encode())
    sys.stdout.buffer.flush()


def _end_with(pipe: int) -> None:
    os.read(pipe, 1)
    os._exit(0)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
