"""Jobs on other machines: Celery carries each to a worker, which sees it through as a web server would."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from celery import Celery
from kombu.exceptions import OperationalError
from redis import RedisError

from epiheed.runtime import settings
from epiheed.runtime.jobs import supervisor
from epiheed.runtime.stores import StoreError

_TASK = "epiheed.job"


@cache
def _celery(url: str) -> Celery:
    celery = Celery("epiheed", broker=url)
    celery.conf.update(
        accept_content=["json"],  # never pickle
        task_serializer="json",
        task_default_queue="epiheed",
        task_ignore_result=True,  # the board has it
        task_publish_retry_policy={"max_retries": 1},
        # A worker takes a job only when it has a thread free. It must not count unacknowledged messages instead:
        # one that could not be acknowledged while Redis was down would hold its place for good.
        worker_disable_prefetch=True,
        worker_prefetch_multiplier=0,
        worker_enable_remote_control=False,
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        broker_transport_options={"socket_connect_timeout": 2, "max_retries": 1, "interval_start": 0},
    )
    celery.task(name=_TASK)(supervisor.run)
    return celery


def send(url: str, job: str, kind: str, task: Mapping[str, Any]) -> None:
    try:
        # Celery would otherwise write the task, which may hold a user's series, into its logs.
        _celery(url).send_task(_TASK, (job, kind, task), argsrepr=f"({kind})")
    except (OperationalError, RedisError) as error:
        raise StoreError(f"Redis: {error}") from error


def work(url: str) -> None:
    """Takes jobs until it is stopped. Its threads only supervise; each job has a process of its own."""
    options = f"--pool threads --concurrency {settings.jobs_at_once()} --loglevel WARNING"
    quiet = "--without-gossip --without-mingle --without-heartbeat"
    _celery(url).worker_main(["--quiet", "worker", *options.split(), *quiet.split()])
