"""The papers' own series, through the public function."""

from pathlib import Path

import pytest

from epiheed.api.fitting import fit

DATA = Path(__file__).parents[4] / "shared" / "data"
pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="the reported series are not part of the project")
RIVERS = {"free": "beta_c,c_m,alpha_1,alpha_2,alpha_3,alpha_4,initial.I_1", "until": "2020-06-24"}


def test_us_deaths_fit_better_than_the_printed_values_with_efficacy_on_its_bound():
    result = fit(
        "us-2020-first-wave",
        DATA / "us-2020.csv",
        column="cumulative_deaths",
        free="beta,psi,nu,omega",
        until="2020-07-05",
    )
    assert round(result.rmse_before[0]) == 3362
    assert round(result.rmse) <= 2621
    assert "Education efficacy is on its upper bound" in " ".join(result.warnings)


def test_rivers_cases_fit_better_than_the_printed_values_and_then_overshoot():
    result = fit("rivers-2020-cases", DATA / "rivers-2020.csv", column="cumulative_cases", **RIVERS)
    assert round(result.rmse_before[0], 1) == 26.2
    assert round(result.rmse, 1) <= 16.1
    assert result.backtests[0].projected > 2 * result.backtests[0].reported
    assert "overshoots" in result.backtests[0].verdict
    assert "no better on the later reported" in " ".join(result.warnings)
    assert "cannot tell “Transmission rate” and “Mask use” apart" in " ".join(result.warnings)


def test_rivers_active_cases_fit_better_than_the_printed_values():
    result = fit("rivers-2020-active", DATA / "rivers-2020.csv", column="active_cases", to="in_hospital", **RIVERS)
    assert round(result.rmse_before[0], 1) == 18.3
    assert round(result.rmse, 1) <= 16.9
