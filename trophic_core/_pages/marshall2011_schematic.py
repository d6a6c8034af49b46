"""The drawing of Fig. 2 for released notebooks. The current notebook draws its own."""

import math
from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import FancyArrow, Rectangle

from trophic_core.companion import style
from trophic_core.energetics import SteadyState

_LARGEST_SIDE = 0.42
_WIDEST_ARROW = 0.13
_PREY_X, _PREY_TOP, _PREDATOR_BASE = (-0.27, 0.27), -0.2, 0.2


def flows(steady: SteadyState, consumption: tuple[float, float]) -> dict[str, float]:
    """The predator's intake of each prey, and the recruits that balance its deaths."""
    deaths = steady.rates.mortality * steady.biomass[2]
    recruits = max(0.0, deaths - steady.rates.efficiency * sum(consumption))
    return {"consumption_1": consumption[0], "consumption_2": consumption[1], "recruits": recruits}


def draw_web(
    axes: Axes, web: dict[str, Any], most_biomass: float, most_flow: float, show_recruits: bool
) -> None:
    """Boxes with areas in proportion to biomass, and arrows with widths in proportion to flow."""

    def side(name: str) -> float:
        return _LARGEST_SIDE * math.sqrt(web[name] / most_biomass)

    def arrow(start: tuple[float, float], end: tuple[float, float], name: str) -> None:
        width = _WIDEST_ARROW * web[name] / most_flow
        shape = {"width": width, "head_width": width + 0.06, "head_length": 0.08, "linewidth": 0.4}
        step = end[0] - start[0], end[1] - start[1]
        axes.add_patch(
            FancyArrow(*start, *step, length_includes_head=True, color=style.GREY, **shape)
        )

    def box(x: float, base: float, size: float, colour: str, line: str = "-") -> None:
        corner = (x - size / 2, base)
        axes.add_patch(Rectangle(corner, size, size, fc=(colour, 0.25), ec=colour, ls=line))

    for prey, x in enumerate(_PREY_X, start=1):
        size = side(f"prey_{prey}")
        box(x, _PREY_TOP - size, size, style.GREEN)
        fits = size > 0.2
        y = _PREY_TOP - (size / 2 if fits else size + 0.09)
        axes.text(x, y, f"$B_{prey}$", ha="center", va="center")
        arrow((x, _PREY_TOP + 0.04), (x / 3, _PREDATOR_BASE - 0.04), f"consumption_{prey}")
    size = side("predator")
    middle = _PREDATOR_BASE + size / 2
    box(0, _PREDATOR_BASE, size, style.RED)
    axes.text(0, middle, "$P$", ha="center", va="center")
    if show_recruits:
        box(-0.6, middle - 0.1, 0.2, style.BLUE, "--")
        axes.text(-0.6, middle, "$R$", ha="center", va="center")
        arrow((-0.48, middle), (-size / 2 - 0.02, middle), "recruits")
    axes.set(xlim=(-0.74, 0.74), ylim=(-0.66, 0.66), aspect="equal")
    axes.set_axis_off()
