from types import SimpleNamespace

import pytest

from epiheed.runtime import settings
from model_core.errors import InputError


@pytest.mark.parametrize(
    ("url", "prefix", "expected"),
    [
        ("", "", None),
        ("https://example.org", "", "https://example.org/"),
        ("https://example.org/", "covid", "https://example.org/covid/"),
        ("https://example.org/tools/covid", "covid", "https://example.org/tools/covid/"),
    ],
)
def test_the_public_address_ends_in_its_own_path_or_the_prefix(monkeypatch, url, prefix, expected):
    monkeypatch.setenv("EPIHEED_PUBLIC_URL", url)
    monkeypatch.setenv("EPIHEED_URL_PREFIX", prefix)
    assert settings.public_url() == expected


@pytest.mark.parametrize(
    ("variable", "text", "read"),
    [
        ("EPIHEED_PUBLIC_URL", "example.org", settings.public_url),
        ("EPIHEED_PUBLIC_URL", "http://[example", settings.public_url),
        ("EPIHEED_URL_PREFIX", "a b", settings.url_prefix),
        ("DASH_REQUESTS_PATHNAME_PREFIX", "a b", settings.url_prefix),
        ("EPIHEED_SERVER", "nginx", settings.web_server),
        ("EPIHEED_THREADS", "0", settings.threads),
        ("EPIHEED_CACHE_MB", "lots", settings.cache_bytes),
    ],
)
def test_a_bad_setting_is_refused_by_name(monkeypatch, variable, text, read):
    monkeypatch.setenv(variable, text)
    with pytest.raises(InputError, match=variable):
        read()


@pytest.mark.parametrize(("system", "expected"), [("linux", "gunicorn"), ("darwin", "waitress"), ("win32", "waitress")])
def test_only_linux_forks_unless_the_operator_says_otherwise(monkeypatch, system, expected):
    monkeypatch.setattr(settings, "sys", SimpleNamespace(platform=system))
    monkeypatch.setattr(settings, "find_spec", lambda _: "installed")
    assert settings.web_server() == expected
    monkeypatch.setenv("EPIHEED_SERVER", "waitress")
    assert settings.web_server() == "waitress"
