"""What is refused or warned of at the start. `tests/faults/test_redis_address.py` tries the rest on a real Redis."""

import traceback

import pytest

from epiheed.runtime import settings
from model_core.errors import InputError


@pytest.fixture
def start(monkeypatch):
    def with_address(address):
        monkeypatch.setenv("EPIHEED_REDIS_URL", address)
        settings.check()
        return settings.redis_url()

    return with_address


@pytest.mark.parametrize(
    ("address", "blamed", "right"),
    [
        ("http://localhost", "EPIHEED_REDIS_URL", "redis://localhost:6379/0"),
        ("redis://local..host", "EPIHEED_REDIS_URL", "redis://localhost:6379/0"),
        ("redis://localhost:65536", "port", "65535"),
        ("redis://localhost?db=one", "db", "whole number"),
        ("redis://localhost?db=1&db=2", "db", "once"),
        ("redis://localhost?health_check_interval=0", "health_check_interval", "1 or more"),
        ("redis://localhost?socket_timeout=5", "socket_timeout", "health_check_interval"),
        ("redis://localhost?password=a@b", "password", "USER:PASSWORD@"),
        ("redis://localhost?ssl_cert_reqs=required", "ssl_cert_reqs", "rediss://"),
        ("rediss://localhost?ssl_cert_reqs=yes", "ssl_cert_reqs", "required, optional or none"),
        ("rediss://localhost?ssl_ca_certs=missing.pem", "ssl_ca_certs", "PEM"),
        ("rediss://localhost?ssl_ca_data=é", "ssl_ca_data", "PEM"),
        ("rediss://localhost?ssl_keyfile=alone.key", "ssl_keyfile", "ssl_certfile"),
        ("rediss://localhost?ssl_ciphers=strong", "ssl_ciphers", "OpenSSL"),
    ],
)
def test_an_address_that_would_fail_later_is_refused_with_what_would_be_right(start, address, blamed, right):
    with pytest.raises(InputError, match=blamed) as refusal:
        start(address)
    assert right in str(refusal.value)


@pytest.mark.parametrize(
    "address",
    [
        *(
            f"redis://{user}:{first}{sign}{rest}@localhost"
            for user in ("", "XQ")
            for first in ("XQ", "777", "XQ@XQ")
            for sign in "/?#"
            for rest in ("777", "XQ=XQ", "XQ=1&XQ")
        ),
        "redis://:XQ\udce9@localhost",
        "redis://:XQ@localhost?db=XQ",
        "redis://localhost?password=XQ&XQ=XQ",
        "redis://localhost?password:XQ=XQ",
        "redis://localhost?pasword=XQ",
        "rediss://localhost?ssl_password=XQ&XQ=XQ",
        "rediss://localhost?ssl_certfile=missing.pem;ssl_password=XQ",
    ],
    ids=ascii,
)
def test_a_mistyped_password_is_refused_and_no_part_of_it_is_shown(start, address):
    with pytest.raises(InputError) as refusal:
        start(address)
    shown = "".join(traceback.format_exception(refusal.value, limit=0)).upper()
    assert "XQ" not in shown
    assert "777" not in shown


def test_the_record_of_an_address_shows_no_secret(start):
    assert "SECRET" not in repr(start("rediss://SECRET:SECRET@localhost?ssl_password=SECRET"))


@pytest.mark.parametrize("option", ["ssl_cert_reqs=none", "ssl_check_hostname=no", "ssl_validate_ocsp=true"])
def test_a_check_that_is_not_made_is_logged_once(start, caplog, option):
    for _ in range(2):
        start("rediss://localhost")
        start(f"rediss://localhost?{option}")
    (warning,) = caplog.messages
    assert option.partition("=")[0] in warning
