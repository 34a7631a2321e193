"""Files in the forms that statistics offices issue. All are written here, with made-up numbers."""

import datetime
import warnings
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

import fuzzylib as fz

MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


@pytest.fixture
def read(tmp_path):
    """Gives the result, and all the warnings as one text."""

    def read(text, **options):
        path = tmp_path / "f.csv"
        if isinstance(text, openpyxl.Workbook):
            text.save(path)
        else:
            path.write_text(text, encoding="utf-8")
        with warnings.catch_warnings(record=True, action="always") as said:
            found = fz.read_series(path, **options)
        return found, "\n".join(str(one.message) for one in said)

    return read


def dates(start, n, freq="MS"):
    return list(pd.date_range(start, periods=n, freq=freq))


def check(y, times, values):
    assert (list(y.index), y.tolist()) == (list(times), list(values))


def by_name(long):
    return {name: rows["y"].tolist() for name, rows in long.groupby("unique_id", sort=False)}


def monthly(*cells, mark=","):
    rows = [f"2020-{k:02}{mark}{cell}" for k, cell in enumerate(cells, start=1)]
    return "\n".join([f"month{mark}rate", *rows]) + "\n"


# Values


FLAGGED = (
    "7.5#|7.5*|7.5 e|7.5 bp|7.5p|7.5(P)|7.5 (r)|7.5 [note 2]|7.5†|(R)7.5|7.5E|7.5 (1)|<7.5|"
    "7.5 Provisional|7.5#Provisional|7.5* revised in May|7.5% p|$7.5 r"
)


@pytest.mark.parametrize("cell", FLAGGED.split("|"))
@pytest.mark.parametrize("place", [0, 2, 3])
def test_a_flag_is_reported_and_the_value_read(read, cell, place):
    cells, values = ["1.5", "2", "3", "4"], [1.5, 2, 3, 4]
    cells[place], values[place] = cell, 7.5
    y, said = read(monthly(*cells))
    assert y.tolist() == values and "flag" in said and f"line {place + 2}." in said


def test_every_value_may_have_a_flag(read):
    assert read(monthly("1,5 p", "2,5 p", "3,5 e", mark=";"))[0].tolist() == [1.5, 2.5, 3.5]
    assert read(monthly("1p", "2p", "3e"))[0].tolist() == [1, 2, 3]


@pytest.mark.parametrize("cell", ["5k", "5 M", "5bn", "5 million", "5 (thousands)", "5 kg", "5 CR"])
def test_what_changes_the_size_is_no_flag(read, cell):
    with pytest.raises(ValueError, match="Line 3"):
        read(monthly(1, cell, 3))


@pytest.mark.parametrize(
    "mark", [":", ": c", "..", "…", "---", "X", "[x]", "(D)", "(NA)", "M", "Not Available", "***"]
)
def test_marks_for_missing(read, mark):
    y, said = read(monthly(mark, 2, mark, 4, 5, 6, mark))
    check(y, dates("2020-02", 5), [2, 3, 4, 5, 6])
    assert "2020-03-01" in said


@pytest.mark.parametrize("title, mark", [("Missing: -99", -99), ("-1 = missing", -1)])
def test_a_title_may_declare_the_mark(read, title, mark):
    y, said = read(f"{title}\n" + monthly(-120, mark, -80, 40))
    assert y.tolist() == [-120, -100, -80, 40] and f"{mark}.0 taken to mean missing" in said


def test_a_title_that_only_speaks_of_gaps_declares_none(read):
    assert read("Missing if 2 days are\n" + monthly(1, 2, 9))[0].tolist() == [1, 2, 9]


def test_a_line_with_only_a_run_of_nines_declares_it(read):
    y, _ = read("2001,1,-20\n2002,2,-9.90\n2003,3,40\n-9.90\n", value=3)
    assert y.tolist() == [-20, 10, 40]


def test_nines_that_may_be_values_are_kept_and_doubted(read):
    y, said = read(monthly(2, 99, 3, 99, 4))
    assert y.tolist() == [2, 99, 3, 99, 4] and "--missing 99" in said


