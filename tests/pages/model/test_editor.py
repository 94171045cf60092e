import json
import re
from base64 import b64encode

import pytest

import epiheed
from epiheed.dashboard.pages.model import drafts
from epiheed.dashboard.pages.site import registry
from epiheed.dashboard.pages.site.downloads import file_name
from epiheed.dashboard.pages.start.outbreak import Outbreak
from epiheed.words.language import speaking
from model_core.library.models import DOCUMENTS, MODELS
from model_core.library.presets import PRESETS
from model_core.scenario import links
from tests.documents import CAUTIOUS, GROUPS, town, with_rate
from tests.languages import escaped, made_up, marked
from tests.pages.screens import Shown
from tests.promises.test_version_1 import FIXTURES

SIR, EDUCATION, OUTBREAK = (DOCUMENTS[MODELS[name]] for name in ("sir", "education", "outbreak"))
ISOLATION = SIR.replace("[parameters]", "[parameters]\nisolating = { default = 0.05 }")
ISOLATION += '[[flows]]\nfrom = "I"\nto = "R"\nrate = "isolating"\n'


def apply(text):
    return "model-apply", json.dumps({"text": text})


def edited(query, *texts):
    return Shown(f"model?{query}", *map(apply, texts), folds=True)


def in_the_editor(shown):
    return next(node["props"]["value"] for node in shown.components if node["type"] == "Textarea")


def test_the_editor_is_not_built_until_it_is_opened_and_then_holds_the_document_as_written():
    assert Shown("model?preset=sir").text("model-editor").strip() == "Change this model"
    assert in_the_editor(edited("preset=sir")) == SIR


def test_a_new_flow_reaches_r_c_the_diagram_the_sliders_and_the_link_and_the_campaign_stays():
    shown = edited("preset=sir&population=5000&set.beta=0.5", ISOLATION)
    assert "Rc is 2.00" in shown.text("finding")  # 0.5 / (0.2 + 0.05)
    assert list(shown.results.card("model-flows").data().rate)[-1] == "isolating"
    assert shown.control("value.isolating", "slider")["value"] == 0.05
    assert (in_the_editor(shown), shown.answer["notes"]) == (ISOLATION, ())
    fresh = edited(shown.query)
    assert (fresh.scenario, fresh.scenario.population) == (shown.scenario, 5000)
    assert edited(
        shown.query, in_the_editor(fresh).replace("0.05", "0.3")
    ).results.free.control_number == pytest.approx(1)


def test_an_edit_that_is_undone_gives_the_shipped_setting_back():
    assert edited("preset=sir", ISOLATION, SIR).query == "v=1&preset=sir"


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ('rate = "isolating"', 'rate = "isolatin"', "Did you mean isolating?"),
        ('rate = "isolating"', "rate = isolating", "in quotes"),
        ('rate = "isolating"', 'rate = "0.1 - t / 100"', "Jan 2027, the rate of flow 3, “to R”, is −"),
        ("beta = { default = 0.4,", "beta = { allowed = [0, 2.5], default = 0.4,", "Change it in the panel first"),
    ],
)
def test_a_text_with_a_problem_stays_in_the_editor_and_the_last_good_model_in_force(old, new, problem):
    text, query = ISOLATION.replace(old, new), "preset=sir&set.beta=3"
    shown = edited(query, ISOLATION, text)
    assert (shown.scenario, in_the_editor(shown)) == (edited(query, ISOLATION).scenario, text)
    assert f"Line {text[: text.index(new)].count(chr(10)) + 1} :" in shown.text("model-problems")
    assert problem in shown.text("model-problems")
    discarded = Shown(f"model?{shown.query}", ("model-afresh", ""), kept=shown.answer["store"], folds=True)
    assert (discarded.scenario, discarded.text("model-problems").strip()) == (shown.scenario, "")


def test_a_model_is_run_before_it_is_put_in_force_even_if_the_page_would_not_run_it():
    shown = Shown("model?preset=sir", apply(SIR.replace('rate = "gamma"', 'rate = "gamma - t / 100"')))
    assert shown.query == "v=1&preset=sir"


