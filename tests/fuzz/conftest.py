import json
from random import Random

import pytest

from epiheed.runtime import jobs, published
from epiheed.runtime.jobs.kinds import KINDS
from model_core import deadline
from model_core.errors import InputError
from tests.fuzz.tab import FORM, Tab


@pytest.fixture(scope="module")
def client():
    """The app, with no way to the network or to a job's process. An error in it is raised in the test."""
    from app import server

    def offline(_):
        raise InputError("The server seems to be offline.")

    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(server.config, "TESTING", True)
        patch.setattr(deadline, "check", lambda: None)  # so that a busy machine gives the same answers
        patch.setattr(published, "_download", offline)
        patch.setattr(jobs, "start", lambda *_: "0" * 32)
        yield server.test_client()


@pytest.fixture(scope="module")
def used(client):
    """For each page that stores something, the query and the storage of a tab that has done real work there."""
    results = {}

    def at_once(kind, task, _):
        results[kind] = KINDS[kind](json.loads(json.dumps(task)), lambda *_: None)
        return kind

    def after(page, query, *keys):
        tab = Tab(client, Random(0), page, f"preset=us-2020-first-wave&end=2020-03-15&{query}")
        assert not tab.send(*((key, FORM) for key in keys))["refusals"]
        tab.send()
        return tab.body["query"], tab.body["kept"]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(jobs, "start", at_once)
        patch.setattr(jobs, "status", lambda job: jobs.Status(state="done", result=results[job]))
        fitted = after("fit", "fit.free=beta&fit.until=2020-03-08", "data-practice", "fit-start")
        return {
            "": fitted,
            "fit": fitted,
            "briefing": fitted,
            "compare": after("compare", "scale.psi=1.1", "save"),
            "plan": after("plan", "plan.sure=0.9&plan.limit=100", "plan-start"),
            "sensitivity": after(
                "sensitivity", "sens.method=sobol&sens.outcome=cumulative_deaths&sens.vary=psi,nu", "sensitivity-start"
            ),
        }
