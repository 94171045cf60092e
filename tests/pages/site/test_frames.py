"""A frame must say what the same value says once the slider is let go."""

from random import Random

import numpy as np
import pytest

from epiheed.dashboard.components.charts import base
from epiheed.words.text import pieces
from model_core import limits
from model_core.library.presets import PRESETS
from tests.pages.screens import Shown, entry, frame, levels, track

WAVE = "preset=us-2020-first-wave"
CAMPAIGN = "change.1.start=2020-04-01&change.1.end=2020-05-12&change.1.scale.psi=2"
ADDRESSES = [
    *(f"{page}?preset={preset}" for page in ("", "tables") for preset in PRESETS),
    *(f"{page}?" for page in ("", "tables", "compare", "present")),
    f"?preset=us-2020&period=2&scale.nu=1.2&{CAMPAIGN}&chart=R_t",
    "?preset=rivers-2020&scale.alpha_1=2&set.c_m=0.3&log=1",
    f"tables?{WAVE}&table.vary=omega,nu&table.by=-10,25",
    f"present?{WAVE}&set.nu=0.01",
    "embed?preset=rivers-2020&chart=in_hospital",
    "lessons?lesson=education&lesson.step=1",
    "lessons?lesson=masks&lesson.step=2&lesson.revealed=1",
    "present?lesson=education&lesson.step=3&lesson.revealed=1",
    *(f"compare?{WAVE}&compare.3=preset:us-2020&compare.as={mode}" for mode in ("value", "difference", "percent")),
    f"compare?{WAVE}&compare.to=2&compare.as=difference",
]


def marked(shown, attribute):
    return [node["props"][attribute] for node in shown.components if attribute in node["props"]]


def squeezed(text):
    return "".join("".join(words for words, _ in pieces(text)).split())


def unpacked(line):
    """`[stop, day]`, by the rule in docs/reference/architecture.md."""
    return 1e-12 * np.sinh(0.002 * levels(line)).reshape(-1, line["days"])


@pytest.mark.parametrize("address", ADDRESSES)
def test_a_tracks_texts_and_curves_are_those_of_the_release(address):
    random, before = Random(address), Shown(address)
    assert before.text("link-problems").strip() == ""
    charts, sliders = marked(before, "data-chart"), [key for key in marked(before, "data-slider") if "move" not in key]
    for slider in sliders[:3]:
        found = track(f"{before.state.page}?{before.query}", slider, charts)
        for stop in (0, random.randrange(len(found["values"])), len(found["values"]) - 1):
            released = Shown(f"{before.state.page}?{before.query}", (slider, str(found["values"][stop])))
            assert released.refusals == ""
            texts = {name: entry(column, stop) for name, column in found["texts"].items()}
            both = texts.keys() & released.live.keys()
            assert len(both) >= 2
            assert {n: squeezed(texts[n]) for n in both} == {n: "".join(released.live[n].split()) for n in both}
            figures = dict(zip(marked(released, "data-chart"), released.figures, strict=True))
            for id, lines in found["charts"].items():
                drawn = [trace for trace in figures[id]["data"] if trace.get("uid", "").startswith("follows")]
                curves = [curve for line in lines if not np.isnan(curve := unpacked(line)[stop]).all()]
                assert len(curves) >= len(drawn)
                for curve, trace in zip(curves, drawn, strict=False):
                    shown = ~np.isnan(expected := base.unpacked(trace["y"]))
                    assert curve[shown] == pytest.approx(expected[shown], rel=0.0011, abs=1e-9)


def test_a_track_holds_the_headline_the_key_figures_and_the_curve():
    found = track(f"?{WAVE}", "value.psi", ["main-chart"])
    stop = found["values"].index(0.02)
    assert "there are 3,240,000 deaths" in entry(found["texts"]["finding"], stop)
    assert entry(found["texts"]["cumulative_deaths-value"], stop)[0][0] == "3,240,000"
    total = unpacked(*found["charts"]["main-chart"])[stop].sum()
    assert total == pytest.approx(3_240_000, rel=0.005)


def test_a_track_that_would_be_too_large_is_left_to_single_frames(monkeypatch):
    monkeypatch.setattr(limits, "TRACK_NUMBERS", 1000)
    assert track(f"?{WAVE}", "value.psi", ["main-chart"]) is None
    single = frame(f"?{WAVE}", ("value.psi", "0.02"), charts=["main-chart"])
    assert "3,240,000 deaths" in single["texts"]["finding"]
    assert list(single["figures"]) == ["main-chart"]


@pytest.mark.parametrize("page", ["maps", "plan", "model"])
def test_a_single_frame_says_what_the_release_does(page):
    held, released = frame(f"{page}?{WAVE}", ("value.nu", "0.02")), Shown(f"{page}?{WAVE}", ("value.nu", "0.02"))
    assert squeezed(held["texts"]["finding"]) == squeezed(released.live["finding"])
    assert released.live["finding"] != Shown(f"{page}?{WAVE}").live["finding"]
