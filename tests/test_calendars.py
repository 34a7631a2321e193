"""The times of a forecast continue those of its history, whether it came as a Series or a file."""

import datetime

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose

import fuzzylib as fz

HOURS = pd.date_range("2024-01-01", "2024-02-15", freq="h", unit="us")
DAYS = pd.date_range("2021-01-01", "2024-06-30", unit="us")
IN_OFFICE = (HOURS.hour >= 9) & (HOURS.hour <= 16)
CALENDARS = {
    "no Sundays": (DAYS[DAYS.day_of_week < 6][:60], 6),
    "Sunday to Thursday": (DAYS[~DAYS.day_of_week.isin([4, 5])][:60], 5),
    "three days a week": (DAYS[DAYS.day_of_week.isin([0, 2, 4])][:40], 3),
    "office hours, daily": (HOURS[IN_OFFICE], 8),
    "office hours, weekdays": (HOURS[IN_OFFICE & (HOURS.day_of_week < 5)], 8),
    "a lunch break": (HOURS[IN_OFFICE & (HOURS.hour != 12)], 7),
    "a short Saturday": (HOURS[IN_OFFICE & (HOURS.day_of_week + (HOURS.hour > 12) < 6)], 44),
    "nights": (HOURS[(HOURS.hour >= 20) | (HOURS.hour < 3)], 7),
    "1st and 15th": (DAYS[DAYS.day.isin([1, 15])], 24),
    "5th and 20th": (DAYS[DAYS.day.isin([5, 20])], 24),
    "15th and last": (DAYS[(DAYS.day == 15) | DAYS.is_month_end], 24),
    "three a month": (DAYS[DAYS.day.isin([1, 11, 21])], 36),
    "the 30th": (DAYS[DAYS.day == np.minimum(30, DAYS.days_in_month)], 12),
    "the 29th": (DAYS[DAYS.day == np.minimum(29, DAYS.days_in_month)], 12),
}
QUICK = fz.AutoForecaster(candidates={"mean": fz.MeanForecaster()})


@pytest.fixture
def through_a_file(tmp_path):
    def read(y, **options):
        y.rename("y").rename_axis("ds").to_csv(tmp_path / "y.csv")
        return fz.read_series(tmp_path / "y.csv", **options)

    return read


@pytest.mark.parametrize("name", CALENDARS)
@pytest.mark.parametrize("source", ["series", "file"])
def test_the_calendar_goes_on(name, source, through_a_file):
    times, season = CALENDARS[name]
    y = pd.Series(np.random.default_rng(0).normal(50, 1, len(times) - 14), list(times[:-14]))
    model = QUICK.fit(through_a_file(y) if source == "file" else y)
    assert model.y_.index.tolist() == y.index.tolist() and model.season_length_ == season
    assert model.predict(14)["ds"].tolist() == times[-14:].tolist()
    assert fz.backtest({"f": fz.MeanForecaster()}, y, 9, 3)["f"].notna().all()


@pytest.mark.parametrize("name", ["no Sundays", "office hours, daily", "1st and 15th", "the 30th"])
def test_a_gap_in_a_file_is_filled_and_closed_times_are_not(name, through_a_file):
    times = CALENDARS[name][0]
    with pytest.warns(UserWarning, match="1 missing value"):
        y = through_a_file(pd.Series(1.0, times.delete(20)))
    assert y.index.tolist() == times.tolist()


def peaking_at_eight(start, periods, zone="Europe/Berlin", freq="h"):
    times = pd.date_range(start, periods=periods, freq=freq, tz=zone, unit="us")
    return pd.Series(10.0 + 5 * (times.hour == 8) + times.hour / 100, times)


@pytest.mark.parametrize("start", ["2024-03-20", "2024-10-16"], ids=["spring", "autumn"])
@pytest.mark.parametrize("n", [240, 266, 267, 268, 280], ids="n={}".format)
@pytest.mark.parametrize("model", [fz.SeasonalNaiveForecaster(24), fz.ETSForecaster(24)], ids=repr)
def test_the_peak_stays_at_eight_across_a_clock_change(model, start, n):
    y = peaking_at_eight(start, n + 72)
    frame = model.fit(y[:n]).predict(72, 80)
    assert (
        frame["ds"].tolist() == y.index[n:].tolist() and str(frame["ds"].dt.tz) == "Europe/Berlin"
    )
    assert_allclose(frame["forecast"], y[n:], atol=0.02)
    assert_allclose(model.predict_in_sample(30)["forecast"], y[n - 30 : n], atol=0.02)


