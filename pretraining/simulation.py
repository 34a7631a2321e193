"""Simulated series, of the kinds that the corpus lacks: short, noisy, seasonal or damaged ones.

Most are a sum of parts in logarithms. The size of every part is itself drawn at random.
"""

import numpy as np
from scipy.signal import lfilter


def log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def chance(rng: np.random.Generator, probability: float) -> bool:
    return bool(rng.random() < probability)


def autoregression(rng: np.random.Generator, n: int, memory: float) -> np.ndarray:
    """With a variance of about 1. Half of them have heavy tails."""
    count = n + 50  # the first values only warm it up
    shocks = rng.standard_t(4, count) / 1.3 if chance(rng, 0.5) else rng.normal(size=count)
    return lfilter([np.sqrt(1 - memory**2)], [1, -memory], shocks)[-n:]


def season(rng: np.random.Generator, n: int, m: int) -> np.ndarray:
    """With a variance of about 1: a smooth wave, a rough one or a peak, which slowly changes."""
    harmonics = np.arange(1, m // 2 + 1)
    strengths = harmonics ** -rng.uniform(0, 2)
    angles = 2 * np.pi * harmonics[:, None] * np.arange(m) / m

    def shapes(count: int) -> np.ndarray:
        phases = rng.uniform(0, 2 * np.pi, (count, len(harmonics), 1))
        sizes = strengths[:, None] * rng.rayleigh(size=phases.shape)
        return (sizes * np.cos(angles + phases)).sum(axis=1) / np.sqrt(strengths @ strengths)

    cycles, first = n // m + 1, shapes(1)
    if chance(rng, 0.2):
        first[0, rng.integers(m)] += rng.choice([-3, 4])
    evolving = log_uniform(rng, 0.02, 0.3) * shapes(cycles).cumsum(axis=0)
    swelling = np.exp(log_uniform(rng, 0.01, 0.1) * rng.normal(size=(cycles, 1)).cumsum(axis=0))
    return ((first + evolving) * swelling).ravel()[:n]


def course(rng: np.random.Generator, n: int, m: int, noise: float) -> np.ndarray:
    """A level that wanders, on a slope that turns."""
    months = 12 / m if m <= 4 else min(12 / m, 1)  # about so many in a period
    drift = rng.normal(0.001, 0.004) * months * chance(rng, 0.8)
    turning = log_uniform(rng, 0.0003, 0.004) * months * autoregression(rng, n, 0.95)
    walk = min(noise * log_uniform(rng, 0.02, 1.0), 0.08) * chance(rng, 0.85)
    return np.cumsum(drift + turning + walk * autoregression(rng, n, 0))


def steady(rng: np.random.Generator, n: int, m: int) -> np.ndarray:
    """A series out of a textbook: a straight line or steady growth, with a little noise."""
    time, noise = np.arange(n) / n, log_uniform(rng, 0.0003, 0.1)
    wobble = noise * rng.normal(size=n)
    if m > 1 and chance(rng, 0.5):
        wobble += log_uniform(rng, 0.02, 0.2) * np.resize(season(rng, m, m), n)
    if chance(rng, 0.25):
        return np.exp(rng.normal(1, 2) * time + wobble)
    line = time if chance(rng, 0.7) else 1 - time
    return line + wobble + (log_uniform(rng, 0.03, 10) if chance(rng, 0.85) else -rng.random())


def simulate(rng: np.random.Generator, n: int, m: int) -> np.ndarray:
    if chance(rng, 0.08):
        return steady(rng, n, m)
    noise = log_uniform(rng, 0.02, 0.4)
    x = course(rng, n, m, noise) * chance(rng, 0.95)
    x += noise * autoregression(rng, n, rng.uniform(0, 0.8) * chance(rng, 0.5))
    if m > 1 and chance(rng, 0.7):
        x += min(noise * log_uniform(rng, 0.3, 8), 0.7) * season(rng, n, m)
    if chance(rng, 0.15):  # a shift of level
        x[rng.integers(n) :] += noise * rng.normal(0, 5)
    if chance(rng, 0.15):  # two outliers
        x[rng.integers(n, size=2)] += noise * rng.normal(0, 5, 2)
    x = np.clip(x - x.mean(), -6, 6)

    kinds = {"multiplying": 0.6, "adding": 0.15, "calm": 0.1, "signed": 0.08, "counts": 0.07}
    match rng.choice(list(kinds), p=list(kinds.values())):
        case "multiplying":
            return np.exp(x)
        case "adding":
            return 1 + x
        case "calm":
            return log_uniform(rng, 2, 200) + x
        case "signed":
            return x + rng.normal() * x.std()
        case _:
            return rng.poisson(log_uniform(rng, 0.3, 30) * np.exp(x)).astype(float)
