from trophic_core.papers.vanleeuwen2012._study import (
    EGG_LOSS,
    HARVEST,
    RESOLUTIONS,
    SCENARIOS,
    Study,
    lone_cod_sea,
    upper_invasion_boundary,
)
from trophic_core.papers.vanleeuwen2012._study import diagram_table as table
from trophic_core.size_structure import Trajectory

__all__ = [
    "EGG_LOSS",
    "HARVEST",
    "RESOLUTIONS",
    "SCENARIOS",
    "Study",
    "cohort_table",
    "lone_cod_sea",
    "table",
    "upper_invasion_boundary",
]

cohort_table = Trajectory.to_frame
