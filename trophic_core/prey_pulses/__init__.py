"""An age-structured, migrating predator whose prey sometimes boom (Buchheister et al. 2015).

Prey biomass sets consumption, consumption sets growth, and the weight of the spawners sets
recruitment. The predator does not deplete its prey. A `Stock` holds every parameter, and its
defaults are the paper's summer flounder. `fit_stock` makes one from an assessment's table.

    >>> import numpy as np
    >>> from trophic_core.prey_pulses import Scenario, Stock, equilibrium, pulse_experiment
    >>> stock = Stock()
    >>> richer, usual = equilibrium(stock, 0.3, prey_factor=1.01), equilibrium(stock, 0.3)
    >>> round(100 * (richer.spawning_biomass / usual.spawning_biomass - 1), 1)
    0.4
    >>> overfished = Scenario(fishing="H")
    >>> gains = pulse_experiment(stock, [overfished], runs=200)[overfished].spawning_biomass
    >>> stock.prey_names[np.median(gains, axis=1).argmax()]
    'forage fish'
"""

from trophic_core.prey_pulses._assessed import AssessedStock
from trophic_core.prey_pulses._equilibrium import (
    Equilibrium,
    ReferencePoints,
    anchored,
    equilibrium,
    reference_points,
    target_biomass,
)
from trophic_core.prey_pulses._experiment import Responses, pulse_experiment
from trophic_core.prey_pulses._fitting import fit_stock
from trophic_core.prey_pulses._histories import CohortGrowth, History, cohort_growth, simulate
from trophic_core.prey_pulses._scenarios import SCENARIOS, Scenario
from trophic_core.prey_pulses._sensitivity import Shift, vary_all, vary_each
from trophic_core.prey_pulses._stock import Stock

__all__ = [
    "SCENARIOS",
    "AssessedStock",
    "CohortGrowth",
    "Equilibrium",
    "History",
    "ReferencePoints",
    "Responses",
    "Scenario",
    "Shift",
    "Stock",
    "anchored",
    "cohort_growth",
    "equilibrium",
    "fit_stock",
    "pulse_experiment",
    "reference_points",
    "simulate",
    "target_biomass",
    "vary_all",
    "vary_each",
]