def test_weekends_that_are_listed_without_values_are_closed(read):
    days = dates("2024-01-01", 21, "D")
    y, said = read("".join(f"{d.date()},{'.' if d.day_of_week > 4 else d.day}\n" for d in days))
    assert list(y.index) == [day for day in days if day.day_of_week < 5] and not said


def test_a_quarterly_column_in_a_table_of_months(read):
    months = enumerate(dates("2020", 14))
    text = "date,a,b\n" + "".join(f"{t.date()},{k},{k if k % 3 == 0 else ''}\n" for k, t in months)
    y, said = read(text, value="b")
    check(y, dates("2020", 5, "QS"), [0, 3, 6, 9, 12])
    assert "one row in 3" in said and fz.MeanForecaster().fit(y).predict()["ds"][0].month == 4


# Lines


STATION = """\
Harbour weather station
Position 120E 340N, 12m above the sea, opened in 1950
A star marks an estimate; --- is missing.
   yyyy  mm   high    rain     sun
              degC      mm   hours
   2019  10   14.1    85.0     ---
   2019  11    9.9*   26.0    50.5#
Moved to the new pier
   2019  12    8.0    14.0    41.0#
   2020   1    7.2            62.0#  Provisional
   2020   2    8.4    57.0    70.3#  Provisional figure
Site closed
"""


def test_aligned_text_with_remarks_and_an_empty_cell(read):
    y, said = read(STATION, value="high")
    check(y, dates("2019-10", 5), [14.1, 9.9, 8.0, 7.2, 8.4])
    assert "remark" in said and "lines 10-11" in said
    assert read(STATION, value="rain")[0].tolist() == [85, 26, 14, 35.5, 57]
    assert read(STATION, value="sun")[0].tolist() == [50.5, 41, 62, 70.3]


@pytest.mark.parametrize("gap", [" ", "   ", ",", "\t"])
@pytest.mark.parametrize("remarked", [1, 3, 5])
def test_rows_that_end_in_a_remark(read, gap, remarked):
    rows = [[f"2020-0{k}", f"{k}.5", *["Provisional"] * (k > 5 - remarked)] for k in range(1, 6)]
    y, _ = read("\n".join(map(gap.join, [["date", "rain"], *rows])), value="rain")
    check(y, dates("2020-01", 5), [1.5, 2.5, 3.5, 4.5, 5.5])


@pytest.mark.parametrize(
    "names", [("#1 store", "b"), ("a", "# 2 store"), ("#1 a", "#2 a"), ("% up", "b")]
)
def test_a_name_may_start_like_a_comment(read, names):
    rows = [f"{name},2020-0{k},{k + len(name)}" for name in names for k in (1, 2, 3)]
    long, said = read("# Made on 2020-04-01, by us\nshop,month,sales\n" + "\n".join(rows))
    assert by_name(long) == {name: [k + len(name) for k in (1, 2, 3)] for name in names}
    assert not said


@pytest.mark.parametrize(
    "line, cause",
    [
        ("2O20-05,9", "'2O20-05' is not a time"),
        (",9", "column 1 is empty"),
        ("2020-05;9", "one cell"),
        ("# 2020-05,9", "comment"),
    ],
)
def test_a_damaged_row_at_either_end_is_named(read, line, cause):
    head, body = monthly(1, 2, 3, 4).split("\n", 1)
    for text, number in ((f"{head}\n{body}\n{line}", 7), (f"T\n\n{head}\n{line}\n{body}", 4)):
        y, said = read(text)
        assert y.tolist() == [1, 2, 3, 4]
        assert f"Line {number} looks like data" in said and cause in said


