"""Kept for notebooks downloaded from the first release."""

from trophic_core.papers.buchheister2015 import EQUATIONS, VARIABLES

__all__ = ["EQUATIONS", "VARIABLES"]
