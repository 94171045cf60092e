import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from epiheed.words.language import speaking
from model_core.errors import InputError
from model_core.facts import Fact
from model_core.library.presets import PRESETS
from model_core.scenario import Scenario
from model_core.scenario.links import check_length, from_query, query, to_query
from model_core.scenario.sources import load
from tests.languages import escaped, made_up
from tests.strategies import scenarios

US = load("us-2020")


@given(scenarios())
def test_a_link_gives_back_exactly_its_scenario(scenario):
    link = from_query(to_query(scenario))
    assert (link.scenario, link.problems, link.other) == (scenario, (), {})


ENTRIES = ["start", "end", "name", "model", "preset", "population", "restart", "initial", "set.omega", "scale.psi"]
ENTRIES += ["parameters.a", "set.e", "initial.S_u", "initial.I_us", "restart.R", "v", "phase", "change", "set."]
PREFIXES = ["", "", "", "phase.2.", "phase.4.", "phase.", "change.1.", "change.999.", "change.0."]
TEXTS = ["", "none", "empty", "0", "0.9", "2", "-1", "1e308", "2020-04-01", "2030-01-01", "9000-12-31", "awareness"]
KEYS = st.builds(str.__add__, st.sampled_from(PREFIXES), st.sampled_from(ENTRIES) | st.text(max_size=3))
PAIRS = st.tuples(KEYS, st.sampled_from([*TEXTS, *PRESETS]) | st.text(st.characters(), max_size=5))


@settings(max_examples=5 * settings.default.max_examples)
@given(st.text() | st.lists(PAIRS, max_size=10).map(lambda pairs: "&".join(map("=".join, pairs))))
def test_any_text_opens_as_a_scenario_that_can_be_run_and_linked_to(text):
    link = from_query(text)
    assert Scenario.from_dict(link.scenario.to_dict()) == from_query(to_query(link.scenario)).scenario
    assert " ".join(map(str, link.problems)).encode() is not None


def test_a_link_is_short_and_readable():
    assert to_query(US) == "v=1&preset=us-2020"
    assert to_query(US.scale(psi=1.1).set(omega=0.9)) == "v=1&preset=us-2020&set.omega=0.9&scale.psi=1.1"


def test_released_keys_keep_their_meaning():
    link = from_query(
        "?v=1&preset=us-2020&name=A%20town&end=2020-09-30&initial=none&initial.E_u=5&parameters.r=0.4&phase=none"
        "&phase.2.start=2020-05-01&phase.2.parameters.nu=0&phase.2.restart.R=9"
        "&change.1.start=2020-04-01&change.1.end=2020-05-12&change.1.scale.psi=2"
    )
    assert link.scenario == US.replace(
        name="A town",
        end="2020-09-30",
        initial={"E_u": 5},
        parameters={"r": 0.4},
        phases=[{"start": "2020-05-01", "parameters": {"nu": 0}, "restart": {"R": 9}}],
        changes=[{"start": "2020-04-01", "end": "2020-05-12", "scale": {"psi": 2}}],
    )


def test_a_link_with_only_a_version_opens_its_default_and_unknown_keys_are_passed_on():
    link = from_query("v=1&utm_source=mail&x=psi")
    assert (link.scenario, link.other, link.problems) == (US, {"utm_source": "mail", "x": "psi"}, ())


@pytest.mark.parametrize(
    "bad",
    [
        "set.omega=2",
        "set.omega=abc",
        "scale.omega=1.2",
        "scale.pis=2",
        "scale=2",
        "psi=0.05",
        "end=2019-01-01",
        "start=yesterday",
        "population=2",
        "initial.I_us=1e9",
        "model=sir",
        "model=awareness",
        "phase.2.start=2020-11-01",
        "phase.3.restart.R=-1",
        "phase.9.parameters.psi=1",
        "change.1.scale.psi=2",
        "change.1.end=soon&change.1.start=2020-04-01&change.1.scale.psi=2",
        "name=" + "x" * 201,
    ],
)
def test_a_bad_value_names_its_key_and_the_rest_loads(bad):
    link = from_query(f"v=1&preset=us-2020&{bad}&scale.nu=1.5")
    (problem,) = map(str, link.problems)
    assert bad.partition("=")[0] in problem
    assert link.scenario == US.scale(nu=1.5)


@pytest.mark.parametrize(
    ("text", "notice"),
    [
        ("v=99&preset=us-2020", "newer epiheed"),
        ("v=0&preset=us-2020", "no version"),
        ("v=1&preset=us-2019", "default setting"),
        ("v=1&model=awareness", "default setting"),
        ("psi=0.05&omega=0.9", "Write set.psi"),
        ("v=1&omitted=1", "too large"),
        ("set.psi=1&set.psi=2", "twice"),
    ],
)
def test_an_old_or_newer_link_never_shows_something_else_in_silence(text, notice):
    assert notice in " ".join(map(str, from_query(text).problems))


def test_a_link_that_a_mail_program_escaped_still_opens():
    assert from_query("v=1&amp;preset=rivers-2020&amp;set.c_m=0.5").scenario == load("rivers-2020").set(c_m=0.5)


def test_numbers_typed_into_a_link_are_read_as_on_the_page():
    scenario = from_query("set.psi=0,25&initial.I_us=1,000&phase.2.restart.R=2,000").scenario
    assert (scenario.values["psi"], scenario.initial["I_us"], scenario.phases[0].restart["R"]) == (0.25, 1000, 2000)


def test_a_link_past_the_limit_is_refused_in_favour_of_a_file():
    assert check_length(query({"a": "x" * 7998}))
    with pytest.raises(InputError, match="as a file"):
        check_length("x" * 8001)


@pytest.mark.parametrize(
    "keys",
    [
        "population=250,000&initial.E=1,500&scale.R_0=1,250",
        "scale.R_0=1.250&campaigns=psi,visits,0.5,2027-02-08,2027-03-21,cost:1.250",
        "option.1=Radio@psi,media,12.500%25,2027-02-08,2027-03-21,fixed_cost:1.500",
    ],
)
def test_a_link_means_the_same_where_decimals_take_a_comma(keys):
    link = from_query(f"v=3&preset=covid-19&{keys}")
    assert link.problems == ()
    with speaking(made_up()):
        assert from_query(f"v=3&preset=covid-19&{keys}") == link


@pytest.mark.parametrize("keys", ["set.R_0=-1", "scale.R_0=1e9", "change.1.start=2027-02-01&change.1.reach.R_0=0.5"])
def test_a_links_problems_are_worded_for_whoever_reads_them(keys):
    problems = from_query(f"v=3&preset=covid-19&{keys}").problems
    with speaking(made_up()):
        texts = [str(Fact.of(problem.stored())) for problem in problems]
    assert texts
    assert not escaped(
        texts, allowed=[*(pair.partition("=")[0] for pair in keys.split("&")), "psi", "nu", "vaccination"]
    )
