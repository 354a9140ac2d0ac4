"""Numbers, dates and names survive the trip to the tool and back."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest

import covar_gpu

AWKWARD = ["NA", "0001", "Apple, Inc.", "=1+1", "'=quoted", 'say "so"', "Société 三菱"]


@pytest.fixture
def awkward(market: pd.DataFrame) -> pd.DataFrame:
    random = np.random.default_rng(2)
    return pd.DataFrame({name: market["A"] + random.normal(size=200) for name in ["-INDEX", *AWKWARD, "OTHER"]})


def assert_prepared_as(given: Any, expected: pd.DataFrame) -> None:
    returned = covar_gpu.prepare(returns=given).returns.set_index("date")
    pd.testing.assert_frame_equal(returned, expected, check_exact=True, check_like=True)


def test_every_double_gap_and_name_of_a_wide_frame_comes_back(awkward: pd.DataFrame) -> None:
    awkward["NA"] *= 10 ** np.random.default_rng(3).uniform(-12, 0, 200)
    awkward.iloc[5, 2] = np.nan
    assert_prepared_as(awkward, awkward)


def test_names_in_a_column_or_an_index_come_back(awkward: pd.DataFrame) -> None:
    long = awkward.rename_axis(columns="ticker").stack().rename("value")
    assert_prepared_as(long, awkward)
    assert_prepared_as(long.reset_index(), awkward)


def test_narrow_and_nullable_floats_keep_their_values(market: pd.DataFrame) -> None:
    market.iloc[5, 2] = np.nan
    assert_prepared_as(market.astype({"A": "float32", "B": "Float64"}), market.astype({"A": "float32"}).astype(float))


def test_dates_may_be_a_column_periods_or_times_east_of_greenwich(market: pd.DataFrame) -> None:
    assert_prepared_as(market.reset_index().iloc[::-1], market)
    assert_prepared_as(market.set_axis([int(f"{date:%Y%m%d}") for date in market.index], axis=0), market)
    assert_prepared_as(market.to_period("W-FRI"), market)
    assert_prepared_as(market.tz_localize("Asia/Tokyo").rename_axis(None), market)


def test_a_frame_from_yfinance_gives_the_returns_of_its_closes(market: pd.DataFrame) -> None:
    closes = 100 * np.exp(market.cumsum() / 100)
    quotes = pd.concat({"Close": closes, "Volume": closes * 0 + 1000}, axis=1, names=["Price", "Ticker"])
    returned = covar_gpu.prepare(prices=quotes).returns.set_index("date")
    pd.testing.assert_frame_equal(returned, market.iloc[1:], atol=1e-10)


@pytest.mark.parametrize("table_format", ["parquet", "csv"])
def test_awkward_names_can_be_chosen_and_are_the_rankings(
    awkward: pd.DataFrame, quick: dict[str, Any], table_format: str
) -> None:
    results = covar_gpu.fit(returns=awkward, system="-INDEX", institutions=AWKWARD, format=table_format, **quick)
    ranking = results.ranking
    assert set(ranking["institution"]) == set(AWKWARD)
    assert set(ranking["system"]) == {"-INDEX"}
    assert ranking["rank"].dtype == np.int64
    assert set(ranking["last_date"]) == {awkward.index[-1]}


def test_a_dict_names_its_frames_and_its_formulas(market: pd.DataFrame) -> None:
    assets = pd.DataFrame({"A": range(1, 201), "B": range(201, 401)}, index=market.index)
    prepared = covar_gpu.prepare(
        returns=market,
        system="INDEX",
        firm={"assets": assets},
        derive={"TWICE": "2*assets"},
        use="TWICE",
        from_=market.index[100],
    )
    assert list(prepared.firm["TWICE"]) == [2 * value for value in [*range(101, 201), *range(301, 401)]]


def test_a_regressor_with_a_comma_can_be_chosen(market: pd.DataFrame) -> None:
    state = market[["A", "B"]].shift().set_axis(["Spread, 10y", "VIX"], axis=1).assign(Other=market["INDEX"].shift(2))
    prepared = covar_gpu.prepare(returns=market, state=state, use=["Spread, 10y", "VIX"])
    assert list(prepared.state.columns) == ["date", "Spread, 10y", "VIX"]


def test_frames_and_paths_mix(market: pd.DataFrame, tmp_path: Path) -> None:
    market[["A"]].to_csv(tmp_path / "a.csv")
    assert_prepared_as([market["INDEX"], tmp_path / "a.csv", market[["B"]]], market)


@pytest.mark.parametrize("draw_format, tolerance", [("netcdf", 1e-13), ("csv", 1e-8)])
def test_a_parameters_mean_is_that_of_its_draws(
    market: pd.DataFrame, quick: dict[str, Any], draw_format: str, tolerance: float
) -> None:
    results = covar_gpu.fit(returns=market, system="INDEX", tau=[0.05, 0.1], save_draws=draw_format, **quick)
    (mean,) = results.parameters.query("institution == 'A' and parameter == 'beta' and tau == 0.1")["mean"]
    beta = results.draws("A", tau=0.1)["beta"]
    assert dict(beta.sizes) == {"chain": 4, "draw": 50}
    assert float(beta.mean()) == pytest.approx(mean, rel=tolerance, abs=0)
    with pytest.raises(covar_gpu.CovarError, match="not-one-fit: 2 fits"):
        results.draws("A")
