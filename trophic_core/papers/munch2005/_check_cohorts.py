"""Tests of what the paper says of recruitment curves and time courses (eqs. 2 to 4, Fig. 1)."""

import functools
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from trophic_core import recruitment
from trophic_core._validation import checked
from trophic_core.companion.page import Finding
from trophic_core.papers.munch2005._measures import FIGURE_2_NUMBERS
from trophic_core.recruitment import Cohort

_VARIED = ("top_down_rate", "bottom_up_rate", "growth_rate", "stunting", "asymptotic_length")
_LEVEL = 0.1  # A curve has levelled off if doubling the offspring adds less than this share.
_STEPS = 60


def check_cohorts(
    cohort: Cohort, duration: float, largest: float, spread: float = 10.0
) -> dict[str, Finding]:
    """The claims on recruits at the age `duration`, from up to `largest` offspring.

    Those that are made for many parameters are tried with each of five rates divided by
    `spread`, kept, and multiplied by it.
    """
    cohort = checked("cohort", cohort, Cohort)
    far, further = recruitment.recruits(cohort, [1e11, 1e12], duration)
    half, whole = recruitment.recruits(cohort, [largest / 2, largest], duration)

    starts = largest * np.array([0, 1e-3, 0.03, 0.5, 1])
    curves = np.array([recruitment.recruits(t, starts, duration) for t in _trials(cohort, spread)])
    slopes = np.diff(curves) / np.diff(starts)
    concave = (slopes > 0).all(axis=1) & (np.diff(slopes) < 1e-6 * slopes[:, 1:]).all(axis=1)
    levelled = curves[:, -1] < (1 + _LEVEL) * curves[:, -2]
    found = {
        "asymptote": Finding(
            np.isclose(far, further, rtol=1e-3, atol=0), f"the ceiling is {further:.3g} recruits"
        ),
        "figure_levels_off": Finding(
            whole < (1 + _LEVEL) * half, f"the last doubling adds {whole / half - 1:.1%}"
        ),
        "decelerating": Finding(concave.all(), f"in {concave.sum()} of {concave.size} sets"),
        "levels_off": Finding(
            levelled.mean() > 0.5, f"in {levelled.sum()} of {levelled.size} sets"
        ),
    }
    shapes = closest_shapes(cohort, duration, spread).drop_duplicates(["measure", "shape"])
    for measure, rows in shapes.groupby("measure"):
        counts = ", ".join(
            f"{n} {s.lower()}" for n, s in zip(rows["sets"], rows["shape"], strict=True)
        )
        found[f"{measure}_shapes"] = Finding(rows["sets"].all(), f"of {len(curves)} sets: {counts}")
    return found | _fixed_length(cohort.replace(growth_rate=0, initial_length=10), duration)


def _fixed_length(fixed: Cohort, duration: float) -> dict[str, Finding]:
    stocks = np.geomspace(10, 1e12, 12)
    exact = recruitment.beverton_holt(fixed, duration)
    integrated = recruitment.recruits(fixed, stocks, duration)
    gap = np.abs(integrated / exact.recruits(stocks) - 1).max()

    def responses(number: float, age: float) -> NDArray[np.float64]:
        """The factors by which recruits change when each kind of mortality is doubled."""
        doubled = [fixed.replace({name: 2 * getattr(fixed, name)}) for name in _VARIED[:2]]
        after = np.array([recruitment.recruits(case, number, age) for case in doubled])
        return after / recruitment.recruits(fixed, number, age)

    rare, crowded = responses(1e-3, duration), responses(1e12, duration)
    early, late = (np.divide(*np.log(pair)) for pair in (responses(1e12, duration / 10), crowded))
    doubling = "doubling μ_T multiplies it by {:.3f}, and doubling μ_B by {:.3f}"
    return {
        "closed_form": Finding(gap < 1e-6, f"integration agrees to {max(gap, 1e-6):.4%}"),
        "low_stock": Finding(rare[0] < 0.99 and abs(rare[1] - 1) < 1e-5, doubling.format(*rare)),
        "ceiling_both": Finding(
            crowded.max() < 0.99 and np.isclose(integrated[-1], exact.maximum, atol=0),
            doubling.format(*crowded),
        ),
        "ceiling_time": Finding(
            abs(early - late) > 0.1 * max(early, late),
            f"μ_T matters {early:.2f} times as much as μ_B at time {duration / 10:g}, "
            f"and {late:.2f} times at {duration:g}",
        ),
    }


@functools.lru_cache(maxsize=16)
def _trials(cohort: Cohort, spread: float) -> list[Cohort]:
    spread = checked("spread", spread, float, "[1, 100]")
    return [
        cohort.replace({n: f * getattr(cohort, n) for n, f in zip(_VARIED, factors, strict=True)})
        for factors in product((1 / spread, 1, spread), repeat=len(_VARIED))
    ]


def closest_shapes(cohort: Cohort, duration: float, spread: float = 10.0) -> pd.DataFrame:
    """The best example of each shape of time course that the paper names, among 243 cohorts.

    A row gives the `measure` ("survival" or "growth"), the `shape`, a `time`, the `value` as a
    share of the first number or the last length, the example's parameters, and how many of the
    `sets` have that shape. `spread` is as in `check_cohorts`.
    """
    trials = _trials(checked("cohort", cohort, Cohort), spread)
    runs = [recruitment.simulate(t, FIGURE_2_NUMBERS[0], duration, _STEPS + 1) for t in trials]
    alive = np.array([run.number / run.number[0] for run in runs])
    hazard = np.array([run.top_down_hazard + run.bottom_up_hazard for run in runs])
    size = np.array([run.length for run in runs])
    tenth, fifth, third = (_STEPS // parts for parts in (10, 5, 3))
    plunge = (alive[:, :-fifth] - alive[:, fifth:]).max(axis=1)
    growth = np.maximum(np.ptp(size, axis=1), 1e-300)
    # Each score is positive for a curve that passes the test of that shape.
    scores = {
        ("survival", "Linear"): np.where(alive[:, -1] < 0.5, 0.05 - _bend(alive), -1),
        ("survival", "Exponential"): np.where(alive[:, -1] < 0.1, 0.05 - _bend(hazard), -1),
        ("survival", "Step"): np.minimum(alive[:, tenth] - 0.9, plunge - 0.75),
        ("growth", "Linear"): 0.05 - _bend(size),
        ("growth", "Asymptotic"): (size[:, third] - size[:, 0]) / growth - 0.9,
    }
    frames = []
    for (measure, shape), score in scores.items():
        best = score.argmax()
        value = alive[best] if measure == "survival" else size[best] / size[best, -1]
        curve = {"measure": measure, "shape": shape, "time": runs[best].time, "value": value}
        values = {name: getattr(trials[best], name) for name in _VARIED}
        frames.append(pd.DataFrame(curve | values | {"sets": (score > 0).sum()}))
    return pd.concat(frames, ignore_index=True)


def _bend(curves: NDArray[np.float64]) -> NDArray[np.float64]:
    """Each curve's greatest distance from its chord, as a share of its total change."""
    change = curves - curves[:, :1]
    progress = np.divide(
        change, change[:, -1:], out=np.ones_like(change), where=change[:, -1:] != 0
    )
    return np.abs(progress - np.linspace(0, 1, curves.shape[1])).max(axis=1)
