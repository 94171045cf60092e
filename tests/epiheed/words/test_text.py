from epiheed.words.text import for_chart, plain


def test_symbols_get_subscripts_and_other_underscores_stay():
    assert for_chart("R_c and ε_m, not daily_deaths") == "R<sub>c</sub> and ε<sub>m</sub>, not daily_deaths"
    assert plain("Mask use (c_m)") == "Mask use (cm)"


def test_tags_links_and_templates_in_a_name_stay_text_in_a_chart():
    assert for_chart('<a href="x">%{y}</a>') == '&lt;a href="x"&gt;%&#123;y}&lt;/a&gt;'
