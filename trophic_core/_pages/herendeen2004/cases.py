"""The cases under their earlier address."""

from trophic_core.papers.herendeen2004 import (
    CASE_1,
    CASE_2,
    CASE_3,
    CASE_4,
    CASES,
    Case,
    ThreeLevels,
)

__all__ = ["CASES", "CASE_1", "CASE_2", "CASE_3", "CASE_4", "Case", "ThreeLevels"]
