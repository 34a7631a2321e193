"""The book's data. Publishers, terms, units and cautions are on its Data page.

Dated series come on a regular monthly index, ready for any forecaster.
"""

from pathlib import Path

import numpy as np
import pandas as pd

from ._checks import check_choice, check_integer

# A wheel carries the files inside the package; a checkout keeps them at its top level.
_PACKAGE = Path(__file__).resolve().parent
_FOLDER = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent / "data"


def path(name: str) -> Path:
    """Where a bundled file lies, given its name without ``.csv``.

    Parameters
    ----------
    name : str
        Such as ``"airline_passengers"``.

    Returns
    -------
    Path
        The CSV file.

    Examples
    --------
    >>> fz.datasets.path("airline_passengers").name
    'airline_passengers.csv'
    """
    files = {file.stem: file for file in sorted(_FOLDER.rglob("*.csv"))}
    return files[check_choice("name", name, files)]


def _read(name: str) -> pd.DataFrame:
    frame = pd.read_csv(path(name), index_col=0)
    if frame.index.name == "date":
        frame.index = pd.DatetimeIndex(frame.index, freq="MS")
    return frame


def load_sales() -> pd.Series:
    """387 daily changes in one product's sales, from Panagakis (2006).

    Returns
    -------
    Series of shape (387,)
        Indexed by the day's number, from 1.

    Examples
    --------
    >>> len(fz.datasets.load_sales())
    387
    """
    return _read("bayer_sales_daily")["sales_change"]


def load_airline() -> pd.Series:
    """Monthly international airline passengers in thousands, 1949-1960.

    Returns
    -------
    Series of shape (144,)
        Indexed by each month's first day.

    Examples
    --------
    >>> fz.datasets.load_airline().head(3).tolist()
    [112, 118, 132]
    """
    return _read("airline_passengers")["passengers"]


def load_gas_furnace() -> pd.DataFrame:
    """Gas feed rate and per cent CO2 in a furnace's outlet, every 9 seconds.

    Returns
    -------
    DataFrame of shape (296, 2)
        The columns ``gas_rate`` and ``co2_percent``, indexed by the reading's number, from 1.

    Examples
    --------
    >>> list(fz.datasets.load_gas_furnace())
    ['gas_rate', 'co2_percent']
    """
    return _read("gas_furnace")


def load_enrollments() -> pd.Series:
    """Students enrolled at the University of Alabama, 1971-1992.

    Returns
    -------
    Series of shape (22,)
        Indexed by year.

    Examples
    --------
    >>> int(fz.datasets.load_enrollments()[1971])
    13055
    """
    return _read("alabama_enrollments")["enrollments"]


def load_house_prices() -> pd.DataFrame:
    """The fifteen prefabricated houses of Tanaka, Uejima and Asai (1982).

    Returns
    -------
    DataFrame of shape (15, 7)
        A row per house, numbered from 1. The inputs are ``material_rank``, ``first_floor_m2``,
        ``second_floor_m2``, ``rooms`` and ``japanese_rooms``. Then come ``price`` and
        ``price_spread``.

    Examples
    --------
    >>> fz.datasets.load_house_prices().shape
    (15, 7)
    """
    return _read("tanaka_house_prices")


def load_nuclear_capacity() -> pd.Series:
    """Yearly capacity factor of US nuclear plants in per cent, 1973-2024.

    Returns
    -------
    Series of shape (52,)
        Indexed by year.

    Examples
    --------
    >>> float(fz.datasets.load_nuclear_capacity()[1973])
    53.5
    """
    return _read("us_nuclear_capacity_factor")["capacity_factor_percent"]


def load_dram_yield() -> pd.Series:
    """A reconstruction of the DRAM yields of Chen, Wang and Huang (2020), periods 1 to 10.

    These are not measurements. The paper plots its yields and does not print them. The first six
    are recalled from the authors' earlier papers, not copied from a source, and reproduce several
    of this paper's figures. The last four are solved from its printed baseline, and are known
    only to about 0.70-0.73, 0.70-0.74, 0.59 and 0.71-0.72. The Data page has the evidence.

    Returns
    -------
    Series of shape (10,)
        The yields as fractions, indexed by period.

    Examples
    --------
    >>> fz.datasets.load_dram_yield().loc[[1, 10]].tolist()
    [0.373, 0.715]
    """
    return _read("dram_yield_reconstructed")["yield"].rename("reconstructed_yield")


def load_co2() -> pd.DataFrame:
    """Global monthly mean CO2 in ppm: ``average``, and the deseasonalised ``trend``.

    Returns
    -------
    DataFrame of shape (568, 5)
        The columns ``decimal_date``, ``average``, ``average_unc``, ``trend`` and ``trend_unc``,
        where "unc" is the uncertainty. Indexed by each month's first day, from January 1979.

    Examples
    --------
    >>> float(fz.datasets.load_co2().loc["1979-01-01", "trend"])
    335.92
    """
    return _read("co2_global_monthly")


def load_co2_stations() -> pd.DataFrame:
    """Monthly CO2 in ppm at four observatories. Gaps are NaN.

    Returns
    -------
    DataFrame of shape (510, 4)
        A column per observatory, indexed by each month's first day, from July 1973.

    Examples
    --------
    >>> list(fz.datasets.load_co2_stations())
    ['barrow', 'mauna_loa', 'samoa', 'south_pole']
    """
    return _read("co2_stations_monthly")


