"""The `chance` job."""

from collections.abc import Callable
from typing import Any

from model_core import limits
from model_core.chance.tally import Question, counted


def run(task: Any, progress: Callable[[float, str], None]) -> Any:
    """The tally of each question, under its key."""
    questions = [Question.model_validate(question) for question in task["questions"]]
    runs, made = sum(question.chance.runs for question in questions), 0

    def count(more: int) -> None:
        nonlocal made
        made += more
        progress(made / runs, f"{made:,} of {runs:,} runs")

    events = limits.JOB_EVENTS // len(questions)
    return {question.key: counted(question, events, count).model_dump(mode="json") for question in questions}