@pytest.mark.parametrize("zone", ["Europe/Berlin", "America/New_York", "Australia/Adelaide"])
def test_a_files_offsets_give_a_zone_that_knows_the_next_change(zone, through_a_file):
    y = peaking_at_eight("2024-03-01", 24 * 260, zone)
    frame = fz.SeasonalNaiveForecaster(24).fit(through_a_file(y[:1200])).predict(len(y) - 1200)
    assert frame["ds"].astype(str).tolist() == y.index[1200:].astype(str).tolist()
    assert_allclose(frame["forecast"], y[1200:])


def test_local_times_without_a_zone(through_a_file):
    y = peaking_at_eight("2024-10-25", 100)
    naive = y.tz_localize(None)
    with pytest.raises(ValueError, match="02:00:00 occurs more than once. If the clocks changed"):
        fz.MeanForecaster().fit(naive)
    with pytest.warns(UserWarning, match="clocks go back.*--timezone"):
        assert len(through_a_file(naive)) == 99
    for order in (1, -1):
        assert through_a_file(naive[::order], timezone="Europe/Berlin").index.equals(y.index)
    with pytest.raises(ValueError, match="no time zone 'Berlin'"):
        through_a_file(naive, timezone="Berlin")


def test_drivers_follow_the_clocks_too():
    y = peaking_at_eight("2024-10-24", 100)
    x = pd.DataFrame({"x": np.random.default_rng(0).normal(size=100)}, y.index)
    x.iloc[75] = x.iloc[74]  # the repeated hour has one forecast
    y = 2 * x["x"] + 5
    for n in (60, 90):
        frame = fz.ARIMAForecaster((0, 0, 0)).fit(y[:n], x).predict(100 - n, X=x.tz_convert("UTC"))
        assert_allclose(frame["forecast"], y[n:], atol=1e-6)


@pytest.mark.parametrize(
    "spell",
    [
        str,
        lambda t: t.strftime("%Y-%m"),
        lambda t: t.strftime("%b %Y"),
        lambda t: t.date(),
        lambda t: t.strftime("%m/%d/%Y"),
    ],
    ids=["ISO", "month", "words", "date", "month first"],
)
def test_dates_as_text_in_any_order(spell):
    months = pd.date_range("2020-08", periods=9, freq="MS")
    frame = pd.DataFrame({"ds": list(map(spell, months)), "y": np.arange(9)})
    for y in (frame[::-1], frame[::-1].assign(unique_id="a"), frame.set_index("ds")["y"]):
        found = fz.LastValueForecaster().fit(y).predict()
        assert (found["ds"].item(), found["forecast"].item()) == (pd.Timestamp("2021-05"), 8)


def test_text_that_may_have_the_day_or_the_month_first_is_refused():
    with pytest.raises(ValueError, match="pd.to_datetime"):
        fz.MeanForecaster().fit(pd.Series(1.0, ["01/02/2024", "01/03/2024", "01/04/2024"]))


@pytest.mark.parametrize("freq", ["BME", "BMS", "BQE"])
def test_a_file_dated_on_changing_days_of_the_month(freq, through_a_file):
    times = pd.date_range("2020", periods=40, freq=freq)
    y = through_a_file(pd.Series(1.0, times))
    assert y.index.tolist() == times.to_period("M").to_timestamp().tolist()


def test_a_day_whose_midnight_is_skipped(through_a_file):
    y = pd.Series(1.0, pd.date_range("2024-04-10", "2024-04-24", tz="Africa/Cairo"))
    assert fz.MeanForecaster().fit(y).predict(3)["ds"].dt.day.tolist() == [25, 26, 27]
    days = pd.Series(1.0, pd.date_range("2024-04-20", periods=9))
    assert len(through_a_file(days, timezone="Africa/Cairo")) == 9


