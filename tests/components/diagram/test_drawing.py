from itertools import combinations, pairwise
from xml.etree.ElementTree import fromstring

import pytest

from epiheed.dashboard.components.diagram.drawing import as_file, diagram
from epiheed.dashboard.components.diagram.layout import layout
from epiheed.words.language import LANGUAGES, speaking
from model_core.library.models import MODELS
from model_core.model.declaration import model_from
from tests.languages import made_up, marked


def without_places(model):
    entries = model.entries
    return model_from(entries | {"compartments": {n: c | {"at": None} for n, c in entries["compartments"].items()}})


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("arrange", [lambda model: model, without_places], ids=["declared", "automatic"])
@pytest.mark.parametrize("name", MODELS)
def test_everything_is_drawn_and_nothing_covers_a_box_label_or_tag(name, arrange, language):
    model = arrange(MODELS[name])
    with speaking(LANGUAGES[language]):
        plan = layout(model)
    assert set(model.names) <= set(plan.boxes)
    assert set(plan.arrows) == set(plan.labels) == set(range(len(model.flows)))
    assert [pair for pair in combinations(plan.shapes, 2) if pair[0].overlaps(pair[1])] == []
    assert [model.flows[i] for i, path in plan.arrows.items() if plan.obstacles(path)] == []


@pytest.mark.parametrize("name", MODELS)
def test_no_two_arrows_cross_in_a_declared_layout(name):
    def parts(line, ends):
        left, right = (((point - line[0]) * (line[1] - line[0]).conjugate()).imag for point in ends)
        return left * right < 0

    lines = [line for path in layout(MODELS[name]).arrows.values() for line in pairwise(path)]
    assert not any(parts(one, other) and parts(other, one) for one, other in combinations(lines, 2))


def test_a_layout_is_not_reused_in_another_language():
    english = [tag.text for tag in layout(MODELS["education"]).tags]
    with speaking(made_up()):
        assert [tag.text for tag in layout(MODELS["education"]).tags] == list(map(marked, english)) != []


def test_the_file_stands_alone_with_its_colours_and_a_text_alternative():
    root = fromstring(as_file(diagram(MODELS["education"])))
    assert root.tag == "{http://www.w3.org/2000/svg}svg"
    assert "In intensive care" in root.find("{*}desc").text
    assert all(
        shape.get("fill").startswith("#") for tag in ("rect", "text") for shape in root.findall(f".//{{*}}{tag}")
    )


def test_people_and_flows_show_where_they_are_given():
    model = MODELS["awareness"]
    flows = [54_321.0 if flow.label == "infection" else 0.0 for flow in model.flows]
    drawing = diagram(model, {"S": 286_429, "cumulative_deaths": 717}, flows)
    assert {"286,000", "717", "54k"} <= set(drawing.itertext())
    widest = max(drawing.findall("g[@class='flow']"), key=lambda flow: float(flow.find("g").get("stroke-width")))
    assert widest.find("title").text == "Infection, from “Susceptible” to “Exposed”: 54,300 a day"
