import pytest

from epiheed.use_cases.evidence import STUDIES

# Each section's verdicts in order: + is reproduced, - differs and ? is not reproducible.
KNOWN = {
    ("us", "Tables 5 and 6, total deaths"): "+" * 27,
    ("us", "Tables 5 and 6, peak daily deaths"): "+-- +-- ++- ++- ++- +-- +-- +-- +--",
    ("us", "Section 3.4, changes from the baseline"): "+++ +-+  +++ +-+  +++ +--  ++- +--",
    ("us", "Section 3.4, dates of peak daily deaths"): "+++ +++ -++ +++ +-+",
    ("us", "Figure 6, thresholds"): "+++",
    ("us", "Figure 4, signs of PRCC with R_c"): "++++ ++++ ++++",
    ("us", "Claims in words"): "+++++",
    ("us", "Figure 3 and Table 4, the fit"): "-?",
    ("rivers", "Table 3, reproduction numbers"): "++-",
    ("rivers", "Figure 3, thresholds"): "-+",
    ("rivers", "Figure 4, the baseline"): "--",
    ("rivers", "Figure 5, whom to target"): "+++",
    ("rivers", "Figure 6, masks or sensitization"): "--- --+ +",
    ("rivers", "Table 4, PRCC with R_c"): "+ +---+-++++---+++++++++++",
    ("rivers", "Table 4, PRCC with reported cases"): "+ ---+++--++----++-+++++++",
    ("rivers", "Table 4, PRCC with active cases"): "+ ----+---++-+++++++++++++",
    ("rivers", "Claims in words"): "++",
    ("rivers", "Figure 2, the fit"): "+--?",
    ("awareness", "Table 1, reproduction number"): "-",
    ("awareness", "Table 1, sensitivity indices"): "------- + ---- + -----",
    ("awareness", "Figures 4.1 to 4.6, simulations"): "-++++-?",
    ("awareness", "Claims in words"): "++",
}
VERDICTS = {"+": "reproduced", "-": "differs", "?": "not reproducible"}


def find(paper, label):
    (result,) = (result for result in STUDIES[paper].results if label in result.label)
    return result


def test_every_result_keeps_its_known_verdict():
    sections = {(key, section.title): section for key, study in STUDIES.items() for section in study.sections}
    assert sections.keys() == KNOWN.keys()
    for where, marks in KNOWN.items():
        for result, mark in zip(sections[where].results, marks.replace(" ", ""), strict=True):
            assert result.verdict == VERDICTS[mark], (where, result)


# From SciPy's LSODA on a separate transcription of the papers.
@pytest.mark.parametrize(
    ("paper", "label", "expected"),
    [
        ("us", "Baseline, by 8 Dec", 286_429),
        ("us", "Education +40%, by 5 Jul", 3_744),
        ("us", "Fatigue +40%, in period 3", 5_998),
        ("us", "one continuous run", 143_415),
        ("us", "R_c to 1 in period 2", 74.4),
        ("rivers", "R_c of column C", 2.4336),
        ("rivers", "with weak sensitization", 72.6),
        ("rivers", "with strong sensitization", 54.3),
        ("rivers", "Peak of active cases", 156),
        ("rivers", "Reported cases with sensitization alone", 278_115),
        ("rivers", "with both", 97.9),
        ("awareness", "R_0", 0.21592),
    ],
)
def test_a_computed_figure_matches_an_independent_solution(paper, label, expected):
    assert find(paper, label).computed.value == pytest.approx(expected, rel=7e-4)


@pytest.mark.parametrize(
    ("symbol", "expected"), [("(θ)", -0.5 / (1 - 0.5)), ("(β)", 1), ("(ρ)", 0.054 / (0.054 + 0.007))]
)
def test_a_sensitivity_index_matches_its_formula(symbol, expected):
    assert find("awareness", symbol).computed.value == pytest.approx(expected, rel=1e-6)


def test_reasons_give_the_numbers_that_explain_a_difference():
    assert "2.4538" in find("rivers", "R_c of column C").reason
    assert "0.1974" in find("awareness", "R_0").reason
    assert "68% on day 140" in find("rivers", "Fall in reported cases with sensitization alone").reason


def test_every_verdict_that_rests_on_the_assumed_last_day_says_so():
    sections = [section for section in STUDIES["rivers"].sections if section.title.startswith(("Figure 5", "Figure 6"))]
    reasons = [result.reason for section in sections for result in section.results]
    assert len(reasons) == 10
    assert all("day 200 is assumed" in reason for reason in reasons)
