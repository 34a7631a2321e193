"""The forecast command: read, fit, test, write."""

import sys
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import clone

from .._disk import write_atomically
from .._parallel import attempt
from .._warnings import muted
from ..files.options import Options
from ..files.reading import Reading
from ..files.series import read
from ..forecasting.core.backtesting import backtest
from ..forecasting.core.forecaster import Forecaster
from ..forecasting.core.frames import as_long
from ..forecasting.core.history import History
from ..forecasting.core.intervals import TooFewErrors
from ..forecasting.core.seasons import common_season
from ..metrics import hit_rate
from .arguments import READING
from .methods import method_named, with_repairs

MAX_ROWS = 5_000_000
MOST_REPAIRS = 30  # shown in the terminal
Say = Callable[[object], None]


def forecast(options: Namespace, say: Say, warned: list[str]) -> None:
    how = {name: getattr(options, name) for name in READING}
    reading = read(options.file, Options(drivers=options.drivers, **how))
    every = list(reading.series.values())
    m = options.season or common_season(map(History.of, every))
    h = options.h or reading.future_rows or (m if m > 1 else 6)
    if h * len(every) > MAX_ROWS:
        raise ValueError(f"That is {h * len(every):,} forecasts; the limit is {MAX_ROWS:,}.")
    notes, repairs = reading.account.notes, reading.account.warnings
    notes.append(f"{reading.extent()}. Season length: {m}.")
    if reading.many and not options.series:
        notes.append("To forecast only one series, name it with --series.")
    say("\n".join(notes + repairs[:MOST_REPAIRS]))
    if len(repairs) > MOST_REPAIRS:
        say(f"... and {len(repairs) - MOST_REPAIRS:,} more repairs, which --report lists.")

    say(f"Fitting {options.method} ...")
    names = dict.fromkeys([options.method, "last-value", *["seasonal-naive"] * (m > 1), "theta"])
    methods = {
        name: method_named(name, m, options.seed, options.jobs, sys.stderr.isatty())
        for name in names
    }
    if options.rules:
        methods["pretrained"].set_params(rules=str(options.rules))
    if options.method == "pretrained" and (options.rules or every[0].index.dtype.kind == "M"):
        methods["pretrained"].set_params(season_length=options.season)  # else each series' own
    methods[options.method] = with_repairs(
        methods[options.method], m, options.repair, options.no_repair
    )
    model = clone(methods[options.method]).fit(reading.data, reading.X)
    frame, levels = _predict(model, h, reading.X, options.level, say, warned)
    summary = getattr(model, "summary_", "")
    if summary:
        say("\nBacktest, as mean absolute error over the mean change per period:")
        say(f"{model.backtest_.round(3).to_string()}\n{summary}")
    check = None
    if options.report or not summary:
        check = _check(methods, reading, h, levels, options.jobs)
        say(f"\n{check[0]}" + ("" if check[1].empty else f"\n{check[1].to_string()}"))

    page = ""
    if options.report:
        from ..report import report

        said = notes + repairs + warned
        page = report(options.file.name, reading.series, model, frame, levels, check, said)
    text = _as_csv(frame)
    if options.report:
        write_atomically(options.report, page)
    if options.out:
        write_atomically(options.out, text)
    else:
        sys.stdout.buffer.write(text.encode())
        sys.stdout.flush()


def _predict(
    model: Any, h: int, X: Any, asked: list[float] | None, say: Say, warned: list[str]
) -> tuple[pd.DataFrame, list[float]]:
    """Levels that were not asked for are dropped if the history is too short for them."""
    levels = [80.0, 95.0] if asked is None else sorted(set(asked))
    while True:
        try:
            return model.predict(h, levels, X=X), levels
        except ValueError as error:
            if asked is not None or not isinstance(error.__cause__ or error, TooFewErrors):
                raise
            warned.append(f"The {levels.pop():g}% interval is left out: the history is too short.")
            say(warned[-1])


def _check(
    methods: dict[str, Forecaster], reading: Reading, h: int, levels: list[float], jobs: int
) -> tuple[str, pd.DataFrame]:
    """Refit without the last values, and measure errors and coverage on them."""
    n = int(np.median([len(y) for y in reading.series.values()]))
    held = max(min(n // 4, h if len(reading.series) > 10 else max(3 * h, 24)), 1)
    h, long = min(h, held), as_long(reading.series)
    windows, rows, failures = min(held - h + 1, 40), {}, []
    test = partial(backtest, n_jobs=jobs, X=reading.X)
    for name, method in methods.items():
        for tried in (levels, []):
            with muted():  # what was repaired has been said once
                found = attempt(test, {name: method}, long, h, windows, False, tried)
            if not isinstance(found, Exception):
                found = found.dropna()
                rows[name] = {"MAE": float(f"{(found['y'] - found[name]).abs().mean():.4g}")}
                for level in tried:
                    ends = (found[f"{name}-{side}-{level:g}"] for side in ("lo", "hi"))
                    rows[name][f"inside {level:g}%"] = round(hit_rate(found["y"], *ends))
                break
        else:
            failures.append(f" {name} could not be tested: {found}")
    ahead = f"up to {h} steps ahead" if h > 1 else "one step ahead"
    how = f"Backtest on the last {h + windows - 1} values, unseen in fitting, {ahead}."
    return how + "".join(failures), pd.DataFrame.from_dict(rows, orient="index")


def _as_csv(frame: pd.DataFrame) -> str:
    """A name that a spreadsheet would run as a formula gets a leading apostrophe."""
    if "unique_id" in frame:
        frame = frame.assign(
            unique_id=frame["unique_id"].str.replace(r"^(?=\s*[=+\-@]|[\t\r])", "'", regex=True)
        )
    return frame.to_csv(index=False, float_format="%.12g", lineterminator="\n")