@pytest.mark.parametrize("freq, place", [("MS", "2024-08-01"), ("B", "2024-01-10")])
def test_a_gap_is_named_and_not_a_long_month_or_a_weekend(freq, place):
    times = pd.date_range("2024", periods=40, freq=freq).delete(8)
    with pytest.raises(ValueError, match=f"{place} 00:00:00 is followed"):
        fz.MeanForecaster().fit(pd.Series(1.0, times))


def test_polars_frames():
    days = [datetime.date(2024, 1, day) for day in range(1, 13)]
    x = np.random.default_rng(0).normal(size=12)
    frame = pl.DataFrame({"unique_id": ["a"] * 12, "ds": days, "y": 3 * x, "x": x})
    y, X = frame.drop("x").head(10), frame.drop("y")
    for given in (y, y.lazy(), y.drop("unique_id")):
        own = X if "unique_id" in given.collect_schema() else X.drop("unique_id")
        found = fz.ARIMAForecaster((0, 0, 0)).fit(given, own).predict(2, X=own)
        assert found["ds"].dt.day.tolist() == [11, 12]
        assert_allclose(found["forecast"], 3 * x[10:], atol=1e-6)
    assert fz.backtest({"f": fz.LastValueForecaster()}, y)["f"].item() == 3 * x[8]
    assert fz.LastValueForecaster().fit(y["y"]).predict()["ds"].item() == 10

    zoned = y.with_columns(pl.col("ds").cast(pl.Datetime).dt.replace_time_zone("Asia/Tokyo"))
    following = fz.MeanForecaster().fit(zoned).predict()["ds"].item()
    assert str(following) == "2024-01-11 00:00:00+09:00"


@pytest.mark.parametrize(
    "index, following",
    [
        (pd.to_datetime(["2020-01-31", "2020-02-29", "2020-03-31"]), pd.Timestamp("2020-04-30")),
        (pd.to_datetime(["2020-01-15", "2020-02-15", "2020-03-15"]), pd.Timestamp("2020-04-15")),
        (pd.to_datetime(["2020-01-02", "2020-01-03", "2020-01-06"]), pd.Timestamp("2020-01-07")),
        (pd.period_range("2020Q2", periods=3, freq="Q"), pd.Period("2021Q1")),
        (pd.Index([1990, 1995, 2000]), 2005),
    ],
)
def test_forecasts_carry_their_target_time(index, following):
    assert fz.LastValueForecaster().fit(pd.Series(1.0, index)).predict()["ds"][0] == following


@pytest.mark.parametrize(
    "index, cause",
    [([1, 2, 4], "2 is followed by 4"), ([1, 1, 2], "more than once"), (list("abc"), "dates")],
)
def test_irregular_times_are_refused(index, cause):
    with pytest.raises(ValueError, match=cause):
        fz.LastValueForecaster().fit(pd.Series(1.0, index))


@pytest.mark.parametrize("spelling", ["%Y-%m-%d", "%d/%m/%Y", "%d %b %Y"])
@pytest.mark.parametrize("bad", ["2021-02-30", "soon"])
@pytest.mark.parametrize("model", [fz.LastValueForecaster(), fz.PretrainedForecaster()], ids=repr)
def test_a_bad_date_is_named_and_costs_only_its_own_series(model, bad, spelling):
    texts = list(DAYS[:40].strftime(spelling))
    good = pd.DataFrame({"unique_id": "good", "ds": texts, "y": np.arange(40.0)})
    spoilt = good.assign(unique_id="spoilt", ds=[*texts[:20], bad, *texts[21:]])

    with pytest.warns(UserWarning, match=f"'spoilt' was left out: The time '{bad}' is no date"):
        model.fit(pd.concat([good, spoilt]))
    assert model.predict()[["unique_id", "ds"]].to_numpy().tolist() == [["good", DAYS[40]]]
    with pytest.raises(ValueError, match=f"The time '{bad}' is no date"):
        model.fit(spoilt.set_index("ds")["y"])
