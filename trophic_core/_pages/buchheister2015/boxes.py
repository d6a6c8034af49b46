"""Kept for notebooks downloaded from the first release."""

from trophic_core.papers.buchheister2015 import (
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

__all__ = [
    "FACTORIAL",
    "METRICS",
    "REBUILDING",
    "age_names",
    "draw_boxes",
    "population_figure",
    "prey_legend",
    "prey_look",
    "rebuilding_figure",
    "warn_of_extinction",
]
