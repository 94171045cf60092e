"""The operator's settings, read from `EPIHEED_*` environment variables when they are needed."""

import os
import re
import sys
from importlib.util import find_spec
from pathlib import Path

from platformdirs import user_cache_path

from epiheed.runtime.redis_url import RedisUrl, check_redis_url, parse_redis_url
from epiheed.words.formatting import quoted
from model_core.errors import InputError


def cache_directory() -> Path:
    return Path(os.environ.get("EPIHEED_CACHE_DIR") or user_cache_path("epiheed")).expanduser()


def cache_bytes() -> int:
    return _whole_number("EPIHEED_CACHE_MB", default=256) * 2**20


def cores() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def threads() -> int:
    """Threads that share a batch of runs."""
    return _whole_number("EPIHEED_THREADS", default=min(cores(), 8))


def web_workers() -> int:
    return _whole_number("EPIHEED_WORKERS", default=min(cores(), 4))


def requests_at_once() -> int:
    """How many a process works on: four for each web worker, and waitress has them all in one."""
    return 4 * (web_workers() if web_server() == "waitress" else 1)


def web_server() -> str:
    """gunicorn forks, which Windows cannot do, and which on macOS can crash the system's libraries."""
    has_gunicorn = sys.platform != "win32" and find_spec("gunicorn") is not None
    usual = "gunicorn" if has_gunicorn and sys.platform != "darwin" else "waitress"
    name = os.environ.get("EPIHEED_SERVER", "").strip() or usual
    if name != "waitress" and not (name == "gunicorn" and has_gunicorn):
        choices = "gunicorn or waitress" if has_gunicorn else "waitress, as gunicorn is not installed"
        raise InputError(f"EPIHEED_SERVER is {quoted(name)}; it must be {choices}.")
    return name


def jobs_at_once() -> int:
    return _whole_number("EPIHEED_JOBS", default=max(cores() // 2, 1))


def jobs_in_all() -> int:
    """Running and waiting."""
    return _whole_number("EPIHEED_JOBS_IN_ALL", default=100)


def jobs_per_client() -> int:
    return _whole_number("EPIHEED_JOBS_PER_CLIENT", default=3)


def job_seconds() -> int:
    return _whole_number("EPIHEED_JOB_SECONDS", default=300)


def job_bytes() -> int:
    return _whole_number("EPIHEED_JOB_MB", default=1024) * 2**20


def data_directory() -> Path | None:
    """A folder of data files that the operator offers to all users."""
    return _folder("EPIHEED_DATA_DIR")


def library_directory() -> Path | None:
    """A folder of the operator's own `models`, `presets` and `lessons`."""
    path = _folder("EPIHEED_LIBRARY_DIR")
    if path and (strays := sorted(file.name for kind in ("*.toml", "*.json") for file in path.glob(kind))):
        raise InputError(f"EPIHEED_LIBRARY_DIR holds {strays[0]}. Move it into models, presets or lessons there.")
    return path


def _folder(variable: str) -> Path | None:
    if not (text := os.environ.get(variable)):
        return None
    if not (path := Path(text).expanduser()).is_dir():
        raise InputError(f"{variable} is {quoted(text)}, which is not a folder.")
    return path


def redis_url() -> RedisUrl | None:
    """With it, replicas share the cache, and jobs run on workers."""
    if not (text := os.environ.get("EPIHEED_REDIS_URL", "").strip()):
        return None
    url = parse_redis_url(text)
    if not (find_spec("celery") and find_spec("redis")):
        raise InputError('EPIHEED_REDIS_URL needs Celery. In the epiheed folder, run: pip install ".[cluster]"')
    return url


def embed_origins() -> list[str]:
    """The other sites that may show the dashboard in a frame."""
    origins = [origin.rstrip("/") for origin in os.environ.get("EPIHEED_EMBED_ORIGINS", "").replace(",", " ").split()]
    for origin in origins:
        if not re.fullmatch(r"\*|https?://(\*\.)?[\w.-]+(:\d+)?", origin, re.ASCII):
            raise InputError(
                f"EPIHEED_EMBED_ORIGINS has {quoted(origin)}; write a site like https://example.org, or *."
            )
    return origins


def url_prefix() -> str:
    """The path of the dashboard in a browser's address, with a slash at each end."""
    return _path("DASH_REQUESTS_PATHNAME_PREFIX") or routes_prefix()


def routes_prefix() -> str:
    """The path that the server answers under. It differs from `url_prefix` behind a proxy that rewrites paths."""
    return _path("EPIHEED_URL_PREFIX") or _path("DASH_ROUTES_PATHNAME_PREFIX") or _path("DASH_URL_BASE_PATHNAME") or "/"


def _path(variable: str) -> str | None:
    if not (text := os.environ.get(variable)):
        return None
    if not re.fullmatch(r"[\w./~@+-]*", path := text.strip("/"), re.ASCII):
        raise InputError(f"{variable} is {quoted(path)}; it must be a plain path, such as /epiheed/.")
    return f"/{path}/" if path else "/"


def public_url() -> str | None:
    """The address at which others reach the dashboard, ending in a slash, if the operator gave one."""
    url = os.environ.get("EPIHEED_PUBLIC_URL", "").strip()
    if not url:
        return None
    found = re.fullmatch(r"https?://(?:[^\s/?#\[\]]+|\[[0-9a-fA-F:.]+\](?::\d+)?)(/[^\s?#]*)?", url.rstrip("/"))
    if not found:
        raise InputError(
            f"EPIHEED_PUBLIC_URL is {quoted(url)}; it must be an address such as https://example.org/epiheed/."
        )
    return found[0] + ("/" if found[1] else url_prefix())


def behind_a_proxy() -> bool:
    """Whether the operator has said so. Every request may then seem to come from this computer."""
    return bool(public_url() or _path("DASH_REQUESTS_PATHNAME_PREFIX"))


def check() -> None:
    """Refuses a bad setting at the start, where the operator sees it, and not in some user's request."""
    jobs = (jobs_at_once, jobs_in_all, jobs_per_client, job_seconds, job_bytes)
    for read in (
        cache_bytes,
        data_directory,
        embed_origins,
        library_directory,
        public_url,
        routes_prefix,
        threads,
        url_prefix,
        web_server,
        web_workers,
        *jobs,
    ):
        read()
    if url := redis_url():
        check_redis_url(url)


def _whole_number(variable: str, default: int) -> int:
    text = os.environ.get(variable, "").strip()
    if not text:
        return default
    if not text.isdecimal() or int(text) < 1:
        raise InputError(f"{variable} is {quoted(text)}; it must be a whole number, 1 or more.")
    return int(text)