def test_a_new_default_acts_though_the_setting_had_its_own_value():
    before = MODELS["education"].parameters["beta"].default
    shown = edited("preset=us-2020", EDUCATION.replace(f"default = {before}", "default = 0.5"))
    assert {segment.values["beta"] for segment in shown.state.run.segments} == {0.5}
    assert "For beta, the document's new default replaces" in shown.text("notes")
    assert [phase.restart is not None for phase in shown.scenario.phases] == [True, True]


def test_what_a_quite_different_model_has_no_place_for_is_named():
    shown = edited("preset=us-2020&scale.psi=2&change.1.start=2020-04-01&change.1.scale.nu=2", CAUTIOUS)
    assert shown.scenario == epiheed.load(
        town(CAUTIOUS, start="2020-01-22", end="2020-12-08", population=331e6, initial={"I": 3.158})
    ).replace(parameters={"beta": 0.4})
    for words in ("psi", "nu", "restart on 6 Jul 2020", "at the start in S_e", "first cases now start in I"):
        assert words in shown.text("notes")


def test_a_fitted_outbreak_keeps_its_course_when_its_model_gains_an_idle_flow():
    fitted = epiheed.load(FIXTURES / "followed-2.json")
    text = OUTBREAK.replace("flows = [", 'flows = [\n  { from = "R", to = "S_e", rate = "0 * tau" },')
    shown = edited(links.to_query(fitted), text)
    assert shown.state.run["cumulative_cases"] == pytest.approx(epiheed.simulate(fitted).cumulative_cases, rel=1e-6)
    assert "Fit it again" in shown.text("cautions")
    for page in registry.pages():
        assert "cannot be shown" not in Shown(f"{page}?{shown.query}").text()


@pytest.mark.parametrize("keeps_its_preset", [True, False])
def test_an_edited_paper_passes_for_no_paper_on_pages_in_files_or_from_commands(keeps_its_preset, tmp_path):
    text = EDUCATION.replace('rate = "psi"', 'rate = "2 * psi"')
    shown = edited("preset=us-2020", text if keeps_its_preset else re.sub(r"\bomega\b", "w", text))
    warning = "Its results are not those of any paper"
    assert bool(shown.scenario.preset) == keeps_its_preset
    assert "(own model)" in shown.answer["title"]
    assert "the paper's" in edited("preset=us-2020").text("model-day-meaning")
    assert "the paper's" not in shown.text("model-day-meaning")
    assert "Unchecked, as the model's own document has it" in shown.text("model-parameters")
    assert "own-model" in file_name(shown.download("model-parts.csv"))
    for page in ("", "maps", "tables", "model", "present", "embed", "compare"):
        assert warning in Shown(f"{page}?{shown.query}").text(), page
    assert warning in epiheed.simulate(shown.scenario).attrs["warnings"][0]
    report = epiheed.report(shown.scenario, tmp_path / "a.html").read_text("utf-8")
    assert (warning in report, "The model is from" in report) == (True, False)


def test_my_outbreak_starts_from_the_edited_model_and_not_from_its_disease():
    shown = edited("preset=measles", OUTBREAK.replace('rate = "tau"', 'rate = "2 * tau"'))
    assert Outbreak(shown.state).base == shown.scenario


@pytest.mark.parametrize("action", ["model-file", "file"])
def test_a_file_opens_as_a_scenario_of_its_own_in_the_editor_and_in_the_panel(action):
    shown = Shown("model?", (action, b64encode(CAUTIOUS.encode("utf-8-sig")).decode()))
    assert shown.scenario == epiheed.load(town(CAUTIOUS))
    assert "placeholders: 100,000 people" in shown.text("notes")


def test_a_link_whose_model_has_no_r_c_still_offers_the_editor():
    shown = edited(links.to_query(epiheed.load(with_rate("1 / (beta - 0.4)", flow=1))))
    assert "the rate of flow 2, “to R”, has no value" in shown.text("finding")
    assert "Rc is 2.00" in edited(shown.query, in_the_editor(shown).replace("1 / (beta - 0.4)", "0.2")).text("finding")