@pytest.mark.parametrize(
    "text, line",
    [
        ("2020-01  1O.5\n2020-02  12.5\n2020-03  17.5\n2020-04  11.5", 1),
        ("sales\n1O.5\n12.5\n17.5\n11.5", 2),
        (",10.5\n2020-02,12.5\n2020-03,17.5\n2020-04,11.5", 1),
        ("sales\n10.5\n12.5\n17.5\n14.5,revised", 5),
        ("sales\n10\n12\n17\n14 million", 5),
        ("month  sales\n2020-01  10.5\n2020-02  12.5\n2020-03  17.5\n#REF!    11.5", 5),
        ("id,year,y\na,2020,1\na,2021,2\nb,2020,1\nb,2021,2\nb,20", 6),
        ("2001,10.5\n2002,12.5\n2003,17.5\n,11.5", 4),
        ("2001,1.5\n2002,2.5\n200x,3.5\n2004,4.5\n2005,1.5", 3),
        ("name,2019,2020,2021\nB,4,5,6\nD,4 k,5 k,6 k\nC,4,5,7", 3),
    ],
)
def test_short_files_with_one_damaged_row(read, text, line):
    try:
        said = read(text)[1]
    except ValueError as error:
        said = str(error)
    assert f"Line {line}" in said


def test_a_quoted_line_may_start_like_a_comment(read):
    y, _ = read('month,y,note\n2020-01,1,"see\n#123 there"\n2020-02,2,\n2020-03,3,"ok"\n')
    assert y.tolist() == [1, 2, 3]


def test_a_line_break_in_quotes_keeps_the_count_true(read):
    with pytest.raises(ValueError, match="Line 5: 'oops'"):
        read(
            '"A title\nof two lines"\nmonth,rate,note\n2020-01,1,\n2020-02,oops,"a\nb"\n2020-03,3,'
        )


def test_a_quote_left_open_does_not_swallow_rows(read):
    with pytest.raises(ValueError, match="Line 3 opens a quote.*line 4"):
        read('month,rate,note\n2020-01,1,\n2020-02,2,"about\n2020-03,3,\n2020-04,4,\n')


def test_headers_totals_and_notes_in_the_body(read):
    text = (
        monthly(1, 2).strip() + "\nTotal,3\nPage 2\nmonth,rate\n2020-03,3\n2020-04,4\n1,a footnote"
    )
    y, said = read(text)
    assert y.tolist() == [1, 2, 3, 4] and said == "Totals or averages are left out: line 4."


def test_another_header_is_not_passed_over(read):
    first = "month,a,b\n2020-01,1,5\n2020-02,2,6\n"
    with pytest.raises(ValueError, match="Line 4.*another order"):
        read(first + "month,b,a\n2020-03,7,3\n", value="a")
    assert "Line 4 may be the header" in read(first + "month,c,d\n2020-03,7,3\n", value="a")[1]


def test_a_second_table_of_the_same_times(read):
    text = monthly(1, 2, 3) + "\nSeasonal factors\n" + monthly(7, 8, 9)
    with pytest.raises(ValueError, match="Line 8 .* second table.*--duplicates first"):
        read(text)
    assert read(text, duplicates="first")[0].tolist() == [1, 2, 3]


def test_a_subtotal_with_a_year_but_no_month(read):
    rows = [",2020,2020/11,1", ",2020,2020/12,2", "Total,2020,,3", ",2021,2021/01,4"]
    y, said = read("\n".join(["Notes,Year,Month,Cases", *rows]))
    assert y.tolist() == [1, 2, 4] and "line 4" in said


METADATA = """\
"Title","Price index","Wage bill"
"Code","P1","W7"
"Unit","Index, 2015 = 100","pounds"
"Release date","16-02-2022","16-02-2022"
"Next release","23 March 2022","23 March 2022"
"Important notes",,
"2020","10","70"
"2021","20","80"
"2022","30","90"
"2021 Q3","21",""
"2021 Q4","22",""
"2022 Q1","23",""
"2021 NOV","1",""
"2021 DEC","2",""
"2022 JAN","3",""
"2022 FEB","4",""
"""


