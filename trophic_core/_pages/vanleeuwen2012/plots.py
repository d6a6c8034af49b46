import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from trophic_core.companion import style
from trophic_core.papers.vanleeuwen2012._plots import COLOURS, X_LABELS, Y_LABELS, diagram_figure
from trophic_core.papers.vanleeuwen2012._plots import diagram_method as method
from trophic_core.papers.vanleeuwen2012._study import cod_cohorts
from trophic_core.size_structure import Parameters, State

__all__ = [
    "COLOURS",
    "SHADING",
    "X_LABELS",
    "Y_LABELS",
    "diagram_figure",
    "growth_curves",
    "invasions",
    "method",
    "power_of_ten",
]

SHADING = "Baseline cod cannot live in the grey region."


def growth_curves(panel: Axes, cohorts: pd.DataFrame, marked_length: float) -> None:
    for _, cohort in cohorts.groupby("born"):
        panel.plot(cohort["time"], cohort["length"], color=COLOURS["cod"], linewidth=0.8)
    panel.axhline(marked_length, color=style.BLACK, linestyle=":", linewidth=0.9)
    panel.set_xlabel("Time (years)")


def invasions(sea: Parameters, starts: Sequence[float], years: int) -> tuple[Figure, pd.DataFrame]:
    """Fig. 6.8: cod alone from each of two numbers of eggs, and the cohorts behind it."""
    figure, axes = style.subplots(2, 2, height=5.4, sharex=True, sharey="row")
    tables = []
    for (totals, growth), eggs in zip(axes.T, starts, strict=True):
        cohorts = cod_cohorts(sea, years, State().stocked("cod", eggs))
        tables.append(cohorts.assign(starting_eggs=eggs))
        adult = cohorts["length"] >= sea.cod.maturation_length
        stages = (("Juveniles", ~adult, style.BLACK), ("Adults", adult, style.GREY))
        for stage, members, colour in stages:
            density = (cohorts["number"] * members).groupby(cohorts["time"]).sum()
            totals.plot(density.where(density > 0), color=colour, linewidth=1.1, label=stage)
        growth_curves(growth, cohorts, sea.cod.harvest_start)
    axes[0, 0].set(ylabel=Y_LABELS["density"], yscale="log")
    axes[0, 0].set_ylim(1e-6 * min(starts), 100 * max(starts))
    axes[1, 0].set_ylabel(Y_LABELS["length"])
    titles = [f"From {np.format_float_positional(eggs, trim='-')} eggs m⁻³" for eggs in starts]
    style.label_panels(axes.T, [title for title in titles for _ in range(2)])
    style.legend_above(figure, axes[0, 0])
    return figure, pd.concat(tables)


def power_of_ten(value: float) -> str:
    return f"$10^{{{math.log10(value):g}}}$"