def load_so2() -> pd.Series:
    """Monthly mean SO2 in Madrid's air, in micrograms per cubic metre, 2001-2024.

    Returns
    -------
    Series of shape (279,)
        Indexed by each month's first day.

    Examples
    --------
    >>> len(fz.datasets.load_so2())
    279
    """
    return _read("so2_madrid_monthly")["so2"]


def load_power_emissions() -> tuple[pd.DataFrame, pd.Series, dict[str, list[str]]]:
    """US power-sector CO2, 2000-2022: 28 drivers, the emissions in Mt, and the drivers' groups.

    Returns
    -------
    drivers : DataFrame of shape (276, 28)
        A column per driver, indexed by each month's first day.
    emissions : Series of shape (276,)
        On the same index.
    groups : dict
        From a group's name to its columns, as :class:`~fuzzylib.GroupedInputSelector` takes them.

    Examples
    --------
    >>> drivers, emissions, groups = fz.datasets.load_power_emissions()
    >>> groups["weather"]
    ['heating_degree_days', 'cooling_degree_days']
    """
    drivers = _read("us_power_co2_monthly")
    emissions = drivers.pop("co2_power")
    group = _read("us_power_co2_columns")["group"].drop("co2_power")
    return drivers, emissions, {name: list(group.index[group == name]) for name in group.unique()}


def load_published(name: str) -> pd.DataFrame:
    """A table as printed in one of the sources, to compare results with.

    Parameters
    ----------
    name : str
        The table's file name, without ``.csv``. The Data page lists them.

    Returns
    -------
    DataFrame
        The table's own rows and columns.

    Examples
    --------
    >>> list(fz.datasets.load_published("panagakis_2006_rmse"))
    ['mf', 'n_mfs', 'epochs', 'rmse']
    """
    check_choice("name", name, sorted(file.stem for file in _FOLDER.glob("published/*.csv")))
    return pd.read_csv(path(name))


def make_mackey_glass(n: int = 1200, tau: int = 17) -> pd.Series:
    """Simulate the Mackey-Glass series at t = 0, 1, ..., n - 1.

    Solves dx/dt = 0.2 x(t - tau) / (1 + x(t - tau)^10) - 0.1 x(t), with x(0) = 1.2 and x = 0
    before that, by fourth-order Runge-Kutta with step 0.1. The series is chaotic, so details
    matter: the delayed value is zero throughout every step that starts before t = tau; later
    steps use the stored values at their ends and the mean of those two at their middle.

    Parameters
    ----------
    n : int
        The number of values.
    tau : int
        The delay.

    Returns
    -------
    Series of shape (n,)
        The values x, indexed by t.

    Examples
    --------
    >>> round(float(fz.datasets.make_mackey_glass()[100]), 6)
    0.944867
    """
    n, delay, step = check_integer("n", n), 10 * check_integer("tau", tau), 0.1

    def slope(now: float, past: float) -> float:
        return 0.2 * past / (1 + past**10) - 0.1 * now

    x = [1.2]
    for i in range(10 * (n - 1)):
        start, end = (x[i - delay], x[i - delay + 1]) if i >= delay else (0.0, 0.0)
        k1 = slope(x[i], start)
        k2 = slope(x[i] + step / 2 * k1, (start + end) / 2)
        k3 = slope(x[i] + step / 2 * k2, (start + end) / 2)
        k4 = slope(x[i] + step * k3, end)
        x.append(x[i] + step / 6 * (k1 + 2 * k2 + 2 * k3 + k4))
    return pd.Series(np.array(x[::10]), pd.RangeIndex(n, name="t"), name="x")


def make_mixed_series(seed: int, n: int = 132) -> pd.Series:
    """Simulate a monthly series whose kind is ``seed % 8``.

    The kinds are noise, a random walk, an autoregression, a trend, a season, a season on a
    drifting walk, a season that grows with its level, and noise with heavy tails.

    Parameters
    ----------
    seed : int
        At least 0. It chooses the kind, and seeds the noise.
    n : int
        The number of values.

    Returns
    -------
    Series of shape (n,)
        Named after its kind, and numbered from 0. It has no dates.

    Examples
    --------
    >>> fz.datasets.make_mixed_series(3).name
    'trend'
    """
    rng, t = np.random.default_rng(check_integer("seed", seed, 0)), np.arange(check_integer("n", n))
    e, wave = rng.normal(size=n), np.sin(2 * np.pi * t / 12 + rng.uniform(0, 6))
    kinds = {
        "noise": e,
        "walk": e.cumsum(),
        "autoregression": np.convolve(e, 0.7 ** t[:100])[:n],
        "trend": 0.2 * t + e,
        "season": 4 * wave + e,
        "seasonal walk": 0.1 * t + 4 * wave + 0.6 * e.cumsum(),
        "growing season": (50 + t) * (1 + 0.2 * wave) * np.exp(0.04 * e) - 50,
        "heavy tails": rng.standard_t(3, n),
    }
    name = list(kinds)[seed % 8]
    return pd.Series(50 + kinds[name], name=name)
