"""What a running installation has around the science: settings, stores, the cache, jobs and the network."""

import logging
from functools import cache


@cache
def warn_once(message: str) -> None:
    logging.getLogger(__name__).warning(message)
