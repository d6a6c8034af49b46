"""What the pages on Buchheister et al. (2015) share."""

from trophic_core.papers.buchheister2015._boxes import (
    FACTORIAL,
    METRICS,
    REBUILDING,
    age_names,
    draw_boxes,
    population_figure,
    prey_legend,
    prey_look,
    rebuilding_figure,
    warn_of_extinction,
)
from trophic_core.papers.buchheister2015._diagram import diagram
from trophic_core.papers.buchheister2015._notation import EQUATIONS, VARIABLES

__all__ = [
    "EQUATIONS",
    "FACTORIAL",
    "METRICS",
    "REBUILDING",
    "VARIABLES",
    "age_names",
    "diagram",
    "draw_boxes",
    "population_figure",
    "prey_legend",
    "prey_look",
    "rebuilding_figure",
    "warn_of_extinction",
]
