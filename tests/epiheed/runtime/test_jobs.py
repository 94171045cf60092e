from concurrent.futures import ThreadPoolExecutor
from queue import SimpleQueue
from types import SimpleNamespace

import pytest

from epiheed.runtime import jobs
from epiheed.runtime.jobs import board, supervisor
from epiheed.runtime.stores import store
from epiheed.use_cases.fitting import fit
from epiheed.words.language import speaking
from model_core import processes
from model_core.errors import InputError
from model_core.fitting.records import Request
from tests.jobs import busy_runner, eventually, fit_task, gone, long_task, runners
from tests.languages import made_up
from tests.servers import LIKE_WINDOWS, spawn_like_windows


@pytest.fixture(autouse=True)
def _own_board(tmp_path, monkeypatch):
    monkeypatch.setenv("EPIHEED_CACHE_DIR", str(tmp_path))
    monkeypatch.setenv("EPIHEED_JOBS", "1")


@pytest.fixture(params=[{}, LIKE_WINDOWS], ids=["as here", "like Windows"])
def _either_path(request, monkeypatch):
    if request.param:
        spawn_like_windows(monkeypatch)
    monkeypatch.setattr(supervisor, "_idle", idle := SimpleQueue())
    yield
    while not idle.empty():
        processes.kill(idle.get().process)


on_either_path = pytest.mark.usefixtures("_either_path")


def ended(job):
    return eventually(lambda: (status := jobs.status(job)).state in ("done", "failed") and status)


def working(job):
    eventually(lambda: jobs.status(job).progress > 0)


@on_either_path
def test_a_job_gives_what_the_same_call_gives_and_a_refusal_keeps_its_words():
    task = fit_task("alpha_1")
    assert ended(jobs.start("fit", task, "a")).result == fit(Request.model_validate(task)).model_dump(mode="json")
    assert "“gamma” is not a parameter" in str(ended(jobs.start("fit", fit_task("gamma"), "a")).message)


@on_either_path
def test_jobs_queue_within_limits_for_each_client_and_in_all_and_cancel_ends_the_process(monkeypatch):
    monkeypatch.setenv("EPIHEED_JOBS_PER_CLIENT", "2")
    monkeypatch.setenv("EPIHEED_JOBS_IN_ALL", "3")
    task = long_task()
    first, second = (jobs.start("fit", task, "a") for _ in range(2))
    with pytest.raises(InputError, match="as one user may"):
        jobs.start("fit", task, "a")
    third = jobs.start("fit", fit_task("alpha_1"), "b")
    with pytest.raises(InputError, match="Try again in a minute"):
        jobs.start("fit", task, "c")
    working(first)
    assert str(jobs.status(third).message) == "Waiting, with 2 ahead"

    busy = busy_runner(None)  # a server of the browser tests may keep an idle one
    jobs.cancel(second)
    jobs.cancel(first)
    eventually(lambda: gone(busy))
    assert ended(third).state == "done"


@on_either_path
def test_a_job_whose_process_is_killed_says_so():
    working(job := jobs.start("fit", long_task(), "a"))
    for runner in runners():
        runner.kill()
    assert "stopped before it finished" in str(ended(job).message)
    eventually(lambda: not runners())


@pytest.mark.parametrize(
    ("variable", "limit", "words"),
    [("EPIHEED_JOB_SECONDS", "1", "more than 1 second,"), ("EPIHEED_JOB_MB", "20", "more than 20 MB")],
)
@on_either_path
def test_a_job_is_stopped_at_the_limits_of_time_and_memory(monkeypatch, variable, limit, words):
    monkeypatch.setenv(variable, limit)
    assert words in str(ended(jobs.start("fit", long_task(), "a")).message)
    eventually(lambda: not runners())


def test_a_status_is_worded_when_it_is_shown_and_an_earlier_release_s_still_opens():
    status = jobs.Status.model_validate_json(jobs.status("0" * 32).model_dump_json())
    with speaking(made_up()):
        assert "was lost" not in str(status.message)
    assert "was lost" in str(status.message)
    assert str(jobs.Status.model_validate({"state": "failed", "message": "As it was."}).message) == "As it was."


def test_a_job_that_nobody_knows_of_is_reported_as_lost():
    assert "was lost" in str(jobs.status("0" * 32).message)


def test_a_job_sent_to_the_workers_waits_while_one_ahead_of_it_runs_and_lapses_once_none_does(monkeypatch):
    now = 0
    monkeypatch.setattr(board, "time", SimpleNamespace(time=lambda: now))
    for job in ("never taken", "running", "behind"):
        board.enqueue(job, job, sent=True)
    while now < 1000:
        assert board.renew("running", running=True)
        now += 9
    assert board.order() == ["running", "behind"]
    now += 120
    assert "was lost" in str(jobs.status("behind").message)


def test_a_small_cache_evicts_no_finished_job(monkeypatch):
    monkeypatch.setenv("EPIHEED_CACHE_MB", "1")
    for job in map(str, range(30)):
        board.finish(job, jobs.Status(state="done", result=job * 100_000))
    assert jobs.status("0").result == "0" * 100_000


def test_a_large_board_never_reads_as_missing_while_it_is_rewritten():
    shared, large = store("jobs"), bytes(40_000)
    shared.set("board", large)
    with ThreadPoolExecutor() as pool:
        writing = pool.submit(lambda: [shared.update("board", lambda _: large) for _ in range(300)])
        while not writing.done():
            assert shared.get("board") == large
        writing.result()
