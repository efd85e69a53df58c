"""Three small public-domain series that come with the package."""

from importlib.resources import files

import pandas as pd


def _load(file: str, name: str, *, dated: bool) -> "pd.Series[float]":
    with (files(__package__) / file).open("rb") as stream:
        table = pd.read_csv(stream, index_col=0, parse_dates=dated)
    return table.iloc[:, 0].astype(float).rename(name)


def nile() -> "pd.Series[float]":
    """The yearly flow of the Nile at Aswan, 1871 to 1970, in 10^8 cubic metres.

    Public domain. Analysed by G. W. Cobb, "The problem of the Nile", Biometrika 65 (1978);
    the values are those distributed with statsmodels.

    >>> len(nile()), float(nile()[1871])
    (100, 1120.0)
    """
    return _load("nile.csv", "flow (10⁸ m³)", dated=False)


def co2() -> "pd.Series[float]":
    """Weekly carbon dioxide at Mauna Loa, 1958 to 2001, in ppm, with NaN for missing weeks.

    Public domain. Measured by C. D. Keeling and T. P. Whorf, Scripps Institution of
    Oceanography; the values are those distributed with statsmodels.

    >>> len(co2()), int(co2().isna().sum())
    (2284, 59)
    """
    return _load("co2.csv", "CO₂ (ppm)", dated=True)


def unemployment() -> "pd.Series[float]":
    """The monthly unemployment rate in US construction, January 2000 to February 2010, in %.

    Public domain. From the Current Population Survey of the US Bureau of Labor Statistics, not
    seasonally adjusted; the values are those distributed with vega-datasets 3.3.1. The Bureau
    cannot vouch for data, or analyses of them, once they have been retrieved from it.

    >>> len(unemployment())
    122
    """
    return _load("unemployment.csv", "unemployment (%)", dated=True)