def test_metadata_and_several_frequencies(read):
    y, said = read(METADATA, value="P1")
    check(y, dates("2021-11", 4), [1, 2, 3, 4])
    assert y.name == "Price index"
    assert "lines 7-12" in said and "--frequency yearly|quarterly" in said
    y, said = read(METADATA, value="price index", frequency="quarterly")
    check(y, dates("2021-07", 3, "QS"), [21, 22, 23])
    assert not said
    # The finest that has values.
    check(read(METADATA, value="W7")[0], dates("2020", 3, "YS"), [70, 80, 90])
    with pytest.raises(ValueError, match="yearly and quarterly and monthly"):
        read(METADATA, value="P1", frequency="weekly")


@pytest.mark.parametrize(
    "above",
    [
        "lat,lon,height\n52.5,13.4,38\n\nmonth,rate",
        "2024-05-01,exported\nmonth,rate",
        "month,rate\nTransform:,5",
        ",rate\nUnit,%\nSeries Start,2020-01\nNo. Obs,3\nSeries ID,rate",
        "\n".join(f"Line {k} of a long preamble" for k in range(40)) + "\nmonth,rate",
    ],
)
def test_preambles(read, above):
    y, said = read(monthly(5, 3, 9).replace("month,rate", above))
    check(y, dates("2020-01", 3), [5, 3, 9])
    assert y.name == "rate" and not said


def test_a_second_table_of_years(read):
    y, said = read(
        "Returns\n,rate\n202011,1\n202012,2\n202101,3\n\nBy year\n,rate\n2020,50\n2021,60"
    )
    check(y, dates("2020-11", 3), [1, 2, 3])
    assert "lines 9-10" in said


# Periods across


COUNTRIES = """\
"Source","A bank",

"Updated","2016-05-02",

"Name","Code","Indicator","2001","2002","2003","2004",
"Aland","ALD","Output","","2","3","4",
"Borland, Rep.","BOR","Output","5","6","7","",
"Cove","COV","Output","","","","",
"""


def test_a_series_in_each_row(read):
    long, said = read(COUNTRIES)
    assert by_name(long) == {"Aland": [2, 3, 4], "Borland, Rep.": [5, 6, 7]}
    assert "Cove was left out" in said
    assert list(by_name(read(COUNTRIES, id="code")[0])) == ["ALD", "BOR"]
    assert list(by_name(read(COUNTRIES, series=["BOR", "aland"])[0])) == ["Aland", "Borland, Rep."]


@pytest.mark.parametrize("option", ["value", "series"])
@pytest.mark.parametrize("name", ["Borland, Rep.", "bor"])
def test_one_row_by_any_of_its_labels(read, option, name):
    check(read(COUNTRIES, **{option: name})[0], [2001, 2002, 2003], [5, 6, 7])


def test_a_wrong_name_brings_the_near_ones(read):
    with pytest.raises(ValueError, match="no series 'Borland'. Did you mean 'Borland, Rep.'"):
        read(COUNTRIES, series="Borland")
    with pytest.raises(ValueError, match="fits several series: 'Aland'.*--series"):
        read(COUNTRIES, value="Output")


def test_a_fault_is_on_the_line_of_its_series(read):
    damaged = COUNTRIES.replace('"6"', '"six"')
    with pytest.raises(ValueError, match="Line 7: 'six'"):
        read(damaged)
    assert read(damaged, series="Aland")[0].tolist() == [2, 3, 4]


def test_labels_joined_by_commas_and_periods_that_run_back(read):
    text = "unit,geo\\time\t2020Q3 \t2020Q2 \t2020Q1 \nPC,AT\t3 p\t2 \t1 \nPC,BE\t: \t5 b\t4 \n"
    text += "EUR,AT\t9 \t8 \t7 \n"
    check(read(text, value="PC,AT")[0], dates("2020", 3, "QS"), [1, 2, 3])
    assert read(text, series="BE")[0].tolist() == [4, 5]
    assert read(text, series=["AT", "EUR"])[0].tolist() == [7, 8, 9]
    assert list(by_name(read(text, series="AT")[0])) == ["PC,AT", "EUR,AT"]


