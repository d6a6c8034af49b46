"""The names that released notebooks use. New ones use `trophic_core.papers.munch2005`."""

from trophic_core.papers.munch2005._measures import (
    FIGURE_2_NUMBERS,
    bottom_up_time_share,
    elasticity,
    first_bottom_up,
    lifetime,
)

__all__ = ["FIGURE_2_NUMBERS", "bottom_up_time_share", "elasticity", "first_bottom_up", "lifetime"]
