import os
import re
import runpy
import shutil
import socket
import subprocess
import sys
import sysconfig
import tomllib
from importlib.metadata import version

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.servers import ROOT, browser_path, fetch, running_server

PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
RUNTIME = PYPROJECT["project"]["dependencies"]
DECLARED = {
    "requirements.txt": RUNTIME,
    "requirements-dev.txt": RUNTIME + PYPROJECT["project"]["optional-dependencies"]["dev"],
}
SYSTEMS = [
    {"sys_platform": platform, "platform_machine": machine, "python_version": v, "python_full_version": f"{v}.0"}
    for platform in ("linux", "darwin", "win32")
    for machine in ("x86_64", "arm64")
    for v in ("3.11", "3.12", "3.13", "3.14")
]
OUT_OF_STEP = "Run `python3 scripts/lock.py`."


def lines(name):
    return [line for line in (ROOT / name).read_text(encoding="utf-8").splitlines() if line and line[0] != "#"]


def needed_on(system, requirements):
    parsed = [Requirement(line.partition("#")[0].strip()) for line in requirements]
    return [each for each in parsed if each.marker is None or each.marker.evaluate(system)]


def pins(name, system):
    return {
        canonicalize_name(pin.name): str(pin.specifier).removeprefix("==") for pin in needed_on(system, lines(name))
    }


@pytest.mark.parametrize("name", DECLARED)
def test_the_pins_meet_every_dependency_on_every_system(name):
    for system in SYSTEMS:
        pinned = pins(name, system)
        for wanted in needed_on(system, DECLARED[name]):
            version = pinned.get(canonicalize_name(wanted.name))
            assert version is not None, f"{wanted} has no pin. {OUT_OF_STEP}"
            assert version in wanted.specifier, f"{wanted} is pinned at {version}. {OUT_OF_STEP}"


@pytest.mark.parametrize("name", DECLARED)
def test_no_pin_outlives_its_dependency(name):
    direct = {line.partition("==")[0] for line in lines(name) if "(pyproject.toml)" in line}
    assert direct == {canonicalize_name(Requirement(line).name) for line in DECLARED[name]}, OUT_OF_STEP


def test_the_tests_run_on_the_versions_that_users_get():
    for system in SYSTEMS:
        assert pins("requirements.txt", system).items() <= pins("requirements-dev.txt", system).items(), OUT_OF_STEP


@pytest.mark.parametrize("name", DECLARED)
def test_the_requirements_are_exact_pins_with_no_host_or_path(name):
    assert [line for line in lines(name) if not re.fullmatch(r"[\w.-]+==[\w.]+( [^/\\]*)?", line)] == []


def test_an_intel_mac_gets_the_last_compiler_that_was_built_for_it():
    for system in SYSTEMS:
        is_intel_mac = (system["sys_platform"], system["platform_machine"]) == ("darwin", "x86_64")
        assert pins("requirements.txt", system)["llvmlite"].startswith("0.45.") == is_intel_mac


@pytest.fixture
def installer(monkeypatch, tmp_path):
    """Its pip only says what it would do, and finds packages in an empty folder alone."""
    for name in [name for name in os.environ if name.startswith("PIP_")]:
        monkeypatch.delenv(name)
    settings = {"CONFIG_FILE": os.devnull, "DRY_RUN": "1", "IGNORE_INSTALLED": "1", "INDEX_URL": tmp_path.as_uri()}
    for name, value in settings.items():
        monkeypatch.setenv(f"PIP_{name}", value)
    (tmp_path / "pins.txt").write_text("\n".join(pin for pin in lines("requirements.txt") if "llvmlite" in pin))
    return runpy.run_path(str(ROOT / "scripts/environment.py"))


def test_where_the_compiler_has_no_wheel_the_installation_goes_on_without_it_and_says_so(installer, tmp_path, capfd):
    assert installer["install"](tmp_path / "pins.txt")
    assert "llvmlite, has no build for this system" in capfd.readouterr().err


def test_the_compiler_is_not_left_out_just_because_the_network_dropped(installer, tmp_path, monkeypatch, capfd):
    with socket.socket() as refusing:
        refusing.bind(("127.0.0.1", 0))
        monkeypatch.setenv("PIP_INDEX_URL", f"http://127.0.0.1:{refusing.getsockname()[1]}/")
        monkeypatch.setenv("PIP_RETRIES", "1")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        assert not installer["install"](tmp_path / "pins.txt")
    assert "left out" not in capfd.readouterr().err


def test_a_32_bit_python_is_told_so_in_one_line(installer, tmp_path, monkeypatch):
    monkeypatch.setattr(sysconfig, "get_platform", lambda: "win32")
    monkeypatch.setitem(installer["prepare"].__globals__, "PYTHON", str(tmp_path / "python"))
    with pytest.raises(SystemExit, match="64-bit"):
        installer["prepare"]()


def test_only_the_dash_that_is_tested_may_be_installed_as_another_may_refuse_its_version_of_react():
    (dash,) = (each for each in map(Requirement, RUNTIME) if each.name == "dash")
    assert str(dash.specifier) == f"=={version('dash')}"


def test_the_docker_build_is_given_all_that_the_wheel_needs():
    given = {line[1:] for line in lines(".dockerignore") if line.startswith("!")}
    packaged = PYPROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["only-include"]
    assert {*packaged, "pyproject.toml", "README.md", "LICENSE"} <= given


def test_a_named_browser_that_is_missing_is_an_error(monkeypatch, tmp_path):
    monkeypatch.setenv("EPIHEED_TEST_BROWSER", str(tmp_path / "chromium"))
    with pytest.raises(FileNotFoundError, match="EPIHEED_TEST_BROWSER"):
        browser_path()


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """A folder with the wheel installed in it, built by way of the source distribution."""
    dist, target = tmp_path_factory.mktemp("dist"), tmp_path_factory.mktemp("installed")
    subprocess.run([sys.executable, "-m", "build", "--no-isolation", "--outdir", dist, ROOT], cwd=dist, check=True)
    install = [sys.executable, "-m", "uv", "pip", "install", "--offline", "--no-cache", "--no-deps"]
    subprocess.run([*install, "--python", sys.executable, "--target", target, *dist.glob("*.whl")], check=True)
    return target


def files(root, folder):
    found = (path.relative_to(root) for path in (root / folder).rglob("*") if path.is_file())
    return {path for path in found if not any(part.startswith((".", "__pycache__")) for part in path.parts)}


@pytest.mark.parametrize("folder", ["epiheed", "model_core"])
def test_the_wheel_holds_every_file_of_the_source_with_its_assets_and_presets(installed, folder):
    assert files(installed, folder) == files(ROOT, folder) != set()


def test_the_installed_wheel_serves_its_own_page_and_assets_from_another_folder(installed, tmp_path):
    (installed / "epiheed/dashboard/assets/only-here.txt").write_text("from the wheel")
    command = [shutil.which("epiheed", path=installed / "bin"), "serve", "--port", "{port}"]
    try:
        with running_server({"PYTHONPATH": str(installed)}, command=command, cwd=tmp_path) as server:
            assert fetch(server.url + "assets/only-here.txt") == b"from the wheel"
            assets = re.findall(r'"/(assets/[^"?]+)', fetch(server.url).decode())
            assert assets
            for asset in assets:
                assert fetch(server.url + asset) == (ROOT / "epiheed/dashboard" / asset).read_bytes()
    finally:
        (installed / "epiheed/dashboard/assets/only-here.txt").unlink()
