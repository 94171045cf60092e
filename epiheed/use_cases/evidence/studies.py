"""What is known of one paper: its results in sections, its simulated figures and its errors."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from epiheed.use_cases.evidence import verdicts
from epiheed.use_cases.evidence.verdicts import Result
from model_core.analysis import comparisons
from model_core.analysis.runs import Run
from model_core.analysis.stability import DiseaseFree, disease_free_on
from model_core.lazy import lazy
from model_core.model.document import Paper
from model_core.scenario import Scenario, link_keys


@dataclass(frozen=True)
class Section:
    title: str
    results: Sequence[Result]
    about: str = ""


@dataclass(frozen=True)
class View:
    """A simulated figure of a paper, as an address in the dashboard."""

    label: str
    page: str
    keys: link_keys.Keys


@dataclass(frozen=True)
class Erratum:
    printed: str
    remedy: str
    """What epiheed does about it."""


@dataclass(frozen=True, kw_only=True)
class Study:
    key: str
    name: str
    preset: str
    checks: Sequence[Callable[[Scenario], Section]]
    """Each computes one section from the preset. A new section is one more function here."""
    figures: Callable[[Scenario], Sequence[View]]
    errata: Sequence[Erratum]

    @lazy
    def scenario(self) -> Scenario:
        return Scenario.from_dict({"preset": self.preset})

    @property
    def paper(self) -> Paper:
        paper = self.scenario.declaration.paper
        assert paper
        return paper

    @property
    def citation(self) -> str:
        return f"{self.paper.authors} {self.paper.year} ({self.name})"

    @lazy
    def sections(self) -> list[Section]:
        """Computed when first asked for. Nothing that a user does can change them."""
        return [check(self.scenario) for check in self.checks]

    @lazy
    def views(self) -> Sequence[View]:
        return self.figures(self.scenario)

    @property
    def results(self) -> list[Result]:
        return [result for section in self.sections for result in section.results]


def on_page(label: str, page: str, scenario: Scenario, view: link_keys.Keys) -> View:
    return View(label, page, link_keys.to_keys(scenario) | view)


def on_map(label: str, scenario: Scenario, **view: object) -> View:
    return on_page(label, "maps", scenario, {f"map.{key}": str(value) for key, value in view.items()})


def on_chart(label: str, scenario: Scenario, series: str) -> View:
    return on_page(label, "", scenario, {"chart": series})


def side_by_side(label: str, scenarios: Sequence[Scenario], series: str) -> View:
    return View(label, "compare", comparisons.comparison_keys(scenarios, series))


def at_start(scenario: Scenario) -> DiseaseFree:
    """The population behind the papers' R_c."""
    run = Run(scenario)
    return disease_free_on(run, run.periods[0], 0)


def stability_theorem(label: str, populations: Sequence[DiseaseFree], varied: str) -> Result:
    """R_c comes from the next-generation matrix and growth from the Jacobian, so each checks the other."""
    numbers = np.array([population.control_number for population in populations])
    shrinking = np.array([population.growth_rate < 0 for population in populations])
    agreeing = int((shrinking == (numbers < 1)).sum())
    return verdicts.claim(
        f"{label}: a few cases die out if R_c is below 1, and grow if it is above",
        agreeing == len(populations),
        f"The Jacobian's eigenvalues agree at {agreeing} of {len(populations)} {varied}, with R_c from "
        f"{numbers.min():.2f} to {numbers.max():.2f}.",
    )
