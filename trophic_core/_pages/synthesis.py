"""What the first release's synthesis notebook imports. New code uses `papers.synthesis`.

Each function gives a model's levels, lowest first, for a multiple of its supply and of its losses.
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from trophic_core import energetics, prey_pulses, recruitment, size_structure
from trophic_core.papers.synthesis import elasticities

Levels = Callable[[float, float], Sequence[float] | NDArray[np.float64]]


def two_prey(observation: energetics.Observation) -> Levels:
    steady = energetics.infer(observation)
    return lambda supply, loss: (
        steady.shifted(
            K_1=supply * observation.K_1,
            K_2=supply * observation.K_2,
            mortality=loss * observation.mortality,
        ).biomass
    )


def cohort(initial_number: float, age: float) -> Levels:
    usual = recruitment.Cohort()

    def levels(supply: float, loss: float) -> NDArray[np.float64]:
        # More food makes a given biomass less crowded, for both survival and growth. The
        # predators are not modelled, so their loss is taken to thin them in proportion.
        changed = usual.replace(
            bottom_up_rate=usual.bottom_up_rate / supply,
            stunting=usual.stunting / supply,
            top_down_rate=usual.top_down_rate / loss,
        )
        return recruitment.recruits(changed, [initial_number], age)

    return levels


def flounder(fishing: float) -> Levels:
    stock = prey_pulses.anchored(prey_pulses.Stock())

    def levels(supply: float, loss: float) -> list[float]:
        changed = stock.replace(natural_mortality=loss * stock.natural_mortality)
        return [prey_pulses.equilibrium(changed, loss * fishing, supply).spawning_biomass]

    return levels


def cod_and_sprat(task: tuple[size_structure.Parameters, int, float]) -> NDArray[np.float64]:
    """The elasticities of plankton, sprat and cod; NaN if the two fish do not coexist."""
    sea, years, step = task
    # The extra mortality is a multiple of the background rate, here for cod of every size.
    sea = sea.replace({"cod.harvest_start": 0.01, "cod.harvest_midpoint": 0.02})
    start = size_structure.long_run(sea, years).state

    def levels(supply: float, loss: float) -> list[float]:
        changed = sea.replace({"productivity": supply * sea.productivity, "cod.harvest": loss - 1})
        run = size_structure.long_run(changed, years, start)
        names = ("sprat_plankton", "sprat_biomass", "cod_biomass")
        return [run.mean[name] if len(run.persisting) == 2 else np.nan for name in names]

    return elasticities(levels, step)
