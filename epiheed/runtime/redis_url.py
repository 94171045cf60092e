"""`EPIHEED_REDIS_URL`, read once into a record from which both the store's client and Celery's are made.

Given the text, the two would each read it in their own way, and Celery would not verify a certificate. Any part of a
mistyped address may be part of a password, so no message here repeats a value.
"""

import logging
import re
import ssl
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any
from urllib.parse import parse_qsl, unquote

from epiheed.words.formatting import quoted
from model_core.errors import InputError

_log = logging.getLogger(__name__)

_ADDRESS = re.compile(
    r"""(?P<scheme>rediss?)://
    ((?P<username>[^:/?#]*) (:(?P<password>[^/?#]*))? @)?
    (?P<host>([\w-]{1,63}\.)*[\w-]{1,63}\.? | \[[\da-f:]+\]) (:(?P<port>\d{1,5}))?
    (/(?P<db>\d{0,9}))?
    (\?(?P<query>[^#]*) (\#[^@]*)?)?""",
    re.ASCII | re.IGNORECASE | re.VERBOSE,
)
_FORM = (
    "EPIHEED_REDIS_URL must be an address such as redis://localhost:6379/0 or rediss://USER:PASSWORD@HOST:6379/0. "
    "In a user name or password, write / as %2F, ? as %3F, # as %23, @ as %40 and % as %25."
)
_TLS_TEXTS = (
    "ssl_ca_certs",
    "ssl_ca_path",
    "ssl_ca_data",
    "ssl_certfile",
    "ssl_keyfile",
    "ssl_password",
    "ssl_ciphers",
)
_OPTIONS = ("db", "health_check_interval", "ssl_cert_reqs", "ssl_check_hostname", *_TLS_TEXTS)
_WITHOUT_EFFECT = ("ssl_validate_ocsp", "ssl_ocsp_context", "ssl_ocsp_expected_cert")
"""redis-py takes these in an address and does nothing with them, so an address that works may hold them."""


@dataclass(frozen=True, eq=False, repr=False)
class RedisUrl:
    """It holds passwords, so its repr shows no field."""

    host: str
    port: int
    db: int
    username: str
    password: str
    health_check_interval: int | None
    tls: dict[str, Any]
    """redis-py's `ssl_*` arguments. Empty for redis://."""
    warnings: tuple[str, ...]


@cache
def parse_redis_url(text: str) -> RedisUrl:
    has_bytes_that_are_not_text = re.search(r"[\ud800-\udfff]", text)
    if has_bytes_that_are_not_text or not (parts := _ADDRESS.fullmatch(text)):
        raise InputError(_FORM)
    if (port := int(parts["port"] or 0)) > 65535:
        raise InputError("In EPIHEED_REDIS_URL, the port must be at most 65535.")
    secure = parts["scheme"].lower() == "rediss"
    options = _options(parts["query"] or "", secure)
    tls = _tls(options) if secure else {}
    warnings = [f"{name} has no effect." for name in _WITHOUT_EFFECT if name in options]
    if secure and tls["ssl_cert_reqs"] == ssl.CERT_NONE:
        warnings.append("ssl_cert_reqs=none means that Redis's certificate is not verified.")
    elif secure and not tls["ssl_check_hostname"]:
        warnings.append("ssl_check_hostname is false, so a certificate for any host is accepted.")
    db = _whole_number(options, "db", least=0)
    return RedisUrl(
        host=parts["host"].strip("[]").lower(),
        port=port or 6379,
        db=int(parts["db"] or 0) if db is None else db,
        username=unquote(parts["username"] or ""),
        password=unquote(parts["password"] or ""),
        health_check_interval=_whole_number(options, "health_check_interval", least=1),
        tls=tls,
        warnings=tuple(warnings),
    )


