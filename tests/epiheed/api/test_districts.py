"""Each row is held to the same region fitted alone, and a budget's pick to a search of them all."""

from datetime import timedelta
from itertools import product

import numpy as np
import pandas as pd
import pytest

import epiheed
from epiheed import InputError
from epiheed.api.regions import read_regions
from epiheed.use_cases import answer
from model_core import limits
from tests import outbreaks
from tests.outbreaks import LAST_REPORT, WAVE, weekly

COLUMNS = "region population last_week growing next_4_weeks low high averted cost cost_per_averted link note"
CAMPAIGN = {"preset": "cholera", "campaigns": [outbreaks.campaign(cost=1)]}


@pytest.fixture
def write(tmp_path):
    def written(text, name="reports.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return written


def long_form(regions, people=None):
    rows = [
        {"district": name, "date": day, "new cases": round(count)}
        | ({"population": people.get(name)} if people else {})
        for name, counts in regions.items()
        for day, count in zip(weekly(counts).dates, counts, strict=True)
    ]
    return pd.DataFrame(rows).to_csv(index=False)


def is_as_alone(row, scenario, file, **choices):
    fitted = epiheed.load(epiheed.fit(scenario, file, region=row.region, **choices).scenario)
    compared = epiheed.compare(fitted).set_index("option").loc[getattr(row, "option", "current")]
    assert (row.averted, row.cost, row.cost_per_averted) == (compared.averted, compared.cost, compared.cost_per_averted)
    assert [row.low, row.next_4_weeks, row.high] == answer.next_weeks(fitted.baseline).total()
    number = fitted.fit.estimates["R_t"]
    assert (row.growing > 0.975, row.growing > 0.5) == (number.low > 1, number.value > 1)
    assert epiheed.load(row.link) == fitted.without_counts


def test_each_row_for_haiti_equals_that_department_alone_and_the_small_rising_ones_depend_on_concern():
    file, dates = outbreaks.shared("cholera_haiti.csv"), {"start": "2010-12-06", "end": "2011-01-16"}
    scenario = {"preset": "cholera", "campaigns": [outbreaks.campaign(cost=1, **dates)]}
    table, reports = epiheed.districts(scenario, file, today="2010-12-04"), pd.read_csv(file)
    last_week = reports[reports.week_ending == "2010-12-04"].set_index("place")
    assert " ".join(table.columns) == COLUMNS
    assert table.set_index("region").last_week.to_dict() == last_week.cases.to_dict()
    assert table.set_index("region").population.to_dict() == last_week.population.to_dict()
    for row in table.itertuples():
        is_as_alone(row, scenario, file, until="2010-12-04")
    assert table.cost_per_averted.is_monotonic_increasing
    marked = set(table.region[table.note.str.contains("concern")])
    assert (
        {"Nippes", "Nord Est", "Sud", "Sud Est"} <= marked <= set(table.region) - {"Artibonite", "Centre", "Nord Ouest"}
    )


def test_a_budget_picks_the_districts_and_options_that_no_other_pick_beats(write):
    file, scenario, budget = write(outbreaks.districts_csv(5)), outbreaks.with_options(), 250_000
    table = epiheed.districts(scenario, file, budget=budget)
    offers = []
    for row in table.itertuples():
        is_as_alone(row, scenario, file)
        offers.append([(0, 0), *epiheed.compare(row.link)[["cost", "averted"]].to_numpy()])
    totals = np.array([np.sum(pick, axis=0) for pick in product(*offers)])
    picked = table[table.chosen]
    assert " ".join(table.columns) == f"{COLUMNS} option chosen chance_chosen"
    assert picked.cost.sum() <= budget
    assert picked.averted.sum() == pytest.approx(totals[totals[:, 0] <= budget, 1].max())
    assert table.chance_chosen.between(0.05, 0.95).all()  # their ranges overlap


def test_two_districts_with_the_same_reports_are_as_likely_to_be_picked(write):
    """Were their outbreaks to share their draws, the first would win every tie."""
    file = write(long_form({"East": WAVE[:10], "West": WAVE[:10]}, {"East": 100_000, "West": 100_000}))
    assert epiheed.districts(CAMPAIGN, file, budget=50_000).chance_chosen.tolist() == pytest.approx([0.5, 0.5], abs=0.1)


def test_a_budget_needs_costs_and_says_so_at_once(write):
    with pytest.raises(InputError, match="needs a cost"):
        epiheed.districts(
            {"preset": "cholera", "campaigns": [outbreaks.campaign()]}, write(outbreaks.districts_csv(2)), budget=1
        )


def test_a_region_that_cannot_be_followed_keeps_its_row_with_the_reason(write):
    regions = {"Fine": WAVE[:10], "Quiet": [0] * 10, "Unknown": WAVE[2:12], "New": [20, 40], "Total": [999] * 10}
    text = long_form(regions, dict.fromkeys(regions.keys() - {"Unknown"}, 80_000))
    text += "".join(f"Gone,{LAST_REPORT - timedelta(weeks=ago)},{ago},80000\n" for ago in range(3, 9))
    table = epiheed.districts(CAMPAIGN, write(text), budget=1e6).set_index("region")
    reasons = {"Quiet": "Nothing above 0", "Unknown": "no population", "New": "under three weeks", "Total": "the total"}
    for region, reason in (reasons | {"Gone": "end on 9 Jun 2025"}).items():
        assert reason in table.note[region]
        assert (table.link[region], table.chosen[region], np.isnan(table.averted[region])) == ("", False, True)
    assert (table.index[0], table.last_week["New"], table.chosen["Fine"]) == ("Fine", 40, True)


def test_a_missing_week_and_a_mistyped_date_are_named_in_their_own_rows_and_spoil_no_other(write):
    regions = dict.fromkeys(("Whole", "Gap", "Slip"), WAVE[:10])
    text = long_form(regions, dict.fromkeys(regions, 80_000)).replace("Gap,2025-06-23,170,80000\n", "")
    table = epiheed.districts("cholera", write(text.replace("Slip,2025-06-30", "Slip,2025-07-30"))).set_index("region")
    assert table.last_week.to_dict() == {"Whole": 228, "Gap": 228, "Slip": 170}
    assert (table.note["Whole"], table.next_4_weeks.notna().all()) == ("", True)
    assert "no report for 17 Jun – 23 Jun 2025" in table.note["Gap"]
    assert "run to 30 Jul 2025" in table.note["Slip"]


def test_a_region_that_is_the_sum_of_many_others_takes_no_part_but_among_few_that_may_be_chance(write):
    def notes(*sizes):
        regions = {f"Size {size}": size * np.array(WAVE[:10]) for size in sizes}
        return epiheed.districts("cholera", write(long_form(regions))).note.str.contains("the total").sum()

    assert (notes(1, 2, 3, 4, 10), notes(1, 2, 3)) == (1, 0)


def test_a_missing_week_is_seen_among_very_few(write):
    text = long_form({"Whole": WAVE[:5], "Gap": WAVE[:5]}).replace("Gap,2025-06-23,18\n", "")
    assert epiheed.districts("cholera", write(text)).last_week.tolist() == [35, 35]


def _wide(regions):
    dates = weekly(WAVE[:16]).dates
    return pd.DataFrame.from_dict(regions, orient="index", columns=dates).rename_axis("district").to_csv()


def _as_columns(regions):
    return pd.DataFrame(regions, index=weekly(WAVE[:16]).dates).rename_axis("date").to_csv()


def _as_totals(regions):
    return long_form({name: np.cumsum(counts) for name, counts in regions.items()}).replace("new cases", "cases")


def _with_the_year_once(regions):
    weeks = [(day + timedelta(6)).isocalendar().week - 1 for day in weekly(WAVE[:16]).dates]
    rows = [f",{week},{name},{counts[i]}" for i, week in enumerate(weeks) for name, counts in regions.items()]
    return "year,iso week,district,new cases\n2025" + "\n".join(rows)


def _a_row_a_case(regions):
    days = weekly(WAVE[:16]).dates
    rows = [
        f"{day},{name}"
        for name, counts in regions.items()
        for day, n in zip(days, counts, strict=True)
        for _ in range(n)
    ]
    return "case id,date of onset,district\n" + "\n".join(f"{number},{row}" for number, row in enumerate(rows))


@pytest.mark.parametrize("layout", [long_form, _wide, _as_columns, _as_totals, _with_the_year_once, _a_row_a_case])
def test_every_layout_gives_each_region_the_series_that_it_has_alone(write, layout):
    regions = {"Avon": WAVE[:16], "Berks": WAVE[4:20], "Cam": WAVE[8:24]}
    file = write(layout(regions))
    found = read_regions(file)[1]
    assert [one.name for one in found] == list(regions)
    for one in found:
        alone = epiheed.read(file, **one.read_with)
        assert (one.series.values, one.series.total_by(LAST_REPORT)) == (tuple(alone.value), sum(regions[one.name]))


def test_counts_that_fall_in_some_regions_are_new_counts_in_those_where_they_only_rise(write):
    file = write(
        long_form({"Early": WAVE[:9], "Earlier": WAVE[1:10], "Late": WAVE[8:17]}).replace("new cases", "cases")
    )
    assert epiheed.districts("cholera", file).set_index("region").last_week.to_dict() == {
        "Early": 170,
        "Earlier": 228,
        "Late": 139,
    }


def test_in_a_list_of_cases_a_region_has_none_after_its_last(write):
    file = write(_a_row_a_case({"Avon": WAVE[:16], "Over": [*WAVE[:8], *[0] * 8]}))
    table = epiheed.districts("cholera", file, {"Avon": 1e5, "Over": 1e5}).set_index("region")
    assert (table.last_week["Over"], table.next_4_weeks["Over"] < 5) == (0, True)


NAMES = {"Côte-Nord": [0, 0], "Saint Marc": [0, 0], "Grand'Anse": [0, 0], "Ward 12": [0, 0]}


def populations(write, table, **more):
    found = epiheed.districts("cholera", write(long_form(NAMES)), write(table, "people.csv"), **more)
    return found.set_index("region").population.dropna().to_dict()


@pytest.mark.parametrize(
    "table",
    [
        'District,Population\nCOTE  NORD,"12,000"\nsaint marc ,500\nWard 13,70',
        "Census of 2022\n\ncode;name;area;population 2022\n1;cote nord;5,5;12 000\n2;St. Marc;3;500",
        "Place,Census\nname,population\nCote Nord,12000\nSaint Marc,500",
        "Cote-Nord\t12000\nSaint-Marc\t500",
    ],
)
def test_names_that_differ_in_case_accents_or_spacing_match(write, table):
    assert populations(write, table) == {"Côte-Nord": 12_000, "Saint Marc": 500}


def test_populations_are_found_on_any_sheet_of_a_workbook(write, tmp_path):
    with pd.ExcelWriter(workbook := tmp_path / "census.xlsx") as book:
        pd.DataFrame({"About": ["The census of 2022"]}).to_excel(book, sheet_name="Notes", index=False)
        pd.DataFrame({"Commune": ["Saint Marc"], "Population": [500]}).to_excel(book, sheet_name="People", index=False)
    assert epiheed.districts("cholera", write(long_form(NAMES)), workbook).population.dropna().tolist() == [500]


@pytest.mark.parametrize("rows", ["Grande Anse,900", "Grand'Anse District,900", "Grand Anse,900\nGRAND ANSE,40"])
def test_a_doubtful_match_is_asked_about_and_never_guessed(write, rows):
    table, meant = f"name,population\nSaint Marc,500\n{rows}", rows.split(",")[0]
    with pytest.raises(InputError, match=f"Is “Grand'Anse” the table's “{meant}” \\(900\\)"):
        populations(write, table)
    assert populations(write, table, matches={"Grand'Anse": meant}) == {"Grand'Anse": 900, "Saint Marc": 500}
    assert populations(write, table, matches={"Grand'Anse": ""}) == {"Saint Marc": 500}


@pytest.mark.parametrize(
    "heading", ["name,2015,2020", "name,population 2015,population 2020", "name,area,population (thousands)"]
)
def test_it_asks_which_column_has_the_people_unless_one_clearly_does(write, heading):
    table, last = f"{heading}\nSaint Marc,400,500", heading.split(",")[-1]
    with pytest.raises(InputError, match="Which column has the populations"):
        populations(write, table)
    assert populations(write, table, population_column=last) == {"Saint Marc": 500}


def test_past_the_limit_it_refuses_before_any_region_is_followed(write):
    file = write(outbreaks.districts_csv(limits.DISTRICTS + 1, weeks=3))
    with pytest.raises(InputError, match="1,001 regions; the limit is 1,000"):
        epiheed.districts(CAMPAIGN, file, progress=lambda *_: pytest.fail("It began."))


def test_the_file_of_one_place_is_refused_with_the_reason(write):
    with pytest.raises(InputError, match="file of one place"):
        epiheed.districts(CAMPAIGN, write(outbreaks.weekly_csv(WAVE)))
