"""Jobs on other machines: Celery carries each to a worker, which sees it through as a web server would."""

from collections.abc import Mapping
from functools import cache
from typing import Any
from urllib.parse import quote

from celery import Celery, bootsteps
from kombu import Connection
from kombu.exceptions import OperationalError
from redis import RedisError

from epiheed.runtime import jobs, settings
from epiheed.runtime.jobs import supervisor
from epiheed.runtime.redis_url import RedisUrl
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


class _Connection(Connection):  # type: ignore[misc]
    def as_uri(self, *_: Any, **__: Any) -> str:
        """Its name in the log. Celery would show the user name, which in redis://SECRET@host is meant as a password."""
        return "Redis"


@cache
def _celery(url: RedisUrl) -> Celery:
    host = f"[{url.host}]" if ":" in url.host else url.host
    broker = f"redis://{quote(url.username, safe='')}:{quote(url.password, safe='')}@{host}:{url.port}/{url.db}"
    transport = {"socket_connect_timeout": 2, "max_retries": 1, "interval_start": 0}
    if url.health_check_interval:
        transport["health_check_interval"] = url.health_check_interval
    celery = Celery("epiheed")
    celery.conf.update(
        broker_read_url=broker,  # not broker_url, which another program's CELERY_BROKER_URL would override
        broker_write_url=broker,
        broker_use_ssl=url.tls,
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
        broker_transport_options=transport,
    )
    celery.amqp.Connection = _Connection
    celery.steps["consumer"].add(_Timers)
    celery.task(name=_TASK)(supervisor.run)
    return celery


def send(url: RedisUrl, job: str, kind: str, task: Mapping[str, Any]) -> None:
    try:
        # Celery would otherwise write the task, which may hold a user's series, into its logs.
        _celery(url).send_task(_TASK, (job, kind, task), argsrepr=f"({kind})")
    except (OperationalError, RedisError) as error:
        raise StoreError(f"Redis: {error}") from error


def work(url: RedisUrl) -> None:
    """Takes jobs until it is stopped. Its threads only supervise; each job has a process of its own."""
    try:
        _check_eviction(url)
    except StoreError as error:  # Celery goes on trying, as Redis or its certificate may yet be mended
        supervisor.log.warning("The worker is waiting for Redis. %s", error)
    flags = f"--pool threads --concurrency {settings.jobs_at_once()} --loglevel WARNING"
    quiet = "--without-gossip --without-mingle --without-heartbeat"
    _celery(url).worker_main(["--quiet", "worker", *flags.split(), *quiet.split()])


def _check_eviction(url: RedisUrl) -> None:
    policy = RedisStore(url, "results", patience=2).eviction_policy()
    if policy and not policy.startswith("volatile-"):
        supervisor.log.warning(
            "Redis's maxmemory-policy is %s, so jobs will be lost or refused once it is full. Set it to volatile-lru.",
            policy,
        )
