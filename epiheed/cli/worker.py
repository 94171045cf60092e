"""`epiheed worker`."""

import sys

from model_core.errors import InputError


def worker() -> None:
    """Run fits and other long calculations for dashboards that share a Redis."""
    from epiheed.runtime import settings

    settings.check()
    if not (url := settings.redis_url()):
        raise InputError("A worker needs EPIHEED_REDIS_URL. Without Redis, epiheed serve runs the jobs itself.")
    from epiheed.runtime.jobs import cluster
    from model_core.solver import warm_up

    warm_up()
    print("The worker is taking jobs. Press Ctrl-C to stop.", file=sys.stderr)
    cluster.work(url)
