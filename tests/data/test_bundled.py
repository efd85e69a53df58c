"""The three bundled series have the dates and features that their sources describe."""

import numpy as np
import pandas as pd
import pytest

import haarlab as hl


def test_nile():
    flow = hl.data.nile()
    assert flow.index.tolist() == list(range(1871, 1971))
    assert flow.mean() == pytest.approx(919.35)
    assert (flow.idxmin(), flow.min(), flow.idxmax(), flow.max()) == (1913, 456, 1879, 1370)
    assert flow.loc[:1898].mean() == pytest.approx(1097.75)
    assert flow.loc[1899:].mean() == pytest.approx(849.97, abs=0.005)


def test_co2_is_weekly_and_keeps_its_gaps():
    co2 = hl.data.co2()
    assert co2.index.tolist() == pd.date_range("1958-03-29", "2001-12-29", freq="7D").tolist()
    assert co2.isna().sum() == 59
    assert (co2.iloc[0], co2.iloc[-1]) == (316.1, 371.5)


def test_unemployment_is_monthly_seasonal_and_breaks_in_2008():
    rate = hl.data.unemployment()
    assert rate.index.tolist() == pd.date_range("2000-01", "2010-02", freq="MS").tolist()
    assert rate.groupby(rate.index.month).mean().idxmax() == 2
    assert rate.loc["2009":].min() > rate.loc[:"2007"].max()


@pytest.mark.parametrize("name", ["nile", "co2", "unemployment"])
def test_each_series_is_a_fresh_copy_that_is_ready_to_fit(name):
    load = getattr(hl.data, name)
    changed = load()
    changed.iloc[0] = -1
    y = load()
    assert y.dtype == np.float64
    assert y.iloc[0] > 0
    trend = hl.estimate_trend(y, K=y.std(), nan_policy="omit").trend
    assert trend.index.equals(y.index)
    assert trend.notna().all()
    assert "public domain" in load.__doc__.lower()
