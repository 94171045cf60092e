"""A page's long calculation: starting it, its progress, and its result, which the browser keeps."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from hashlib import sha256
from typing import Any

from dash import set_props
from pydantic import BaseModel, computed_field
from pydantic_core import from_json, to_json

from epiheed.dashboard.components.elements import UPDATED, Component, dmc, html
from epiheed.dashboard.components.staleness import digest
from epiheed.dashboard.components.state import Node, State
from epiheed.dashboard.components.ui import inputs
from epiheed.runtime import jobs
from epiheed.runtime.jobs import Status
from epiheed.words.templates import say
from model_core.facts import Fact

PREFIX = "job."


class Record(BaseModel):
    question: str = ""
    """A digest of the task that `result` answers, so that a result can be known to be out of date."""
    result: Any = None
    job: str = ""
    asked: str = ""
    """The digest of the task under way."""
    status: Status | None = None

    @computed_field  # type: ignore[prop-decorator]
    @property
    def checksum(self) -> str:
        """A damaged result can still have the right shape, and would then be drawn as if it were true."""
        return sha256(to_json(self.result, inf_nan_mode="null")).hexdigest()[:16]


def _record(text: str | None) -> Record:
    with suppress(ValueError):
        entries = from_json(text or "{}", allow_inf_nan=False)
        record = Record.model_validate(entries)
        if record.result is None or entries.get("checksum") == record.checksum:
            return record
    return Record(status=Status(state="failed", message=Fact("jobs.unreadable")))


def collected(state: State) -> State:
    """Brings the record of each job under way up to date."""
    for key, text in state.kept.items():
        if key.startswith(PREFIX) and (record := _record(text)).job:
            status = jobs.status(record.job)
            if status.state == "done":
                record = Record(question=record.asked, result=status.result)
            else:
                record = record.model_copy(
                    update={"status": status, "job": "" if status.state == "failed" else record.job}
                )
            state = state.keeping(key, record.model_dump_json())
    return state


def answered(before: Mapping[str, str], after: Mapping[str, str]) -> bool:
    """Whether a job gave a new result in between."""
    keys = (key for key in after if key.startswith(PREFIX) and after[key] != before.get(key))
    return any(_record(after[key]).result != _record(before.get(key)).result for key in keys)


def under_way(kept: Mapping[str, str]) -> dict[str, Status]:
    """The jobs that have not ended, by kind."""
    records = {key.removeprefix(PREFIX): _record(text) for key, text in kept.items() if key.startswith(PREFIX)}
    return {kind: record.status or Status(state="queued") for kind, record in records.items() if record.job}


def show_progress(kept: Mapping[str, str]) -> None:
    """From within a callback, moves the progress bars and leaves the rest of the page alone."""
    for kind, status in under_way(kept).items():
        for id, props in _progress(kind, status).items():
            set_props(id, props)


def _progress(kind: str, status: Status) -> dict[str, dict[str, Any]]:
    doing = str(status.message or "")
    return {f"{kind}-progress": {"value": round(100 * status.progress)}, f"{kind}-doing": {"children": doing}}


@dataclass(frozen=True)
class Calculation:
    """One kind of job, of which a tab has one at a time."""

    kind: str

    @property
    def key(self) -> str:
        return PREFIX + self.kind

    def record(self, state: State) -> Record:
        return _record(state.kept.get(self.key))

    def start(self, state: State, task: Mapping[str, Any], question: Mapping[str, Any] | None = None) -> State:
        """The last result stays until there is a new one. It holds while `question`, or else the task, does."""
        state = self.cancel(state)
        begun = {"job": jobs.start(self.kind, task, state.client), "asked": digest(question or task), "status": None}
        return state.keeping(self.key, self.record(state).model_copy(update=begun).model_dump_json())

    def cancel(self, state: State, *_: str) -> State:
        record = self.record(state)
        if not record.job:
            return state
        jobs.cancel(record.job)
        return state.keeping(self.key, Record(question=record.question, result=record.result).model_dump_json())

    def controls(self, state: State, label: str, start: str = "") -> Component:
        """The button that starts it, keyed `start` or `KIND-start`; or its progress, and one keyed `KIND-cancel`."""
        record = self.record(state)
        status = record.status or Status(state="queued")
        content: list[Node] = [inputs.button(label, start or f"{self.kind}-start", kind="primary"), None, None]
        if record.job:
            (bar, done), (words, doing) = _progress(self.kind, status).items()
            content = [
                inputs.button(say("Cancel"), f"{self.kind}-cancel"),
                dmc.Progress(id=bar, className="mover", **done, **inputs.attributes(aria_label=say("Progress"))),
                html.Span(id=words, className="note", **doing, **UPDATED),
            ]
        elif status.state == "failed":
            content[2] = html.P(str(status.message or ""), className="notice error", role="alert")
        return inputs.row(*content, id=f"{self.kind}-job", kind="centred job")
