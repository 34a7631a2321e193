"""Draw the opening page's picture: rules, a consensus and a forecast, each made by the package."""

from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

import fuzzylib as fz

ROOT = Path(__file__).resolve().parents[2]
PICTURE = ROOT / "book" / "_static" / "opening.png"


def draw_rules(fit_axes: Axes, sets_axes: Axes) -> None:
    """A two-rule ANFIS for power plants' emissions, and the sets that it learned."""
    drivers, emissions, _ = fz.datasets.load_power_emissions()
    net = drivers["cooling_degree_days"] - drivers["heating_degree_days"]
    celsius = 5 / 9 * (65 + net / net.index.days_in_month - 32)
    x, y = celsius.loc["2004":"2007"].to_numpy(), emissions.loc["2004":"2007"].to_numpy()
    model = fz.ANFISRegressor(n_mfs=2).fit(x[:, None], y)

    grid = np.linspace(x.min(), x.max(), 200)
    fit_axes.plot(x, y, "o", color="black", ms=2.5)
    fit_axes.plot(grid, model.predict(grid[:, None]), color="C2", lw=2)
    fit_axes.set(title="Learn fuzzy rules from data", ylabel="CO2 (million tonnes)", xticklabels=[])
    fz.plots.fuzzy_sets(model.system_.sets[0], grid, sets_axes)
    sets_axes.set(xlabel="the month's mean temperature (°C)", ylabel="sets")


def draw_consensus(ax: Axes) -> None:
    fz.plots.epcfi_diagram([(1, 4, 8), (2, 6, 9), (3, 5, 7), (6, 9, 11)], ax)
    ax.set(title="Find what experts agree on", xlabel="four made-up forecasts", ylim=(0, 1.25))
    ax.set_yticks([0, 0.5, 1])
    ax.legend(ncols=3, loc="upper center", columnspacing=1)


def draw_forecast(ax: Axes) -> None:
    """The automatic forecast of a year that it has not seen, against what happened."""
    airline = fz.datasets.load_airline()
    past, hidden = airline.loc[:"1959"], airline.loc["1960":]
    forecast = fz.AutoForecaster().fit(past).predict(h=12, level=[80, 95])

    fz.plots.fan_chart(past.loc["1956":], forecast, ax)
    ax.plot(hidden, "o", color="C1", label="what happened")
    ax.set(title="Forecast, with intervals that are put to the test")
    ax.set(xlabel="year", ylabel="passengers (thousands)")
    ax.legend(ncols=2, loc="upper left")


def draw_explanation() -> None:
    """For the README: a year that the pretrained rules have not seen, rule by rule."""
    airline = fz.datasets.load_airline()
    rules = fz.PretrainedForecaster().fit(airline.loc[:"1959"]).explain(12)
    figure, ax = plt.subplots(figsize=(8.5, 4.4))
    fz.plots.rule_chart(airline.loc["1958":"1959"], rules, ax, n_rules=3)
    ax.plot(airline.loc["1960":], "o", color="grey", label="what happened")
    ax.set(xlabel="month", ylabel="passengers (thousands)")

    lines, labels = ax.get_legend_handles_labels()
    labels[1:4] = [f"{row.strength:.0%}: {row.words}" for row in rules.head(3).itertuples()]
    ax.legend([lines[0], *lines[4:]], [labels[0], *labels[4:]], loc="upper left")
    figure.legend(lines[1:4], labels[1:4], loc="outside lower left")
    figure.savefig(PICTURE.with_name("explained.png"), dpi=150, metadata={"Software": None})


def main() -> None:
    fz.plots.use_style()
    draw_explanation()
    layout = [["fit", "consensus"], ["sets", "consensus"], ["forecast", "forecast"]]
    figure, axes = plt.subplot_mosaic(layout, figsize=(7.5, 5.6), height_ratios=[3, 0.9, 4])
    draw_rules(axes["fit"], axes["sets"])
    draw_consensus(axes["consensus"])
    draw_forecast(axes["forecast"])
    figure.savefig(PICTURE, dpi=150, metadata={"Software": None})
    print(PICTURE.relative_to(ROOT))


if __name__ == "__main__":
    main()
