import datetime
import warnings

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzylib as fz
from fuzzylib import _disk as disk
from fuzzylib.files.table import cells

DATES = pd.date_range("2019-01-01", periods=15, freq="MS")
VALUES = [1200.5, 987.25, -15.0, 1234567.5, *np.arange(11) ** 2 * 100.0]


@pytest.fixture
def read(tmp_path):
    def read(text, saved_as="utf-8", **options):
        (tmp_path / "f.csv").write_bytes(text.encode(saved_as))
        return fz.read_series(tmp_path / "f.csv", **options)

    return read


def table(date="%Y-%m-%d", number=str, mark=",", head=("date", "sales"), order=1):
    spelt = [[d.strftime(date), number(v)] for d, v in zip(DATES, VALUES, strict=True)][::order]
    return "\n".join(map(mark.join, [head, *spelt])) + "\n"


def german(value):
    return f"{value:,}".translate(str.maketrans(",.", ".,"))


SPELLINGS = (
    "%Y/%m/%d|%Y-%m|%Y%m|%Y%m%d|%YM%m|%Y.%m|%m/%Y|%b-%y|%B %Y|%Y %b|%d.%m.%Y|%m/%d/%y|%d %b %Y"
)
SAME = [
    *(table(date) for date in [*SPELLINGS.split("|"), '"%B %d, %Y"', "%Y-%m-%dT00:00:00+01:00"]),
    table("%Y,%m", head=("Year", "MONTH", "sales")),
    table("%Y;%B", mark=";", head=("year", "month", "sales")),
    table("%Y  %m", mark="   ", head=("# no", "header here")),
    table("%b %Y", mark="   ", head=("month", "total sales")),
    table(mark="\t"),
    table(mark=";", number=german),
    table(mark="  ", number=lambda v: str(v).replace(".", ",")),
    table(number=lambda v: f'"${v:,}"'),
    table(number=lambda v: f"{v} %"),
    table(number=lambda v: f"({-v})" if v < 0 else f"{v:,}".replace(",", "\xa0")),
    table(order=-1),
    table(head=()),
    "sep=;\n" + table(mark=";"),
    "Sales, 2019\nSource,our shop\n\n# note\n"
    + table().replace("\n", "\r\n\r\n")
    + "Total,99\nEnd",
    "\n".join(f"{k - 1 if k else ''},{line}," for k, line in enumerate(table().split())),
    "year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec\n2019,{}\n2020,{}\n".format(
        *(",".join(map(str, part)) for part in (VALUES[:12], VALUES[12:]))
    ),
]


@pytest.mark.filterwarnings("ignore:.*dropped at the ends")
@pytest.mark.parametrize("text", SAME, ids=range(len(SAME)))
def test_spellings_give_the_clean_result(read, text):
    found = read(text)
    assert found.tolist() == VALUES and found.index.equals(DATES) and found.index.freq == "MS"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings(read, encoding):
    assert read(table(head=("Période", "x")), encoding, time="PÉRIODE").tolist() == VALUES


def test_a_guessed_code_page_is_reported(read):
    with pytest.warns(UserWarning, match="--encoding"):
        read(table(head=("t", "продажи")), "cp1251")
    assert read(table(head=("t", "продажи")), "cp1251", encoding="cp1251").name == "продажи"


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Our sales"], [], ["Date", "Share"], *zip(DATES, VALUES, strict=True)]:
        book.active.append(row)
    book.active["B4"].value, book.active["B4"].number_format = 12.005, "0%"
    book.save(tmp_path / "f.xlsx")
    assert fz.read_series(tmp_path / "f.xlsx").to_dict() == dict(zip(DATES, VALUES, strict=True))


@pytest.mark.parametrize(
    "text, following",
    [
        ("q,v\n2020Q3,5\n2020Q4,3\n2021Q1,9", "2021-04-01"),
        ("q,v\nQ3 2020,5\nQ4 2020,3\nQ1 2021,9", "2021-04-01"),
        ("year,quarter,v\n2020,3,5\n2020,4,3\n2021,1,9", "2021-04-01"),
        ("t,v\n2020.5,5\n2020.75,3\n2021,9", "2021-04-01"),
        ("d,v\n2020-01-31,5\n2020-02-29,3\n2020-03-31,9", "2020-04-30"),
        ("d,v\n2020-W52,5\n2020-W53,3\n2021-W01,9", "2021-01-11"),
        ("d,c,v\n2020-01-01,22:00,5\n2020-01-01,23:00,3\n2020-01-02,00:00,9", "2020-01-02 01:00"),
        ("year,v\n1999,5\n2000,3\n2001,9", 2002),
        ("week,v\nWeek 1,5\nWeek 2,3\nWeek 3,9", 4),
        ("10,5\n20,3\n30,9", 40),
        ("v\n5\n3\n9", 4),
        ("5,0\n3,00\n9", 4),
    ],
)
def test_calendars(read, text, following):
    y = read(text)
    expected = pd.Timestamp(following) if isinstance(following, str) else following
    assert y.tolist() == [5, 3, 9] and fz.MeanForecaster().fit(y).predict()["ds"][0] == expected


