"""Shared by the pages on Marshall and Essington (2011)."""

from trophic_core.papers.marshall2011._panels import Scenarios, table, validate_production

__all__ = ["Scenarios", "table", "validate_production"]
