"""Jobs on other machines: Celery carries each to a worker, which sees it through as a web server would."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import Any

from celery import Celery, bootsteps
from kombu.exceptions import OperationalError
from redis import RedisError

from epiheed.runtime import jobs, settings
from epiheed.runtime.jobs import supervisor
from epiheed.runtime.stores import StoreError
from epiheed.runtime.stores.redis import RedisStore

_TASK = "epiheed.job"


class _Timers(bootsteps.StartStopStep):  # type: ignore[misc]
    """What a worker does between jobs. It starts with each connection to Redis, as losing one clears the timers."""

    def start(self, consumer: Any) -> None:
        self._timers = [
            # A thread that finishes a job does not wake Celery's loop, which could sleep 10 seconds before the next.
            consumer.timer.call_repeatedly(0.1, lambda: None),
            # This write removes the outcomes whose time is up, even while nobody uses the dashboard.
            consumer.timer.call_repeatedly(60, jobs.available),
        ]

    def stop(self, consumer: Any) -> None:
        for timer in self._timers:
            timer.cancel()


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
    celery.steps["consumer"].add(_Timers)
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
    with suppress(StoreError):  # Celery says so, and waits for it
        _check_eviction(url)
    flags = f"--pool threads --concurrency {settings.jobs_at_once()} --loglevel WARNING"
    quiet = "--without-gossip --without-mingle --without-heartbeat"
    _celery(url).worker_main(["--quiet", "worker", *flags.split(), *quiet.split()])


def _check_eviction(url: str) -> None:
    policy = RedisStore(url, "results", patience=2).eviction_policy()
    if policy and not policy.startswith("volatile-"):
        supervisor.log.warning(
            "Redis's maxmemory-policy is %s, so jobs will be lost or refused once it is full. Set it to volatile-lru.",
            policy,
        )