def test_business_days_with_a_holiday(read):
    days = pd.bdate_range("2024-01-01", periods=10).delete(2)
    with pytest.warns(UserWarning, match="1 missing value.*2024-01-03"):
        y = read("\n".join(f"{day.date()},{day.day}" for day in days))
    assert y.index.freq == "B" and y["2024-01-03"] == 3


def test_long_and_wide_agree(read):
    long = read("Shop,Year,n\n007,2001,1\nNA,2001,4\n007,2002,2\nNA,2002,6", id="shop")
    pd.testing.assert_frame_equal(long, read("year,007,NA\n2001,1,4\n2002,2,6", value="all"))
    assert long.to_numpy().tolist()[1:3] == [["007", 2002, 2], ["NA", 2001, 4]]


def test_sentinels_are_gaps_but_ordinary_nines_are_not(read):
    with pytest.warns(UserWarning) as said:
        assert read("v\n310\n-99.99\n312\nn/a\n316\n-99.99").tolist() == [310, 311, 312, 314, 316]
    assert "-99.99" in str(said[0].message) and "2 missing" in str(said[1].message)
    assert read("v\n9000\n9999\n-99\n-500\n11000").tolist() == [9000, 9999, -99, -500, 11000]


@pytest.mark.parametrize(
    "text, cause, settled, expected",
    [
        ("d,v\n01/02/2020,1\n01/03/2020,2", "--dayfirst", {"dayfirst": True}, [1, 2]),
        ("t,a,b\n1,5,7\n2,6,9", "--value", {"value": 3}, [7, 9]),
        ("t,v\n1,5\n1,6\n2,7", "Line 3.*--duplicates", {"duplicates": "sum"}, [11, 7]),
        ("t;v\n1;1.200\n2;1.300", "--decimal", {"decimal": ","}, [1200, 1300]),
        ("t,v\n1,5\n2,6\n3,shut", "Line 4.*--missing", {"missing": ["shut"]}, [5, 6]),
        (
            "t,v\n1,5\n2,6\n3,7\n99,8",
            "too many to fill",
            {"time": "none", "value": "v"},
            [5, 6, 7, 8],
        ),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(read, text, cause, settled, expected):
    with pytest.raises(ValueError, match=cause):
        read(text)
    with warnings.catch_warnings(action="ignore"):
        assert read(text, **settled).tolist() == expected


@pytest.mark.parametrize(
    "text, cause",
    [
        ("", "no rows"),
        (table().replace("987.25", "1,987.25"), "Line 3 has 3 cells"),
        (table().replace("2019-03-01", "2019-02-31"), "Line 4"),
        ("t,v\n1,1\n2,1\n3,1\n99999999,1", "limit"),
        ("PK\x03\x04 broken", "workbook"),
    ],
)
def test_refusals(read, text, cause):
    with pytest.raises(ValueError, match=cause):
        read(text)


def test_the_size_limit(read, monkeypatch):
    monkeypatch.setattr(disk, "MAX_BYTES", 50)
    with pytest.raises(ValueError, match="limit"):
        read(table())


def test_a_file_of_too_many_times_is_refused_before_it_is_split(read, monkeypatch):
    monkeypatch.setattr(cells, "MAX_LENGTH", 100)
    monkeypatch.setattr(cells, "split_delimited", None)
    with pytest.raises(ValueError, match="400 times; the limit is 100"):
        read("".join(f"{k},5\n" for k in range(400)))


def test_a_line_of_too_many_cells(read):
    with pytest.raises(ValueError, match="the limit is 100,000"):
        read("1 " * 100_001)


@given(
    st.lists(st.floats(0, 900), min_size=3, max_size=20),
    st.dates(datetime.date(1900, 1, 1), datetime.date(2100, 1, 1)),
)
def test_what_pandas_writes_reads_back(tmp_path_factory, values, start):
    y, path = (
        pd.Series(values, pd.date_range(start, periods=len(values))),
        tmp_path_factory.mktemp("h") / "y",
    )
    y.to_csv(path)
    assert fz.read_series(path).to_dict() == y.to_dict()


def test_missing_may_be_none_like_the_other_options(read):
    assert read(table(), missing=None).tolist() == VALUES
