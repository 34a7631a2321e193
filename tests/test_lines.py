"""Every line of a file is accounted for, and no row of data is lost without a word."""

import re
from collections import Counter
from typing import NamedTuple

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fuzzylib.files import account
from fuzzylib.files.options import Options
from fuzzylib.files.series import read

PROSE = (
    "Monthly output of the harbour",
    "Source: the survey of 2019",
    "Figures for 2 regions are estimates",
    "# made by the records office",
    "Last updated on 3 March 2024",
    "See the notes",
)
SPELLINGS = ("%Y-%m-%d", "%Y-%m", "%d.%m.%Y", "%b-%Y", "%YM%m")
#: Each leaves the row readable.
BLEMISHES = ("none", "none", "flag", "remark", "trailing separator", "quoted")
#: Each makes it unreadable, though it still looks like data.
DAMAGE = ("time", "no time", "value", "extra number", "comment", "separator", "open quote")


class Line(NamedTuple):
    text: str
    role: str
    time: pd.Timestamp | None = None
    value: float | None = None


def blemished(time, value, kind, mark):
    cells = [time, str(value)]
    if kind == "flag":
        cells[1] += "*"
    elif kind == "remark":
        cells.append("Provisional")
    elif kind == "trailing separator":
        cells.append("")
    elif kind == "quoted":
        cells = [f'"{cell}"' for cell in cells]
    return mark.join(cells)


def damaged(time, value, kind, mark):
    return {
        "time": f"{time.replace('0', 'O')}{mark}{value}",
        "no time": f"{mark}{value}",
        "value": f"{time}{mark}x{value}x",
        "extra number": f"{time}{mark}1{mark}{value}",
        "comment": f"# {time}{mark}{value}",
        "separator": f"{time}{';' if mark != ';' else '|'}{value}",
        "open quote": f'{time}{mark}{value}{mark}"about',
    }[kind]


@st.composite
def files(draw, damage):
    """Titles, a header, rows with notes and repeated headers among them, and a footer."""
    mark = draw(st.sampled_from([",", ";", "\t", "   "]))
    spelling = draw(st.sampled_from(SPELLINGS))
    header = Line(f"date{mark}output", account.HEADER)

    def others(role, most):
        prose = st.sampled_from(PROSE).map(lambda text: Line(text, role))
        return draw(st.lists(prose | st.just(Line("", account.BLANK)), max_size=most))

    times = pd.date_range("2019-06-01", periods=draw(st.integers(8, 16)), freq="MS")
    broken = draw(st.sampled_from([0, 3, len(times) - 1])) if damage else None
    lines = [*others(account.TITLE, 4), header]
    for k, time in enumerate(times):
        value = draw(st.integers(-500, 500)) + 0.5
        if k == broken:
            text = damaged(time.strftime(spelling), value, draw(st.sampled_from(DAMAGE)), mark)
            lines.append(Line(text, account.UNREAD, time, value))
            continue
        text = blemished(time.strftime(spelling), value, draw(st.sampled_from(BLEMISHES)), mark)
        lines.append(Line(text, account.DATA, time, value))
        if k > 0 and draw(st.integers(0, 4)) == 0:
            lines += [*others(account.NOTE, 2), *[header] * draw(st.booleans())]
    return lines + others(account.NOTE, 4)


def read_lines(folder, lines):
    path = folder.mktemp("lines") / "f.csv"
    path.write_text("".join(f"{line.text}\n" for line in lines))
    return read(path, Options(value="output", dayfirst=True))


def role_of_each(reading, count):
    roles = [(line, role) for role, lines in reading.account.lines.items() for line in lines]
    assert Counter(line for line, _ in roles) == Counter(range(1, count + 1))
    return [role for _, role in sorted(roles)]


@settings(max_examples=300)
@given(files(damage=False))
def test_every_line_gets_its_true_role(tmp_path_factory, lines):
    reading = read_lines(tmp_path_factory, lines)
    assert role_of_each(reading, len(lines)) == [line.role for line in lines]
    assert reading.data.to_dict() == {line.time: line.value for line in lines if line.time}


@settings(max_examples=400)
@given(files(damage=True))
def test_a_damaged_row_is_read_rightly_or_named_by_its_true_line(tmp_path_factory, lines):
    number, broken = next(pair for pair in enumerate(lines, 1) if pair[1].role == account.UNREAD)
    named = re.compile(rf"\bLine {number}\b.{{10}}").search
    try:
        reading = read_lines(tmp_path_factory, lines)
    except ValueError as error:
        assert named(str(error))
        return

    role_of_each(reading, len(lines))
    y = reading.data
    assert all(y[line.time] == line.value for line in lines if line.role == account.DATA)
    assert y.get(broken.time) == broken.value or any(map(named, reading.account.warnings))


@pytest.mark.parametrize(
    "text, summary",
    [
        (
            'sep=;\n"Two\nlines"\n\nplace;2001;2002;2003\na;1;2;3\nb;4;5;6\n;;\nSource: us\n',
            "Lines: 2 of data, 2 blank; title: 1-3; header: 5; note: 9.",
        ),
        (
            "# About\n# year count\n2001 5\n2002 3\n# 2003 9\n",
            "Lines: 2 of data; title: 1; header: 2; unread: 5.",
        ),
    ],
)
def test_the_summary(tmp_path, text, summary):
    (tmp_path / "f").write_text(text)
    assert summary in read(tmp_path / "f", Options()).account.notes
