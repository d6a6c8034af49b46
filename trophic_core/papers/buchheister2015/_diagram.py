"""Fig. 1, drawn for any numbers of regions and prey."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyBboxPatch

from trophic_core.companion import style
from trophic_core.papers.buchheister2015._boxes import age_names, prey_look
from trophic_core.prey_pulses import Stock

_KEY = (
    "C consumption     G growth     R recruitment     I net immigration\n"
    "F fishing mortality     M natural mortality"
)
_ROW = 3.0  # The height of a region.


def diagram(stock: Stock) -> Figure:
    """One band for each region, with the spawning stock that they share on the right."""
    figure, axes = style.subplots(height=0.6 + 2.1 * stock.regions)
    bottom = -_ROW * (stock.regions - 1) - 1.3
    axes.set(xlim=(0, 12), ylim=(bottom - 0.9, 1.4))
    axes.set_axis_off()
    middle = (bottom + 1.3) / 2
    spawners = _box(axes, (11.0, middle), "Spawning\nbiomass", style.BLACK)
    for region, name in enumerate(stock.region_names):
        y = -_ROW * region
        axes.add_patch(
            FancyBboxPatch((0.15, y - 1.15), 9.1, 2.3, "round,pad=0.1", fc="#EEF5FA", ec="#B8CFE0")
        )
        title = f"Region {region + 1}: {style.literal(name)}" + ("" if region else " (prey pulses)")
        axes.text(0.25, y + 0.93, title, weight="bold", fontsize=9)
        _region(axes, stock, y, spawners, middle)
        if region:
            _arrow(axes, (7.3, y + 0.4), (7.3, y + _ROW - 0.4), "I", both=True)
    axes.text(6, bottom - 0.55, _KEY, ha="center", va="center", fontsize=9)
    return figure


def _region(axes: Axes, stock: Stock, y: float, spawners: Any, middle: float) -> None:
    weight = _box(axes, (4.6, y), "Weight\nat age", style.BLACK)
    fish = _box(axes, (7.3, y), f"Predators\nages 0–{age_names(stock)[-1]}", style.BLACK)
    heights = y - 0.15 + min(0.6, 1.9 / stock.prey) * ((stock.prey - 1) / 2 - np.arange(stock.prey))
    for kind, height in enumerate(heights):
        look = prey_look(stock, kind)
        prey = _box(axes, (1.2, height), f"Prey {kind + 1}", look["color"], pad=0.2)
        label = "C" if kind == stock.prey // 2 else ""
        _arrow(axes, (1.2, height), (4.6, y), label, prey, weight, colour=look["color"])
    _arrow(axes, (4.6, y), (7.3, y), "G", weight, fish)
    away = 1 if y >= middle else -1
    for x, loss in ((6.3, "F"), (8.3, "M")):
        end = axes.text(x, y + away * 0.95, loss, ha="center", va="center", weight="bold")
        _arrow(axes, (7.3, y), end.get_position(), "", fish, None, colour=style.TOP_DOWN)
    _arrow(axes, (7.3, y), (11.0, middle), "", fish, spawners, bend=-0.2 * away)
    _arrow(axes, (11.0, middle), (7.3, y), "R", spawners, fish, bend=-0.1 * away)


def _box(axes: Axes, at: tuple[float, float], text: str, colour: str, pad: float = 0.45) -> Any:
    frame = {"boxstyle": f"round,pad={pad}", "fc": "white", "ec": colour, "lw": 1.3}
    return axes.text(*at, text, ha="center", va="center", fontsize=9, bbox=frame).get_bbox_patch()


def _arrow(
    axes: Axes,
    start: tuple[float, float],
    end: tuple[float, float],
    label: str,
    leaves: Any = None,
    enters: Any = None,
    *,
    colour: str = style.BLACK,
    bend: float = 0.0,
    both: bool = False,
) -> None:
    look = {
        "arrowstyle": "<|-|>" if both else "-|>",
        "color": colour,
        "connectionstyle": f"arc3,rad={bend}",
        "patchA": leaves,
        "patchB": enters,
        "shrinkB": 2 if enters or both else 7,
    }
    axes.annotate("", end, start, arrowprops=look)
    if label:
        (x0, y0), (x1, y1) = start, end
        x, y = (x0 + x1 + bend * (y1 - y0)) / 2, (y0 + y1 - bend * (x1 - x0)) / 2
        disc = {"boxstyle": "circle,pad=0.15", "fc": "white", "ec": "none"}
        axes.text(x, y, label, ha="center", va="center", weight="bold", bbox=disc, zorder=5)
