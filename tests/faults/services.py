"""A Redis, and other processes, that end with the test."""

import shutil
import subprocess
from contextlib import contextmanager, suppress

import redis

from tests.jobs import eventually
from tests.servers import ROOT, environment, free_port

KEY_PASSWORD = "KEY@SECRET"


@contextmanager
def process(command, log, variables):
    with log.open("ab") as file:
        options = {"cwd": ROOT, "env": environment(variables), "stdin": subprocess.DEVNULL}
        started = subprocess.Popen(command, stdout=file, stderr=file, **options)
    try:
        yield started
    finally:
        started.kill()
        started.wait()


class Redis:
    def __init__(self, stack, folder):
        self._stack, self._folder, self._port = stack, folder, free_port()
        self.url = f"redis://127.0.0.1:{self._port}/0"
        self.client = redis.Redis.from_url(self.url)

    def start(self, *more):
        assert shutil.which("redis-server"), "These tests need redis-server, which scripts/test.py installs."
        options = f"--bind 127.0.0.1 --port {self._port} --maxmemory 32mb --maxmemory-policy volatile-lru"
        command = ["redis-server", *options.split(), "--save", "", "--dir", self._folder, *more]
        self.process = self._stack.enter_context(process(command, self._folder / "redis.txt", {}))
        eventually(self._answers)

    def _answers(self):
        with suppress(redis.ConnectionError):
            return self.client.ping()


def certificates(folder):
    """Makes `ca` and `other-ca`, and what `ca` signs: `server`, for 127.0.0.1 only, and `client`, with a locked key."""
    assert shutil.which("openssl"), "These tests need openssl, which scripts/test.py installs."
    (folder / "openssl.cnf").write_text("[req]\ndistinguished_name = name\n[name]\n")  # in place of the system's
    authority = "-nodes -addext basicConstraints=critical,CA:TRUE -addext keyUsage=critical,keyCertSign"
    signed = "-CA ca.pem -CAkey ca.key"
    for name, options in {
        "ca": authority,
        "other-ca": authority,
        "server": f"{signed} -nodes -addext subjectAltName=IP:127.0.0.1",
        "client": f"{signed} -passout pass:{KEY_PASSWORD} -addext extendedKeyUsage=clientAuth",
    }.items():
        new = "openssl req -x509 -config openssl.cnf -newkey ec -pkeyopt ec_paramgen_curve:P-256"
        command = f"{new} -subj /CN={name} -keyout {name}.key -out {name}.pem {options}"
        subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
