"""Convert the corpus, add simulated series, learn the rules, and record how.

The shares, and the widening, were chosen on held-back series of the corpus and on the validation
split. No series of M1, M3 or Tourism is read.
"""

import time

import numpy as np

from benchmarks.competitions import HOURS_HELD_BACK, corpus_folder, read_corpus
from fuzzylib.forecasting.pretrained.examples import Source
from fuzzylib.forecasting.pretrained.forecaster import SHIPPED
from fuzzylib.forecasting.pretrained.training import Settings, pretrain
from fuzzylib.forecasting.rules.storage import write_rules
from fuzzylib.forecasting.rules.summaries import PREMISES, Summaries

from .simulation import simulate

#: Each file's season length, and its share of the examples.
FILES = {
    "m4_yearly": (1, 16),
    "m4_monthly_fragment": (12, 17),
    "m4_weekly": (52, 2),
    "m4_daily_fragment": (7, 1),
    "m4_hourly": (24, 4),
    "fred_md": (12, 1),
    "fred_qd": (4, 2),
    "hospital": (12, 3),
    "carparts": (12, 1),
    "traffic_weekly": (52, 1.5),
    "solar_weekly": (52, 0.25),
    "ausgrid_weekly": (52, 0.75),
    "kaggle_web_traffic_daily": (7, 2),
    "kaggle_web_traffic_weekly": (52, 1.5),
}
#: Sums of so many periods give further sources, with this season length and share.
SUMS = [
    ("m4_monthly_fragment", 3, 4, 13),
    ("m4_monthly_fragment", 12, 1, 1),
    ("hospital", 3, 4, 1),
    ("m4_hourly", 24, 7, 0.5),
    ("seasonal_m4_monthly", 3, 4, 3),
]
#: For each season length, how long the simulated series are, and their share.
SIMULATED = {
    1: (40, 2),
    2: (50, 0.5),
    4: (70, 6),
    5: (100, 0.5),
    7: (160, 3),
    12: (180, 12),
    24: (300, 1),
    52: (220, 1.5),
}
SERIES_PER_SHARE = 3000
SEASONAL = 0.6  # the premise "season", above which a monthly series is drawn more often
WIDENING = 1.04  # of the spreads; without it, 80% intervals cover 78% of the validation split
DIGITS = 4
CREDIT = (
    "Learned from the M4 competition (Makridakis, Spiliotis and Assimakopoulos 2020); Hyndman's "
    "hospital and car parts data; and road, solar, household power and Wikipedia series, all as "
    "in the Monash Time Series Forecasting Archive (Godahewa et al. 2021, CC BY 4.0). Also from "
    "FRED-MD and FRED-QD (McCracken and Ng 2016, 2020; modified ODC-BY), and simulated series."
)


def summed(series: list[np.ndarray], periods: int) -> list[np.ndarray]:
    long = [y for y in series if len(y) >= 8 * periods]
    return [y[len(y) % periods :].reshape(-1, periods).sum(axis=1) for y in long]


def is_seasonal(y: np.ndarray) -> bool:
    view = Summaries().view(np.log(y[None, -120:]), np.zeros(1), 12, np.array([1]))
    return bool(view.premises[0, list(PREMISES).index("season")] > SEASONAL)


def real_sources() -> list[Source]:
    folder = corpus_folder() / "train"
    series = {name: list(read_corpus(folder / f"{name}.csv.gz").values()) for name in FILES}
    series["m4_hourly"] = [y[:-HOURS_HELD_BACK] for y in series["m4_hourly"]]
    series["seasonal_m4_monthly"] = list(filter(is_seasonal, series["m4_monthly_fragment"]))
    return [
        *(Source(name, m, series[name], share) for name, (m, share) in FILES.items()),
        Source("seasonal_m4_monthly", 12, series["seasonal_m4_monthly"], 6),
        *(
            Source(f"{name}, in sums of {periods}", m, summed(series[name], periods), share)
            for name, periods, m, share in SUMS
        ),
    ]


def simulated_sources(rng: np.random.Generator) -> list[Source]:
    return [
        Source(
            "simulated",
            m,
            [simulate(rng, n, m) for _ in range(int(SERIES_PER_SHARE * share))],
            share,
        )
        for m, (n, share) in SIMULATED.items()
    ]


if __name__ == "__main__":
    start, settings = time.perf_counter(), Settings()
    sources = [*real_sources(), *simulated_sources(np.random.default_rng(settings.seed))]
    rules = pretrain(sources, settings, progress=True)
    rules.spreads *= WIDENING
    rules.about["settings"] |= {"widening": WIDENING, "digits": DIGITS}
    rules.about["credit"] = CREDIT
    write_rules(rules, SHIPPED, DIGITS)
    minutes = (time.perf_counter() - start) / 60
    print(
        f"Wrote {SHIPPED.name}, {SHIPPED.stat().st_size / 1000:.0f} kB, in {minutes:.0f} minutes."
    )