def _options(query: str, secure: bool) -> dict[str, str]:
    """One with no value counts as not given, as an empty setting does."""
    if any("@" in pair and not re.match(r"(ssl_\w+|password)=", pair) for pair in query.split("&")):
        raise InputError(_FORM)  # the ? that began this query was in a password
    options: dict[str, str] = {}
    for name, value in parse_qsl(query):
        if name in ("username", "password"):
            raise InputError(f"EPIHEED_REDIS_URL cannot have the option {name}. Write USER:PASSWORD@ before the host.")
        if name not in _OPTIONS + _WITHOUT_EFFECT:
            may_be_secret = "ssl_password" in options or not name.isidentifier()
            which = "(not shown, as it may be part of a password)" if may_be_secret else quoted(name)
            raise InputError(
                f"EPIHEED_REDIS_URL has an unknown option {which}. Its options are {', '.join(_OPTIONS)}. "
                "In a value, write & as %26."
            )
        if name.startswith("ssl_") and not secure:
            raise InputError(f"In EPIHEED_REDIS_URL, {name} needs an address that starts with rediss://.")
        if options.setdefault(name, value) != value:
            raise InputError(f"In EPIHEED_REDIS_URL, {name} has two values. Give it once.")
    return options


def _whole_number(options: dict[str, str], name: str, least: int) -> int | None:
    if name not in options:
        return None
    if not re.fullmatch(r"[0-9]{1,9}", options[name]) or int(options[name]) < least:
        raise InputError(f"In EPIHEED_REDIS_URL, {name} must be a whole number, {least} or more.")
    return int(options[name])


def _tls(options: dict[str, str]) -> dict[str, Any]:
    """Both checks are always spelt out, as the libraries' defaults differ, and change between versions."""
    required = options.get("ssl_cert_reqs", "required").lower().removeprefix("cert_")
    if required not in ("required", "optional", "none"):
        raise InputError("In EPIHEED_REDIS_URL, ssl_cert_reqs must be required, optional or none.")
    verify = required != "none"  # to a client, optional means required
    any_host = options.get("ssl_check_hostname", "").lower() in ("false", "f", "no", "n", "0")  # as redis-py reads it
    return {name: options[name] for name in _TLS_TEXTS if name in options} | {
        "ssl_cert_reqs": ssl.CERT_REQUIRED if verify else ssl.CERT_NONE,
        "ssl_check_hostname": verify and not any_host,
    }


@cache  # a server checks its settings several times as it starts
def check_redis_url(url: RedisUrl) -> None:
    """Loads what the address names, as each connection will, and warns of what it leaves unverified."""
    context, tls = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT), url.tls
    if "ssl_ca_certs" in tls:
        with _loading("ssl_ca_certs must name a file of certificates, in PEM form"):
            context.load_verify_locations(cafile=tls["ssl_ca_certs"])
    if "ssl_ca_data" in tls:
        with _loading("ssl_ca_data must be certificates in PEM form, percent-encoded"):
            context.load_verify_locations(cadata=tls["ssl_ca_data"])
    if "ssl_certfile" in tls or "ssl_keyfile" in tls:
        with _loading("ssl_certfile and ssl_keyfile must name a certificate and its key, with its ssl_password if any"):
            # With a password of None, OpenSSL would ask for one at the terminal.
            context.load_cert_chain(tls.get("ssl_certfile", ""), tls.get("ssl_keyfile"), tls.get("ssl_password", ""))
    if "ssl_ciphers" in tls:
        with _loading("ssl_ciphers must be a list of OpenSSL's ciphers"):
            context.set_ciphers(tls["ssl_ciphers"])
    for warning in url.warnings:
        _log.warning("In EPIHEED_REDIS_URL, %s", warning)


@contextmanager
def _loading(rule: str) -> Iterator[None]:
    try:
        yield
    except (OSError, TypeError, ValueError) as error:
        cause = f" ({error.strerror})" if isinstance(error, OSError) and error.strerror else ""
        raise InputError(f"In EPIHEED_REDIS_URL, {rule}{cause}.") from None
