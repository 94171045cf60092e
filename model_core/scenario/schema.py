"""Version 1 of the scenario format."""

from typing import Annotated, Self

from pydantic import Field

from model_core import limits
from model_core.library.models import MODELS
from model_core.model.declaration import Model
from model_core.scenario.fields import EMPTY, Day, Frozen, Number, Numbers

VERSION = 1


class Phase(Frozen):
    """A later period of the setting, with its own values and perhaps a new state."""

    start: Day
    parameters: Numbers = EMPTY
    restart: Numbers | None = None


class Change(Frozen):
    """An intervention between two dates, both included."""

    start: Day
    end: Day | None = None
    values: Numbers = Field(EMPTY, alias="set")
    factors: Numbers = Field(EMPTY, alias="scale")


class Draft(Frozen):
    """A scenario's entries, well formed but not yet known to be runnable. `checks` and `timeline` work on these."""

    preset: str | None = None
    model: str
    name: Annotated[str, Field(strict=True, max_length=limits.NAME_CHARACTERS)] = ""
    start: Day
    end: Day
    population: Number
    initial: Numbers = EMPTY
    parameters: Numbers = EMPTY
    phases: Annotated[tuple[Phase, ...], Field(max_length=limits.PHASES)] = ()
    values: Numbers = Field(EMPTY, alias="set")
    factors: Numbers = Field(EMPTY, alias="scale")
    changes: Annotated[tuple[Change, ...], Field(max_length=limits.CHANGES)] = ()

    @property
    def baseline(self) -> Self:
        """The same setting with no intervention."""
        return self.model_copy(update={"values": EMPTY, "factors": EMPTY, "changes": ()})

    @property
    def has_intervention(self) -> bool:
        return bool(self.values or self.factors or self.changes)

    @property
    def declaration(self) -> Model:
        return MODELS[self.model]

    @property
    def days(self) -> int:
        return (self.end - self.start).days
