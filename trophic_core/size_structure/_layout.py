"""How parameters and cohorts lie in memory for the kernels."""

import dataclasses
import functools
from collections import namedtuple
from typing import Any

import numpy as np

from trophic_core.size_structure._parameters import Cod, Numerics, Parameters, Physiology, Sprat

SPRAT, COD = 0, 1
SPRAT_PLANKTON, COD_PLANKTON, BENTHOS = 0, 1, 2
LANES = 8  # Loops run over whole vectors of cohorts. Spare lanes hold no fish, and never hatch.
MOST_COHORTS = 200
NEVER_HATCHES = -1e9

STATE_COLUMNS = ("years", "number", "irreversible", "reversible", "gonads", "laid")
_WORK_COLUMNS = (
    "spawner",
    # Rates of change, kept from one step to the next.
    *("growth", "storage", "mortality"),
    # Values at the middle of a step.
    *("mid_number", "mid_weight", "mid_irreversible", "condition", "length", "inverse_length"),
    *("activity", "handling", "maintenance", "other_mortality", "predation", "edible_biomass"),
    *("plankton_attack", "benthos_attack", "fish_attack", "fish_encounter", "hunger"),
    # Each cohort's term of a sum.
    *("volume", "volume_slope", "area", "area_slope", "survivors", "unrest"),
)

# One record for each species, oldest cohort first. The columns sit at fixed offsets, so the
# compiler can see that they do not overlap, which it needs to vectorise.
COHORTS = np.dtype(
    [(name, "f8", MOST_COHORTS) for name in STATE_COLUMNS + _WORK_COLUMNS]
    + [
        ("count", "i8"),
        ("stocked_eggs", "f8"),
        ("impact", "f8"),  # 1, or 0 for an invader too rare to change its environment.
        ("pace", "f8"),  # How fast the cohorts are changing, per day.
    ]
    + [("padding", "f8", 4)]
)

# What a season leaves behind: means over its days, and lengths at its end.
SEASON_FIELDS = (
    *("sprat_density", "sprat_biomass", "cod_density", "cod_biomass"),
    *("cod_benthivore_biomass", "cod_piscivore_biomass"),
    *("sprat_plankton", "cod_plankton", "benthos"),
    *("sprat_eggs", "cod_eggs", "cod_longest", "cod_oldest"),
)
SEASON = np.dtype([(name, "f8") for name in SEASON_FIELDS])
# One cohort at one moment of a trajectory.
SAMPLE = np.dtype(
    [("species", "i8"), ("born", "i8")]
    + [(name, "f8") for name in ("time", "number", "length", "weight")]
)
SEA = np.dtype([("day", "f8"), ("resources", "f8", 3), ("mean_resources", "f8", 3)])


def _names(*groups: type) -> list[str]:
    return [field.name for group in groups for field in dataclasses.fields(group)]


_SETTING = ("productivity", "benthos_productivity", "turnover", "depth", "season", "ripening_day")
SpratTraits = namedtuple("SpratTraits", _names(Sprat, Physiology))  # type: ignore[misc]
CodTraits = namedtuple("CodTraits", _names(Cod, Physiology))  # type: ignore[misc]
Setting = namedtuple("Setting", [*_SETTING, *_names(Numerics), "benthos_depth"])  # type: ignore[misc]


@functools.lru_cache(maxsize=64)
def traits(parameters: Parameters) -> tuple[Any, Any, Any]:
    """The setting, the sprat and the cod as tuples of floats, which kernels can take."""

    def floats(*groups: Any) -> list[float]:
        return [float(value) for group in groups for value in vars(group).values()]

    # Under TD, grazing takes nothing from the benthos.
    benthos_depth = parameters.depth if parameters.scenario == "no-TD" else 0.0
    setting = [getattr(parameters, name) for name in _SETTING] + floats(parameters.numerics)
    return (
        Setting._make([*setting, benthos_depth]),
        SpratTraits(*floats(parameters.sprat, parameters.physiology)),
        CodTraits(*floats(parameters.cod, parameters.physiology)),
    )


def aligned_cohorts() -> np.ndarray:
    """Two empty `COHORTS` records that start on a cache line, as vector loads prefer."""
    raw = np.zeros(2 * COHORTS.itemsize + 64, np.uint8)
    start = -raw.ctypes.data % 64
    return raw[start : start + 2 * COHORTS.itemsize].view(COHORTS)
