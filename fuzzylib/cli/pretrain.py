"""The pretrain command: read a folder, learn rules from its series, and write them."""

from argparse import Namespace
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from .._checks import Array
from .._parallel import attempt
from .._warnings import warn, warn_all
from ..files.options import Options
from ..files.reading import Reading
from ..files.series import read
from ..files.values.columns import SeveralColumns
from ..forecasting.core.history import History
from ..forecasting.core.seasons import common_season, infer_season
from ..forecasting.pretrained.examples import FEWEST_VALUES, Source
from ..forecasting.pretrained.training import Settings, pretrain
from ..forecasting.rules.storage import write_rules
from .arguments import READING

FEW = 10_000  # values; rules learned from fewer seldom beat those that are shipped
DIGITS = 6


def learn_rules(options: Namespace, say: Callable[[object], None]) -> None:
    by_season = _series_by_season(options, say)
    if not by_season:
        raise ValueError(
            f"No file in {options.folder} holds a series of at least {FEWEST_VALUES} values."
        )
    sources = [
        Source("own series", m, series, sum(map(len, series)))
        for m, series in sorted(by_season.items())
    ]
    for one in sources:
        say(f"Season length {one.season_length}: {len(one.series):,} series, {one.share:,} values.")
    count = int(sum(one.share for one in sources))
    if count < FEW:
        warn(
            f"{count:,} values are few to learn from. The rules may forecast worse than those "
            "that are shipped, and their intervals may be too narrow. Backtest both."
        )

    settings = Settings.for_values(count, options.seed)
    say(f"Learning {settings.rules} rules from {settings.examples:,} examples ...")
    rules = pretrain(sources, settings, progress=True)
    write_rules(rules, options.out, DIGITS)
    say(f"Wrote {options.out}. Use it with: --method pretrained --rules {options.out}")


def _series_by_season(options: Namespace, say: Callable[[object], None]) -> dict[int, list[Array]]:
    """With NaN where a value was filled in."""
    found = defaultdict(list)
    for path in _files(options.folder, options.out):
        name, reading = path.relative_to(options.folder), _read(path, options)
        if isinstance(reading, Exception):
            warn(f"{name} was left out: {reading}")
            continue
        warn_all(f"{name}: {repair}" for repair in reading.account.warnings)
        histories = [History.of(y) for y in reading.series.values() if len(y) >= FEWEST_VALUES]
        if short := len(reading.series) - len(histories):
            warn(f"{name}: {short:,} series of under {FEWEST_VALUES} values left out.")
        if not histories:
            continue
        say(f"Read {len(histories):,} series from {name}.")

        # Without dates, one series' autocorrelations often miss a season that its fellows show.
        shared = options.season or common_season(histories)
        for one in histories:
            dated = one.times.dtype.kind != "i" and not options.season
            found[infer_season(one) if dated else shared].append(
                np.where(one.observed, one.y, np.nan)
            )
    return found


def _files(folder: Path, out: Path) -> list[Path]:
    """In the folder and those inside it, but for hidden ones and the output itself."""
    return [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file()
        and path.resolve() != out.resolve()
        and not any(part.startswith(".") for part in path.relative_to(folder).parts)
    ]


def _read(path: Path, options: Namespace) -> Reading | Exception:
    """Where the file leaves it open which column holds the values, all of them do."""
    given = Options(**{name: getattr(options, name) for name in READING})
    reading = attempt(read, path, given)
    if isinstance(reading, SeveralColumns):
        return attempt(read, path, replace(given, value="all"))
    return reading