@pytest.mark.parametrize(
    "top, times",
    [
        ("2001 [YR2001],2002 [YR2002],2003 [YR2003]", [2001, 2002, 2003]),
        ("Y2001,Y2002,Y2003", [2001, 2002, 2003]),
        ("2001-02,2002-03,2003-04", [2001, 2002, 2003]),
        ("2001,2002,2003p", [2001, 2002, 2003]),
        ("1/30/20,1/31/20,2/1/20", dates("2020-01-30", 3, "D")),
        ("January 2020,February 2020,March 2020", dates("2020", 3)),
        ("2020,,2021\n,,Q3,Q4,Q1", dates("2020-07", 3, "QS")),
    ],
)
def test_spellings_across(read, top, times):
    text = f"Title\nno,place,{top}\n7,north,1,2,3\n8,south,4,5,6\n\nSource: us,,,,"
    check(read(text, series="south")[0], times, [4, 5, 6])


def test_columns_of_flags_between_the_periods(read):
    text = "TIME,2001,,2002,,2003,,Estimates after\nGEO,,,,,,\nnorth,1,,2,p,3,e,2002\n"
    check(read(text)[0], [2001, 2002, 2003], [1, 2, 3])


def test_labels_may_follow_the_periods(read):
    text = "2001,2002,2003,place\n1,2,3,north\n4,5,6,south\n"
    assert by_name(read(text)[0]) == {"north": [1, 2, 3], "south": [4, 5, 6]}


@pytest.mark.parametrize("top", ["20O0,2001,2002,2003", "2001,2002,2003,2OO4"])
def test_a_misspelt_period_is_not_dropped_in_silence(read, top):
    assert "no period are left out: '2" in read(f"place,{top}\nnorth,1,2,3,4\n")[1]


def test_columns_named_like_years_stay_columns(read):
    text = "month,2001,2002,2003\n2020-01,1,2,3\n2020-02,4,5,6\n"
    check(read(text, value="2002")[0], dates("2020", 2), [2, 5])


LONG = "flow,updated,geo,unit,TIME_PERIOD,OBS_VALUE,OBS_FLAG,DECIMALS\n" + "".join(
    f"F1,05/03/24 23:00:00,{geo},{unit},{2000 + k},{base + k},{'p' * (k == 3)},{k % 2}\n"
    for geo, unit, base in [
        ("AT", "pc", 10),
        ("AT", "eur", 20),
        ("BE", "pc", 30),
        ("BE", "eur", 40),
    ]
    for k in range(4)
)


def test_a_long_file_with_a_stamp_and_a_column_of_flags(read):
    assert by_name(read(LONG)[0])["AT / eur"] == [20, 21, 22, 23]
    check(read(LONG, series=["BE", "pc"])[0], range(2000, 2004), [30, 31, 32, 33])
    assert read(LONG, series=["BE", "pc"])[0].name == "BE / pc"
    check(read(LONG, series="BE / pc")[0], range(2000, 2004), [30, 31, 32, 33])
    assert by_name(read(LONG, value="be")[0]) == {"pc": [30, 31, 32, 33], "eur": [40, 41, 42, 43]}


# Years down, months across


def grid_row(year, cells, rest=""):
    return f"{year}" + "".join(f"{cell:>5}" for cell in cells) + rest


def test_cells_that_run_together(read):
    head = grid_row("Year", MONTHS, "    J-D D-N  Year")
    text = "\n".join(
        [
            "Anomalies from 1951-1980; ***** = missing",
            head,
            grid_row(2000, range(1, 13), "    -22****  2000"),
            grid_row(2001, range(13, 25), "    -14 -14  2001"),
            head,
            grid_row(2002, range(25, 37), "    -14 -14  2002"),
            grid_row(2003, range(37, 49), "    -14 -14  2003"),
            grid_row(2004, [49, 50, *["*****"] * 10], "  *********  2004"),
            head,
            "Divide by 100 to get degrees.",
        ]
    )
    check(read(text)[0], dates("2000", 50), range(1, 51))
    check(read(text, value="J-D")[0], range(2000, 2004), [-22, -14, -14, -14])


