"""The command's options, and the checks that need no data."""

import argparse
import os
from collections.abc import Callable
from itertools import combinations
from pathlib import Path
from typing import NoReturn

from .. import __version__

METHODS = (
    "auto pretrained pooled anfis fuzzy-regression partial-consensus fuzzy-network collaborative "
    "fuzzy-time-series seasonal-fuzzy rbfn network calibrated-consensus theta ets arima "
    "exponential-smoothing moving-average seasonal-naive drift last-value mean"
)

#: The options that say how a file is read, under the names of the reader's arguments.
READING = (
    *("time", "value", "id", "series", "frequency", "dayfirst", "decimal"),
    *("duplicates", "missing", "encoding", "sheet", "timezone"),
)
REPAIRS = ("zeros", "outliers", "shocks", "shifts", "divergence", "negatives")


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"fuzzylib: error: {message}. See {self.prog} --help.\n")


def _whole(least: int, most: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not (text.removeprefix("-").isdecimal() and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(
                f"{text!r} is not a whole number from {least} to {most:,}"
            )
        return int(text)

    return convert


def level(text: str) -> float:
    value = float(text.removesuffix("%"))
    if not 1 < value < 100:
        hint = f". Did you mean {100 * value:g}" if 0 < value < 1 else ""
        raise argparse.ArgumentTypeError(
            f"a level is in per cent, between 1 and 100; got {text}{hint}"
        )
    return value


def parser() -> Parser:
    top = Parser(prog="fuzzylib", description="Forecast your own file, with calibrated intervals.")
    top.add_argument("--version", action="version", version=f"fuzzylib {__version__}")
    commands = top.add_subparsers(dest="command", required=True)
    _forecast_options(
        commands.add_parser(
            "forecast",
            help="forecast the series in a file",
            description="Forecasts go as CSV to standard output, and all else to standard error. "
            "A column (COL) is a name, or a number counted from 1.",
            allow_abbrev=False,
        )
    )
    _pretrain_options(
        commands.add_parser(
            "pretrain",
            help="learn a rule base from your own series",
            description="Learns rules for --method pretrained from every file in a folder.",
            allow_abbrev=False,
        )
    )
    return top


def _pretrain_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("folder", type=Path, metavar="FOLDER", help="files that the forecast command reads")
    add("--out", type=Path, required=True, metavar="RULES.json", help="write the rules here")
    _shared_options(command)


def _forecast_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("file", type=Path, metavar="FILE", help="CSV, TSV, space-aligned text or xlsx")
    _shared_options(command)
    add(
        "--drivers",
        metavar="COL,COL",
        help="columns that help to forecast; rows with no value give their future",
    )
    add(
        "--h",
        type=_whole(1, 10_000),
        metavar="N",
        help="steps ahead (default: the drivers' future rows, or a season, or 6)",
    )
    add("--level", type=level, nargs="*", help="intervals, in per cent (default: 80 95)")
    names = METHODS.split()
    add(
        "--method",
        type=str.lower,
        choices=names,
        default="auto",
        metavar="NAME",
        help=f"one of {', '.join(names)} (default: auto)",
    )
    add("--rules", type=Path, metavar="RULES.json", help="for pretrained (default: those shipped)")
    add("--repair", action="store_true", help="give any method the repairs that auto makes")
    add(
        "--no-repair",
        nargs="*",
        choices=REPAIRS,
        metavar="KIND",
        help=f"turn off all repairs, or some of {', '.join(REPAIRS)}",
    )
    add("--out", type=Path, metavar="FILE.csv", help="write the forecasts here")
    add("--report", type=Path, metavar="FILE.html", help="write a self-contained page")
    add("--jobs", type=_whole(-1, 1024), default=1, metavar="N", help="processes; -1 for all cores")


def _shared_options(command: argparse.ArgumentParser) -> None:
    add = command.add_argument
    add("--time", metavar="COL", help="the times: a column, year,month, or none")
    add("--value", metavar="COL", help="the values: a column, several with commas between, or all")
    add("--id", metavar="COL", help="the column that names each row's series")
    add("--series", action="append", metavar="NAME", help="keep only this series; may be repeated")
    add(
        "--season",
        type=_whole(1, 10_000),
        metavar="N",
        help="periods per cycle (default: inferred)",
    )
    add("--seed", type=_whole(0, 2**32 - 1), default=0, metavar="N", help="default: 0")
    add = command.add_argument_group("for files that are ambiguous").add_argument
    add(
        "--frequency",
        choices=["yearly", "half-yearly", "quarterly", "monthly", "weekly", "daily"],
        metavar="KIND",
        help="yearly, quarterly and so on, where a column mixes them (default: the finest)",
    )
    add("--dayfirst", action=argparse.BooleanOptionalAction, help="whether 01/02 is 1 February")
    add("--decimal", choices=".,", metavar="MARK", help="the decimal mark: a point or a comma")
    add("--duplicates", choices=["sum", "mean", "first", "last"], help="combine rows of one time")
    add("--missing", nargs="+", default=[], metavar="TEXT", help="further values that mean a gap")
    add("--encoding", metavar="NAME", help="such as cp1251 (default: Unicode, or else cp1252)")
    add("--sheet", metavar="NAME", help="the workbook's sheet")
    add("--timezone", metavar="ZONE", help="the clock that the times follow, such as Europe/Berlin")


def check_paths(options: argparse.Namespace) -> None:
    """Fail before the work, not after it."""
    if options.command == "pretrain":
        return _check_folder(options.folder, options.out)
    if options.jobs == 0:
        raise ValueError("--jobs must be at least 1, or -1 for all cores.")
    if options.rules and options.method != "pretrained":
        raise ValueError("--rules needs --method pretrained.")

    def given(paths: dict[str, Path | None]) -> dict[str, Path]:
        return {name: path for name, path in paths.items() if path}

    inputs = given({"the input": options.file, "--rules": options.rules})
    outputs = given({"--out": options.out, "--report": options.report})
    for path in inputs.values():
        path.stat()
    for (first, a), (second, b) in combinations((inputs | outputs).items(), 2):
        same = a.resolve() == b.resolve() or (a.exists() and b.exists() and a.samefile(b))
        if same and second in outputs:
            raise ValueError(f"{second} would overwrite {first}, {a}. Choose another name.")
    for name, path in outputs.items():
        _check_output(name, path)
        if path.suffix.lower() in (".xlsx", ".xls"):
            raise ValueError(f"{name} writes text, not a workbook. Name a .csv or .html file.")


def _check_folder(folder: Path, out: Path) -> None:
    if not folder.is_dir():
        raise ValueError(f"{folder} is not a folder.")
    _check_output("--out", out)
    if out.is_file() and out.resolve().suffix.lower() != ".json":
        raise ValueError(f"--out would overwrite {out}, which is not a .json file.")


def _check_output(name: str, path: Path) -> None:
    if path.is_dir() or not path.resolve().parent.is_dir():
        raise ValueError(f"{name} must name a file in a folder that exists; got {path}.")
    if not os.access(path if path.exists() else path.resolve().parent, os.W_OK):
        raise ValueError(f"{name}: there is no permission to write {path}.")
