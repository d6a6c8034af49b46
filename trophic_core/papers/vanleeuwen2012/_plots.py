"""Bifurcation diagrams in the chapter's conventions.

Cod have closed symbols and sprat open ones. Beside a treatment, the baseline has triangles.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from trophic_core.companion import style
from trophic_core.papers.vanleeuwen2012._study import (
    EGG_LOSS,
    HARVEST,
    POOREST,
    PRODUCTIVITY,
    RICHEST,
    SCENARIOS,
    Diagram,
    Study,
)

COLOURS = {"cod": style.RED, "sprat": style.BLUE}
_BASELINE_COLOURS = {"cod": style.ORANGE, "sprat": style.SKY}
Y_LABELS = {"density": "Density (m⁻³)", "biomass": "Biomass (g m⁻³)", "length": "Cod length (cm)"}
X_LABELS = {
    PRODUCTIVITY: "Productivity (g m⁻³ d⁻¹)",
    EGG_LOSS: r"Cod eggs lost, $\mu_E$ (%)",
    HARVEST: r"Extra mortality of large cod, $\mu_P/\mu_0$",
}
_MOST_MARKERS = 36


def diagram_figure(
    diagrams: Sequence[Diagram], rows: Sequence[str], ranges: Sequence[str] = ()
) -> tuple[Figure, Any]:
    """A figure and its axes, with a column for each scenario, and the given `rows`.

    A row is `"density"`, `"biomass"` or `"length"`. The rows named in `ranges` also show the
    minimum and maximum, except of a baseline that is only there for comparison.
    """
    figure, axes = style.subplots(
        len(rows), 2, height=1.1 + 2.3 * len(rows), sharex=True, squeeze=False
    )
    compared = len(diagrams) > len(SCENARIOS)
    for column, scenario in zip(axes.T, SCENARIOS, strict=True):
        own = [diagram for diagram in diagrams if diagram.scenario == scenario]
        for panel, row in zip(column, rows, strict=True):
            for diagram in own:
                faint = compared and diagram is own[0]
                suffix = f", {diagram.treatment}" if compared else ""
                if row == "length":
                    _lengths(panel, diagram, faint, suffix)
                else:
                    _abundance(panel, diagram, row, faint, suffix, row in ranges and not faint)
            _frame(panel, own[0], row)
        column[-1].set_xlabel(X_LABELS[own[0].name])
    if "length" in rows:  # On one scale, so that the scenarios' gains can be compared.
        free, controlled = axes[rows.index("length")]
        limits = (*free.get_ylim(), *controlled.get_ylim())
        for panel in (free, controlled):
            panel.set_ylim(min(limits), max(limits))
    style.label_panels(axes.T, [scenario for scenario in SCENARIOS for _ in rows])
    legend(figure, axes[:, 0], bool(ranges))
    return figure, axes


def legend(figure: Figure, panels: Sequence[Axes], ranges: bool = False) -> None:
    entries: dict[str, Any] = {}
    for panel in panels:
        handles, labels = panel.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    if ranges:
        entries["Minimum and maximum"] = Line2D([], [], color=style.GREY, linewidth=0.7)
    columns = math.ceil(len(entries) / 2) if len(entries) > 3 else len(entries)
    figure.legend(
        entries.values(), entries, loc="outside upper center", ncols=min(columns, 3), fontsize=8.5
    )


def _abundance(
    panel: Axes, diagram: Diagram, measure: str, faint: bool, suffix: str, ranges: bool
) -> None:
    for species in ("cod", "sprat"):
        colour = (_BASELINE_COLOURS if faint else COLOURS)[species]
        face = colour if species == "cod" else "white"
        quantity, label = f"{species}_{measure}", species.capitalize() + suffix
        _means(panel, diagram, "mean", quantity, "^" if faint else "o", colour, face, label)
        for branch in (diagram.up, diagram.down) if ranges else ():
            for statistic in (branch.minimum, branch.maximum):
                panel.plot(branch.values, statistic[quantity], color=colour, lw=0.6, alpha=0.6)


def _lengths(panel: Axes, diagram: Diagram, faint: bool, suffix: str) -> None:
    colour = _BASELINE_COLOURS["cod"] if faint else COLOURS["cod"]
    grey = "#BBBBBB" if faint else "#555555"
    marker = "^" if faint else "o"
    _means(panel, diagram, "mean", "cod_oldest", "v", grey, grey, f"Oldest cod{suffix}")
    _means(panel, diagram, "maximum", "cod_longest", marker, colour, colour, f"Longest cod{suffix}")


def _means(
    panel: Axes,
    diagram: Diagram,
    statistic: str,
    quantity: str,
    marker: str,
    colour: str,
    face: str,
    label: str,
) -> None:
    """A solid line with some symbols for the rising sweep, and a dashed one for the falling."""
    up, down = (getattr(branch, statistic)[quantity] for branch in (diagram.up, diagram.down))
    panel.plot(diagram.down.values, down, color=colour, linewidth=1.1, linestyle="--", zorder=3)
    panel.plot(
        diagram.up.values,
        up,
        color=colour,
        linewidth=0.9,
        marker=marker,
        markevery=math.ceil(len(up) / _MOST_MARKERS),
        markersize=4,
        markerfacecolor=face,
        markeredgewidth=0.8,
        label=label,
        zorder=3,
    )


def _frame(panel: Axes, baseline: Diagram, row: str) -> None:
    panel.set_ylabel(Y_LABELS[row])
    if row != "length":
        panel.set_yscale("log", nonpositive="mask")
        # A species on the brink would otherwise squeeze everything else into a strip.
        values = np.concatenate([np.asarray(line.get_ydata()) for line in panel.lines])
        if len(values := values[values > 0]):
            panel.set_ylim(np.percentile(values, 2) / 2.5, 1.6 * values.max())
    if baseline.name == PRODUCTIVITY:
        panel.set(xscale="log", xlim=(POOREST, RICHEST))
        if np.isfinite(boundary := baseline.lowest("cod")):
            panel.axvspan(POOREST, boundary, color="#EEEEEE", zorder=0)
    elif baseline.name == EGG_LOSS:
        panel.set_xscale("function", functions=(_log_survival, lambda x: -np.expm1(-x)))
        panel.set_xlim(0, 0.99)
        ticks = (0, 50, 80, 90, 95, 98, 99)
        panel.set_xticks([tick / 100 for tick in ticks], list(map(str, ticks)))


def _log_survival(loss: np.ndarray) -> np.ndarray:
    return -np.log1p(-np.minimum(loss, 0.9999))


def diagram_method(study: Study) -> str:
    """How a study's diagrams were made, as the end of a caption."""
    benthos = study.parameters.benthos_productivity
    return (
        f"Benthos productivity is {benthos:g} g m⁻² d⁻¹. {study.resolution}. "
        "Symbols follow the rising sweep, and dashes the falling one."
    )