def test_an_unfinished_year_with_a_season_after_the_gap(read):
    rows = [grid_row(2000 + k, range(12 * k, 12 * k + 12), "  5.5  6.5") for k in range(3)]
    last = grid_row(2003, [36, 37, *[""] * 10], "  9.9")
    text = "\n".join([grid_row("year", MONTHS, "  win  ann"), *rows, last])
    check(read(text)[0], dates("2000", 38), range(38))


def test_a_grid_without_a_header(read):
    rows = [grid_row(2000 + k, range(12 * k, 12 * k + 12)) for k in range(4)]
    y, said = read("\n".join(["2000 2003", *rows, "An index of ours"]))
    check(y, dates("2000", 48), range(48))
    assert "taken as its months" in said


def test_a_grid_for_each_of_two_measures(read):
    rows = [
        f"{name},{2000 + k},{','.join(str(base + 4 * k + q) for q in range(4))},99"
        for name, base in (("heat", 0), ("rain", 50))
        for k in (0, 1)
    ]
    text = "\n".join(["MEASURE,YEAR,Qtr1,Qtr2,Qtr3,Qtr4,ANN", *rows])
    assert by_name(read(text)[0]) == {"heat": [*range(8)], "rain": [*range(50, 58)]}
    check(read(text, series="rain")[0], dates("2000", 8, "QS"), range(50, 58))


def test_months_down_and_years_across(read):
    rows = [f"{month},{k},{k + 12},{k + 24}" for k, month in enumerate(MONTHS)]
    y, _ = read("\n".join(["Month,2000,2001,2002", *rows, "Total,66,210,354"]))
    check(y, dates("2000", 36), range(36))


def test_fiscal_years_down_and_their_months_across(read):
    rows = [f"200{k}-0{k + 1},{','.join(map(str, range(12 * k, 12 * k + 12)))}" for k in (0, 1)]
    y, _ = read("\n".join([",".join(["Year", *MONTHS[3:], *MONTHS[:3]]), *rows]))
    check(y, dates("2000-04", 24), range(24))


@pytest.mark.parametrize("head, prefix", [("Year", "FY"), ("Fiscal year", "")])
def test_a_fiscal_year_of_one_number_ends_in_it(read, head, prefix):
    rows = [f"{prefix}202{k},{','.join(map(str, range(12 * k, 12 * k + 12)))}" for k in (0, 1)]
    text = "\n".join([",".join([head, *MONTHS[6:], *MONTHS[:6]]), *rows])
    y, said = read(text)
    check(y, dates("2019-07", 24), range(24))
    assert "taken to end in 2020" in said
    assert "taken as calendar years" in read(text.replace("FY", "").replace("Fiscal ", ""))[1]


def test_unfinished_years_at_both_ends(read):
    text = "\n".join(
        [
            grid_row("Year", ["Q1", "Q2", "Q3", "Q4"]),
            grid_row(2020, ["", "", 3, 4]),
            grid_row(2021, [5, 6, 7, 8]),
            grid_row(2022, [9, 10]),
        ]
    )
    check(read(text)[0], dates("2020-07", 8, "QS"), range(3, 11))


# Times


@pytest.mark.parametrize(
    "cells", ["FY2023 FY2022 FY2021", "2024-094 2024-093 2024-092", "202101 202012 202011"]
)
def test_newest_first_without_a_header(read, cells):
    assert read("{},40\n{},30\n{},25".format(*cells.split()))[0].tolist() == [25, 30, 40]


