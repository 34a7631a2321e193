"""The forecast command's report: one page, with nothing fetched from elsewhere."""

import base64
import io
from collections.abc import Callable, Hashable, Iterator, Sequence
from html import escape
from typing import Any

import pandas as pd
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ._parallel import attempt
from ._time.calendars import label
from ._warnings import muted
from .forecasting.core.seasons import autocorrelations
from .forecasting.rules.forecaster import RuleForecaster
from .plots.forecasts import fan_chart, rule_chart
from .plots.style import COLORS, STYLE

DRAWN = 12  # series
LISTED = 60  # forecasts, and rules, per series
STRONGEST = 5  # rules that are drawn and listed, of one forecast
RESIDUALS = 120  # the latest, of one series; half as many of each among several
HEAD = """<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
:root { color-scheme: light dark }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 50rem; margin: 2rem auto; padding: 0 1rem;
  overflow-wrap: anywhere }
img { width: 100% }
table { border-collapse: collapse; display: block; overflow-x: auto; white-space: nowrap;
  font-variant-numeric: tabular-nums; margin: 1rem 0 }
td, th { padding: .2rem .8rem; text-align: right; border-bottom: 1px solid #8885 }
tbody th { text-align: left }
summary { cursor: pointer }
</style>"""


def report(
    source: str,
    series: dict[Hashable, pd.Series],
    model: Any,
    frame: pd.DataFrame,
    levels: Sequence[float],
    check: tuple[str, pd.DataFrame] | None,
    notes: Sequence[str],
) -> str:
    """The page, as text. Everything that came from the file is escaped."""
    title, summary = f"Forecast of {source}", getattr(model, "summary_", "")
    parts = [HEAD, _tag("title", title), "</head><body>", _tag("h1", title)]
    parts.append(_tag("p", summary or f"Method: {' '.join(repr(model).split())}."))
    models = getattr(model, "models_", None) or dict.fromkeys(series, model)
    if len(models) > DRAWN:
        parts.append(
            _tag("p", f"The first {DRAWN} of {len(models):,} series are drawn. The CSV holds all.")
        )
    for name in list(models)[:DRAWN]:
        own = frame[frame["unique_id"] == name] if "unique_id" in frame else frame
        if len(own):
            shown = own.drop(columns="unique_id", errors="ignore").set_index("ds").head(LISTED)
            parts += [_tag("h2", name), _forecast_picture(series[name], own, name)]
            parts.append(
                f"<details><summary>{len(shown)} forecasts</summary>{_table(shown)}</details>"
            )
            parts += _explanation(models[name], series[name], len(shown), name)
            parts += _residuals(models[name], RESIDUALS // min(len(models), 2), name)
    if check:
        parts += [_tag("h2", "Error and measured coverage"), _tag("p", check[0]), _table(check[1])]
        how = "MAE is the mean absolute error. "
        if levels:
            how += (
                "The other columns give the per cent of actual values inside each interval. "
                "Neighbouring forecasts err together, so on one series these are rough."
            )
        parts.append(_tag("p", how))
    if summary:
        how = (
            "Each method's mean absolute error on rolling origins, over the mean change per period."
        )
        table = model.backtest_.replace({"fuzzy": {True: "yes", False: ""}}).round(3)
        parts += [_tag("h2", "How the method was chosen"), _tag("p", how), _table(table)]
        parts += [_tag("p", f"Skipped {name}: {why}") for name, why in model.skipped_.items()]
    first = next(iter(models))
    for name, rules in _rules(models[first]):
        parts += [
            _tag("h2", f"The rules of {name}"),
            _tag("p", f"As used for {first}. {_about(rules)}"),
        ]
        parts += ["<ol>", *(_tag("li", rule) for rule in rules[:LISTED]), "</ol>"]
    parts += [
        _tag("h2", "How the file was read, and what was repaired"),
        "<ul>",
        *(_tag("li", n) for n in notes),
        "</ul>",
    ]
    return "\n".join([*parts, "</body></html>\n"])


def _tag(name: str, text: object) -> str:
    return f"<{name}>{escape(str(text))}</{name}>"


def _table(frame: pd.DataFrame) -> str:
    return frame.to_html(border=0, na_rep="", index_names=False, float_format="{:.7g}".format)


def _forecast_picture(history: pd.Series, forecast: pd.DataFrame, name: Hashable) -> str:
    recent = history.iloc[-max(150, 4 * len(forecast)) :].rename("value")
    alt = f"The history of {name}, followed by its forecast."
    return _picture(lambda ax: fan_chart(recent, forecast, ax), alt)


def _explanation(model: Any, history: pd.Series, h: int, name: Hashable) -> list[str]:
    """The strongest rules of a pooled or pretrained model, or of such a member of a blend."""
    members = getattr(model, "members_", {}) if hasattr(model, "summary_") else {"": model}
    ruled = [(key, one) for key, one in members.items() if isinstance(one, RuleForecaster)]
    if not ruled:
        return []
    key, member = ruled[0]
    with muted():  # what was repaired has been said once
        rules = member.explain(h)

    end = rules["ds"].iloc[-1]
    sentences = [
        f"{row.words}, then it will be {row.forecast:.4g} at {label(end)} "
        f"(rule {row.rule}, which fired at {row.strength:.0%})."
        for row in rules[rules["ds"] == end].head(STRONGEST).itertuples()
    ]
    scale = f"log(y + {shift:.4g})" if (shift := rules["shift"][0]) else "log(y)"
    how = (
        f"Each rule makes a forecast of its own. Their mean, on the scale {scale} and "
        f"weighted by how strongly each fired, is the forecast{key and f' of {key}'}."
    )
    if key:
        how += " That is one member of the blend above." * (len(members) > 1)
        how += " It forecasts what the drivers leave unexplained." * bool(model.drivers_)
    recent = (member.y_ if key else history).iloc[-max(24, 2 * h) :].rename("value")
    alt = f"The history of {name}, followed by a line for each of the strongest rules."
    return [
        _tag("h3", "The forecast, rule by rule"),
        _tag("p", how),
        _picture(lambda ax: rule_chart(recent, rules, ax, STRONGEST), alt),
        "<ul>",
        *(_tag("li", sentence) for sentence in sentences),
        "</ul>",
    ]


def _residuals(model: Any, last: int, name: Hashable) -> list[str]:
    """The latest one-step errors on the training data, drawn and summed up."""
    fitted = attempt(model.predict_in_sample, last)
    if isinstance(fitted, Exception):
        return [_tag("p", f"There are no residuals: {fitted}")]
    fitted = fitted.dropna()
    if len(fitted) < 2:
        return [_tag("p", "The history is too short to give residuals.")]
    errors = (fitted["y"] - fitted["forecast"]).to_numpy()

    def draw(ax: Axes) -> None:
        ax.axhline(0, color="black", lw=1)
        ax.plot(fitted["ds"], errors, ".-", color=COLORS[1], lw=0.8)
        ax.set(xlabel="time", ylabel="residual")

    return [
        _tag("h3", "Residuals"),
        _picture(draw, f"The residuals of {name} over time, around a line at zero.", 2.2),
        _tag(
            "p",
            f"The latest {len(errors)} values, each less its forecast from the step before. The "
            f"mean is {errors.mean():.3g}, the mean size {abs(errors).mean():.3g}, and the "
            f"correlation of each with the next {autocorrelations(errors, 1)[1]:.2f}. A run on "
            "one side of zero, or a wave, is a pattern that the method misses. A method that was "
            "fitted to these values will make larger errors on new ones.",
        ),
    ]


def _picture(draw: Callable[[Axes], object], alt: str, height: float = 3.4) -> str:
    png = io.BytesIO()
    with rc_context({**STYLE, "text.parse_math": False}):
        figure = Figure(figsize=(7.5, height))
        draw(figure.subplots())
        figure.savefig(png, format="png", dpi=150, metadata={"Software": None})
    data = base64.b64encode(png.getvalue()).decode()
    return f'<img alt="{escape(alt)}" src="data:image/png;base64,{data}">'


def _rules(model: Any, name: str = "the method") -> Iterator[tuple[str, list[str]]]:
    """The rules of every part, however deeply wrapped, that can state some."""
    if hasattr(model, "rules") and callable(model.rules):
        yield name, model.rules()
        return
    for key, member in getattr(model, "members_", {}).items() if hasattr(model, "summary_") else ():
        yield from _rules(member, key)
    for part in ("forecaster_", "regressor_", "relation_", "system_"):
        if hasattr(model, part):
            yield from _rules(getattr(model, part), name)


def _about(rules: list[str]) -> str:
    if "dy(t" in rules[0]:
        return "dy(t) is the change since the period before, with any season removed."
    return "A1 is the lowest set of changes." if rules[0].startswith("After") else ""
