"""Shared by the pages on Munch et al. (2005)."""

from trophic_core.papers.munch2005._measures import FittedCohort

__all__ = ["FittedCohort"]
