"""The names that released notebooks use. New ones use `trophic_core.papers.marshall2011`."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.axes import Axes

from trophic_core.energetics import Sweep
from trophic_core.papers import marshall2011 as _paper
from trophic_core.papers.marshall2011._curves import (
    falls,
    fastest_return,
    rises,
    sign_changes,
    span,
    trend,
)
from trophic_core.papers.marshall2011._panels import (
    Scenario,
    Scenarios,
    axis,
    diet_panels,
    feeding_panels,
    gaps,
    prey_caption,
)

__all__ = [
    "Scenarios",
    "axis",
    "diet_panels",
    "falls",
    "fastest_return",
    "feeding_panels",
    "gaps",
    "prey_caption",
    "rises",
    "sign_changes",
    "span",
    "trend",
]

FEEDING = "Per-capita consumption, $p_c$"
DIET = "Share of prey 1 in the diet, $p_D$"
RECRUITS = "Share of the predator's new biomass that comes from recruits, $p_r$"
RATE = "Rate (per unit time)"


def response(scenario: Scenario) -> str:
    return "Type I" if scenario.max_consumption is None else "Type II"


def plot_stability(axes: Axes, sweep: Sweep, label: str) -> None:
    sweep.plot(axes, legend=False).set(xlabel=label, ylabel="")


def table(sweeps: Mapping[str, Sweep], name: str) -> pd.DataFrame:
    return _paper.table(sweeps).rename(columns={sweep.axis: name for sweep in sweeps.values()})