@pytest.mark.parametrize(
    "head, cells, times",
    [
        ("YEAR,DOY", "2020,365 2020,366 2021,1", dates("2020-12-30", 3, "D")),
        ("year,day", "2019,364 2019,365 2020,1", dates("2019-12-30", 3, "D")),
        ("date", "2020365 2020366 2021001", dates("2020-12-30", 3, "D")),
        ("YEAR,MO,DY", "2020,2,28 2020,2,29 2020,3,1", dates("2020-02-28", 3, "D")),
        ("YEAR,MO,DY,HR", "2020,1,1,22 2020,1,1,23 2020,1,2,0", dates("2020-01-01 22:00", 3, "h")),
        (
            "date,hour",
            "2020-01-01,23 2020-01-01,24 2020-01-02,1",
            dates("2020-01-01 23:00", 3, "h"),
        ),
        ("datum", "2020010122 2020010123 2020010200", dates("2020-01-01 22:00", 3, "h")),
        ("year,period", "2020,M11 2020,M12 2021,M01", dates("2020-11", 3)),
        ("year,period", "2020,Q03 2020,Q04 2021,Q01", dates("2020-07", 3, "QS")),
        ("year,period", "2020,S01 2020,S02 2021,S01", dates("2020", 3, "6MS")),
        ("Jahr,Monat", "2020,Oktober ,November ,Dezember", dates("2020-10", 3)),
        ("year,month", "2020-21,Feb 2020-21,Mar 2021-22,Apr", dates("2021-02", 3)),
        ("YR,SEAS", "2020,OND 2020,NDJ 2021,DJF", dates("2020-11", 3)),
        ("t", "Oct-Dec_2020 Nov-Jan_2021 Dec-Feb_2021", dates("2020-10", 3)),
        ("site,from", "A,20200131 A,20200201 A,20200202", dates("2020-01-31", 3, "D")),
        ("year,month", "2020-21,Nov 2020-21,Dec 2020-21,Jan", dates("2020-11", 3)),
        ("t", "2020-21_Q3 2020-21_Q4 2021-22_Q1", dates("2020-07", 3, "QS")),
        ("t", "Q3_FY20 Q4_FY20 Q1_FY21", dates("2020-07", 3, "QS")),
        ("t", "2020-S1 2020-S2 2021-S1", dates("2020", 3, "6MS")),
        ("t", "2020K3 2020K4 2021K1", dates("2020-07", 3, "QS")),
        ("t", "20203 20204 20211", dates("2020-07", 3, "QS")),
        ("t", "2020.09 2020.1 2020.11", dates("2020-09", 3)),
        ("t", "2020M01D30 2020M01D31 2020M02D01", dates("2020-01-30", 3, "D")),
        ("week", "202052 202053 202101", dates("2020-12-21", 3, "7D")),
        ("code", "202052 202053 202101", dates("2020-12-21", 3, "7D")),
        ("week", "202001 202002 202003", dates("2019-12-30", 3, "7D")),
        # By the epidemiological count, 2014 has a week 53 and 2015 has none.
        ("YEAR,WEEK", "2014,52 2014,53 2015,1", dates("2014-12-21", 3, "7D")),
        ("YEAR,WEEK", "2015,51 2015,52 2016,1", dates("2015-12-20", 3, "7D")),
        ("week", "2014-W52 2014-W53 2015-W01", dates("2014-12-21", 3, "7D")),
        # By neither count has 2018 one.
        ("year,week", "2018,52 2018,53 2019,1", dates("2018-12-17", 3, "7D")),
        ("year", "2001-02 2002-03 2003-04", [2001, 2002, 2003]),
        ("season", "1998/99 1999/00 2000/01", [1998, 1999, 2000]),
        ("year", "2012–2013 2013–2014 2014–2015", [2012, 2013, 2014]),
        ("year", "FY2001 FY2002 FY2003", [2001, 2002, 2003]),
        ("year", "2001 2002* 2003(p)", [2001, 2002, 2003]),
    ],
)
def test_times(read, head, cells, times):
    spelt = [cell.replace("_", " ") for cell in cells.split()]
    rows = [f"{cell},{value}" for cell, value in zip(spelt, (5, 3, 9), strict=True)]
    check(read("\n".join([f"{head},sold", *rows]))[0], times, [5, 3, 9])


