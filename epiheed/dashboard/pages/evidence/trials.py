"""Three trials of campaigns, beside what epiheed gives for each."""

from epiheed.dashboard.components.elements import html
from epiheed.dashboard.components.state import Node
from epiheed.dashboard.components.ui import blocks, inputs
from epiheed.use_cases.evidence.trials import TRIALS, Trial
from epiheed.words import campaigns, formatting
from epiheed.words.templates import Sentence
from model_core.scenario import links

_TITLE = Sentence("Trials of campaigns")
_METHOD = Sentence(
    "Each is entered as you would enter it, on its country's reports (Johns Hopkins CSSE), at three start dates. A "
    "trial's places mix with untreated ones, so a national campaign may do more."
)
_HEAD = (
    Sentence("Trial"),
    Sentence("Entered as"),
    Sentence("Measured fall in cases"),
    Sentence("epiheed"),
    Sentence("Is it a test?"),
)
_NAMES = {
    "abaluck": Sentence("Abaluck et al. (2022): free masks and reminders in 600 villages in Bangladesh"),
    "breza": Sentence("Breza et al. (2021): doctors' videos on Facebook, in the United States"),
    "germ-defence": Sentence("Germ Defence (2023): a website, offered through 3,292 practices in England"),
}
_ENTERED = Sentence("{campaign}, for {weeks} weeks", campaign=formatting.capitalized)
_COUNTED = Sentence("Cases count in weeks {first} to {last}.")
_LATER = Sentence("The later starts have audiences of {audiences}.", audiences=formatting.listed)
_MEASURED = Sentence("{fall} ({low} to {high})", **dict.fromkeys(("fall", "low", "high"), formatting.percent))
_NONE_FOUND = Sentence("No fall was found")
_CALIBRATION = Sentence("No. The strength of campaigns was set to match this trial, so agreement shows nothing.")
_WITHIN = Sentence("In part: it is one of the sources for its channel. Every figure is within its interval.")
_OUTSIDE = Sentence("In part: it is one of the sources for its channel. epiheed is outside its interval at {falls}.")
_NO_INTERVAL = Sentence("In part: it is one of the sources for its channel. It gives no interval to judge by here.")


def section() -> Node:
    table = blocks.table([title() for title in _HEAD], map(_row, TRIALS), _TITLE(), "trials")
    return html.Section([html.H2(_TITLE()), blocks.small_print(_METHOD()), table], id="trials", className="card paper")


def _row(trial: Trial) -> list[Node]:
    first = trial.entered(trial.settings[0])
    entered = _ENTERED(campaign=campaigns.undated(first, first.campaigns[0]), weeks=trial.days // 7)
    measured = _NONE_FOUND()
    if trial.measured is not None and trial.interval:
        measured = _MEASURED(fall=trial.measured, low=trial.interval[0], high=trial.interval[1])
    _, *later = dict.fromkeys(map(formatting.percent, trial.audiences.values()))
    details = _COUNTED(first=1 + trial.counted[0] // 7, last=trial.counted[1] // 7)
    details += f" {_LATER(audiences=later)}" if later else ""
    how = html.Div([inputs.link(entered, "", links.to_query(first)), blocks.small_print(details)])
    return [_NAMES[trial.key](), how, measured, _listed(trial.falls), _reading(trial)]


def _listed(falls: list[float]) -> str:
    return formatting.listed([f"{formatting.significant(100 * fall, 2)}%" for fall in falls])


def _reading(trial: Trial) -> str:
    if trial.set_the_strength:
        return _CALIBRATION()
    if outside := list(filter(trial.is_outside, trial.falls)):
        return _OUTSIDE(falls=_listed(outside))
    return _WITHIN() if trial.interval else _NO_INTERVAL()
