"""A Redis, and other processes, that end with the test."""

import shutil
import subprocess
from contextlib import contextmanager, suppress

import redis

from tests.jobs import eventually
from tests.servers import ROOT, environment, free_port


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

    def start(self):
        assert shutil.which("redis-server"), "These tests need redis-server, which scripts/test.py installs."
        options = f"--bind 127.0.0.1 --port {self._port} --maxmemory 32mb --maxmemory-policy volatile-lru"
        command = ["redis-server", *options.split(), "--save", "", "--dir", self._folder]
        self.process = self._stack.enter_context(process(command, self._folder / "redis.txt", {}))
        eventually(self._answers)

    def _answers(self):
        with suppress(redis.ConnectionError):
            return self.client.ping()