@pytest.mark.parametrize("year", ["2020\tM13", "2020\t13"])
def test_the_thirteenth_month_is_the_year(read, year):
    rows = ["2020\tM11\t1\t", "2020\tM12\t2\t", f"{year}\t50\t", "2021\tM01\t3\tP"]
    y, said = read("series_id\tyear\tperiod\tvalue\tnotes\n" + "".join(f"A1\t{r}\n" for r in rows))
    check(y, dates("2020-11", 3), [1, 2, 3])
    assert "line 4" in said


def test_a_missing_iso_week_is_a_gap(read):
    y, _ = read("week,n\n2015-W51,1\n2015-W52,2\n2016-W01,4")
    check(y, dates("2015-12-14", 4, "7D"), [1, 2, 3, 4])


def test_iso_weeks_agree_with_the_standard_library(read):
    mondays = dates("1999-01-04", 1400, "7D")
    rows = [f"{day.isocalendar().year},{day.isocalendar().week},{day.day}" for day in mondays]
    y, said = read("\n".join(["year,week,n", *rows]))
    assert list(y.index) == mondays and not said


def test_weeks_moved_by_a_holiday(read):
    days = pd.Series(dates("2023-11-02", 12, "7D"))
    moved = days + pd.to_timedelta([-1, 0, 0, -1, 0, 0, 0, 0, 1, 0, 0, 0], unit="D")
    y, said = read("\n".join(f"{day.date()},{k}" for k, day in enumerate(moved)))
    check(y, days, range(12))
    assert "3 row(s)" in said and "Thursday" in said and "2023-11-22" in said


def test_rows_without_a_usual_weekday_are_still_refused(read):
    days = np.datetime64("2023-01-02") + np.cumsum([0, 7, 7, 8, 7, 8, 7, 8, 7, 8, 7, 8])
    with pytest.raises(ValueError, match="Line 4: The times are not evenly spaced"):
        read("\n".join(f"{day},{k}" for k, day in enumerate(days)))


@pytest.mark.parametrize(
    "format",
    [
        "%d/%m/%Y %H:%M",
        "%m/%d/%y %I:%M:%S %p",
        "%d-%b-%y %H:%M",
        '"%A, %B %d, %Y %I:%M %p"',
        "%a %b %d %H:%M:%S %Y",
        "%Y%m%d %H:%M",
        "%Y%m%d%H%M",
    ],
)
def test_spellings_with_a_clock(read, format):
    hours = dates("2020-01-12 20:00", 30, "h")
    y, _ = read("time,n\n" + "".join(f"{t.strftime(format)},{t.hour}\n" for t in hours))
    assert list(y.index) == hours


# Workbooks


def workbook(*cells):
    book = openpyxl.Workbook()
    book.active.append(["month", "rate"])
    for k, (value, format) in enumerate(cells, start=1):
        book.active.append([datetime.date(2020, k, 1), value])
        book.active.cell(k + 1, 2).number_format = format
    return book


def test_a_quoted_sign_does_not_scale(read):
    formats = ['0.0"%"', r"0.0\%", '0.0" % a year"', "0.0_%", "0.0%", '"up "0%']
    y, _ = read(workbook(*[(3.5, format) for format in formats]))
    assert y.tolist() == [3.5, 3.5, 3.5, 3.5, 350, 350]


@pytest.mark.parametrize("decimal", [None, ","])
def test_the_decimal_mark_concerns_text_only(read, decimal):
    book = workbook((1.234, "0.000"), ("2,5", "@"), (1000.5, "General"))
    assert read(book, decimal=decimal)[0].tolist() == [1.234, 2.5, 1000.5]


def test_an_archive_is_not_taken_for_a_workbook(tmp_path):
    with zipfile.ZipFile(tmp_path / "f.zip", "w") as archive:
        archive.writestr("output.csv", COUNTRIES)
    with pytest.raises(ValueError, match="zip archive of output.csv. Unpack"):
        fz.read_series(tmp_path / "f.zip")
