"""Districts shares its work among processes, which end with it."""

from contextlib import suppress

import psutil
import pytest

import epiheed
from epiheed.api.regions import read_regions
from epiheed.runtime import jobs
from epiheed.runtime.jobs import helpers
from epiheed.use_cases.districts import together
from tests import outbreaks
from tests.jobs import eventually, gone, runners


@pytest.fixture
def asking(tmp_path, monkeypatch):
    monkeypatch.setenv("EPIHEED_THREADS", "2")

    def request(count):
        (tmp_path / "districts.csv").write_text(outbreaks.districts_csv(count))
        return together.request(epiheed.load("cholera"), read_regions(tmp_path / "districts.csv")[1], None, None)

    return request


def test_a_helper_does_some_of_the_tasks_and_gives_what_this_process_would(asking):
    tasks, here, before = together.tasks(asking(12)), [], set(runners())

    def slowly(task):
        """The first waits until the helper is well under way."""
        if not here:
            (helper,) = set(runners()) - before
            eventually(lambda: helper.status() == "sleeping" and helper.cpu_times().user > 0.5)
        here.append(task)
        return together.one(task)

    done = dict(helpers.shared("district", slowly, tasks))
    assert len(here) < len(tasks)
    assert done == dict(enumerate(map(together.one, tasks)))
    eventually(lambda: all(map(gone, set(runners()) - before)))


def test_the_tasks_of_a_helper_that_dies_are_done_all_the_same(asking):
    tasks, before = together.tasks(asking(12)), set(runners())

    def after_its_death(task):
        for helper in set(runners()) - before:
            with suppress(psutil.NoSuchProcess):  # it was killed for the last task
                helper.kill()
        return task["region"]["name"]

    done = dict(helpers.shared("district", after_its_death, tasks))
    assert done == {number: task["region"]["name"] for number, task in enumerate(tasks)}


def test_the_job_tells_its_progress_and_cancelling_it_ends_its_helper_too(asking, monkeypatch):
    monkeypatch.setattr(jobs.supervisor, "_idle", type(jobs.supervisor._idle)())  # one that has this test's threads
    before = set(runners())
    job = jobs.start("districts", asking(300).model_dump(mode="json"), "client")
    status = eventually(lambda: (found := jobs.status(job)).progress > 0 and found)
    working = set(runners()) - before
    assert (str(status.message).endswith("of 300 districts"), len(working)) == (True, 2)
    jobs.cancel(job)
    eventually(lambda: all(map(gone, working)))
