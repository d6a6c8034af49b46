"""How the pages show a case's two presses: their paths, and their changes at steady state."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from trophic_core.companion import style
from trophic_core.companion.page import Page
from trophic_core.food_chain import Comparison, Transient
from trophic_core.papers.herendeen2004._cases import PRESS_YEAR, Case, level_names

FACTORS = {"bottom_up": "fbu", "top_down": "ftd"}


def listed(values: ArrayLike, digits: int = 3) -> str:
    """Numbers as text for prose or a caption, with true minus signs."""
    text = ", ".join(f"{value + 0.0:.{digits}g}" for value in np.ravel(values))
    return text.replace("1e+06", "10⁶").replace("-", "−")


def percent_gap(value: ArrayLike, base: ArrayLike) -> np.ndarray:
    with np.errstate(divide="ignore", invalid="ignore"):
        gap = 100 * np.abs(np.divide(value, base) - 1)
    return np.where(np.equal(value, base), 0.0, gap)


def changes_table(up: Comparison, down: Comparison) -> pd.DataFrame:
    """A case's rows of Table 4, from the results of its bottom-up and its top-down press.

    Each `press` and `level` has a simulated and a calculated `_change` and `_factor`. The factor is
    fbu or ftd, to suit the press, and `gap_percent` is the calculated one's distance from the
    simulated one.
    """
    parts = []
    for (press, factor), result in zip(FACTORS.items(), (up, down), strict=True):
        part = pd.DataFrame({"press": press, "level": np.arange(result.linear.change.size) + 1})
        for method, response in (("simulated", result.simulated), ("calculated", result.linear)):
            part[f"{method}_change"] = response.change
            part[f"{method}_factor"] = getattr(response, factor)
        parts.append(part)
    table = pd.concat(parts, ignore_index=True)
    gap = percent_gap(table["calculated_factor"], table["simulated_factor"])
    return table.assign(gap_percent=gap)


def show_changes(page: Page, name: str, up: Comparison, down: Comparison) -> None:
    """Show the warnings of both presses, and their changes as the page's table `name`."""
    for press, result in (("Bottom-up", up), ("Top-down", down)):
        for warning in result.warnings:
            page.warn(f"{press} press: {warning}")
    changes = changes_table(up, down).drop(columns="gap_percent")
    shown = changes.assign(press=changes["press"].str.replace("_", "-"))
    shown.columns = ["Press", "Level", "Simulated δ", "Its factor", "Calculated δ", "Its factor"]
    page.table(
        name,
        changes,
        shown=shown,
        caption="""The fractional change δ of each stock at the new steady state (0.1 is 10% more),
        as simulated and as calculated by the linear theory. A factor is a level's change divided by
        that of the neighbour from which the press arrives: fbu for the bottom-up press, and ftd for
        the top-down one. It is empty where there is nothing to divide by.""",
    )


def show_paths(
    page: Page,
    name: str,
    figure: Figure,
    case: Case,
    paths: Sequence[Transient],
    *,
    title: str,
    alt: str,
) -> None:
    """Label a figure whose two panels hold a case's two `paths`, and show it with its caption.

    `title` and `alt` describe the paper's values, so a variant gets neutral ones.
    """
    before = case.cropping[-1]
    light = f"light × {case.resource_factor:g}"
    cropping = f"cropping {before:g} → {before + case.cropping_change:g}"
    for panel in figure.axes:
        panel.set_xlabel("Time (years)")
    style.label_panels(figure.axes, [f"Bottom-up: {light}", f"Top-down: {cropping}"])
    style.legend_above(figure, figure.axes[0])
    if page.is_variant:
        title, alt = "A variant", "Each level's stock over time, after each of the two presses."
    data = pd.concat(
        path.to_frame(level_names(case.levels), start=PRESS_YEAR, before=PRESS_YEAR).assign(
            press=press
        )
        for press, path in zip(FACTORS, paths, strict=True)
    )
    page.figure(
        name,
        figure,
        data.rename(columns={"time": "year"})[["press", "level", "year", "relative_stock"]],
        caption=f"""{title}, with $c$ = ({listed(case.c)}), $q$ = ({listed(case.q)}) and
        $r$ = ({listed(case.r)}). From year {PRESS_YEAR:g}, (a) {light}, or (b) the top level's
        {cropping} cal/year. Lines are the nonlinear simulation; circles are the linear prediction
        of the new steady state.""",
        alt=alt,
    )
