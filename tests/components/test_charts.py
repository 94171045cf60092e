"""What a chart needs to be read in another language."""

import pytest

from epiheed.dashboard.components.charts import base
from epiheed.dashboard.components.ui import cards
from epiheed.words import columns
from epiheed.words.language import speaking
from tests.languages import escaped, made_up


def test_plotly_is_given_the_language_s_months_and_marks():
    assert cards.locale_config() == {}
    with speaking(made_up()):
        config, layout = cards.locale_config(), base.figure([])["layout"]
    formats = config["locales"][config["locale"]]["format"]
    assert (formats["months"][0], formats["days"][0]) == ("януари", "неделя")
    assert layout["separators"] == formats["decimal"] + formats["thousands"] == ",\xa0"


def test_only_in_another_language_is_the_percent_sign_plotly_s_currency():
    assert base.axis(tickformat=",.0%")["tickformat"] == ",.0%"
    with speaking(made_up()):
        axis = base.axis(tickformat=",.0%", hoverformat="+.1%")
        assert (axis["tickformat"], axis["hoverformat"]) == ("$,.0%", "+$.1%")
        assert cards.locale_config()["locales"]["bg"]["format"]["currency"] == ["", "%"]


@pytest.mark.parametrize("column", ["date", "cumulative_deaths_percent", "peak_daily_cases", "share_of_runs"])
def test_a_column_s_name_is_worded_on_screen(column):
    assert columns.head(f"{column} (my_own)") == f"{column.replace('_', ' ')} (my_own)"
    with speaking(made_up()):
        assert not escaped([columns.head(column)])