def test_a_presets_caution_outlasts_a_new_title_or_default_and_is_told_once_more_if_it_cannot():
    caution = PRESETS["ebola"].caution
    retitled = OUTBREAK.replace('title = "Outbreak"', 'title = "Mine"')
    shown = edited("preset=ebola", re.sub(r"(\[parameters.R_0\][^[]*default = )\S+", r"\g<1>1.1", retitled))
    assert (caution in shown.text("cautions"), shown.state.run["R_t"][0]) == (True, pytest.approx(1.1, rel=1e-3))
    assert edited("preset=ebola", retitled, OUTBREAK).query == "v=1&preset=ebola"
    notes = edited("preset=ebola", re.sub(r"\bfatality\b", "cfr", OUTBREAK)).text("notes")
    assert caution in notes
    assert f"fatality ({PRESETS['ebola'].scenario['parameters']['fatality']})" in notes


def test_a_setting_in_the_text_acts_once_and_the_panel_then_has_the_say():
    text = SIR + "[setting]\npopulation = 763\n"
    steps = (apply(text), ("population", "5000"), apply(text.replace("0.4", "0.5")))
    assert [Shown("model?preset=sir", *steps[:n]).scenario.population for n in (1, 3)] == [763, 5000]


def test_comments_return_with_back_and_with_discarding_a_bad_text():
    first = edited("preset=sir", ISOLATION + "# mine")
    later = edited("preset=sir", ISOLATION + "# mine", CAUTIOUS)
    assert in_the_editor(Shown(f"model?{first.query}", kept=later.state.kept, folds=True)).endswith("# mine")
    discarded = Shown(f"model?{first.query}", apply("="), ("model-afresh", ""), kept=first.state.kept, folds=True)
    assert in_the_editor(discarded).endswith("# mine")


def answered(query):
    return Shown(f"start?{query}", ("answer.population", "50000"), ("answer.cases", "200"), ("show-answer", ""))


def test_my_outbreak_finds_the_start_of_an_own_model_that_counts_only_infections():
    shown = answered(edited("preset=sir", ISOLATION).query)
    assert shown.refusals == ""
    assert shown.state.run.by_today("cumulative_infections") == pytest.approx(200, rel=1e-4)


def test_further_groups_keep_their_shares_in_another_population():
    text = OUTBREAK.replace("\nE = {", '\nV = { role = "immune" }\nE = {')
    assert answered(edited("preset=measles", text).query).scenario.initial["R"] == pytest.approx(0.8245 * 50_000)
    smaller = Shown("?" + links.to_query(epiheed.load(town(GROUPS))), ("population", "1000"))
    assert smaller.scenario.initial == {"S_o": 400, "I_y": 10}


def test_a_new_label_keeps_a_fit_and_a_new_equation_offers_to_fit_again():
    query = links.to_query(epiheed.load(FIXTURES / "followed-2.json"))
    relabelled = edited(query, OUTBREAK.replace('label = "Immune"', 'label = "Safe"'))
    assert (bool(relabelled.scenario.valid_fit), relabelled.text("fit-again").strip()) == (True, "")
    for old, new in (("max(gap, 0) / 28", "max(gap, 0) / 14"), ("kappa", "k")):
        assert edited(query, OUTBREAK.replace(old, new)).text("fit-again").strip() == "Fit again"


def test_the_problems_that_a_tab_keeps_are_worded_in_the_language_of_the_moment():
    shown = edited("preset=sir", SIR.replace('rate = "gamma"', 'rate = "gama"'))
    with speaking(made_up()):
        said = Shown(f"model?{shown.query}", kept=shown.answer["store"], folds=True).text("model-problems")
    assert marked("a signal or an earlier term") in said
    assert escaped([said], ["gamma", "gama"]) == []


def test_a_problem_that_an_earlier_release_kept_as_text_is_still_shown():
    shown = edited("preset=sir", "name =")
    texts = json.loads(shown.answer["store"][drafts.KEPT])
    for draft in texts["refused"].values():
        draft["problems"] = [[1, "Line 1: This cannot be read."]]
    kept = shown.answer["store"] | {drafts.KEPT: json.dumps(texts)}
    assert "Line 1: This cannot be read." in Shown(f"model?{shown.query}", kept=kept, folds=True).text("model-problems")
