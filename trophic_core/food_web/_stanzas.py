"""Ecopath's multi-stanza calculation, which ties together the life stages of one population."""

import numpy as np

from trophic_core.food_web._web import Array

_OLDEST_MONTH = 6000


def stanza_shares(
    first_month: Array, mortality: Array, growth_rate: float, accumulation_rate: float = 0.0
) -> tuple[Array, Array]:
    """Each stage's share of the population's biomass, and of its consumption, at a stable age mix.

    Stages are in order of age. Weight follows von Bertalanffy's curve with K = `growth_rate`, and
    consumption goes as weight to the power 2/3. Rates are per year.
    """
    month = np.arange(first_month[0], _OLDEST_MONTH)
    stage = np.searchsorted(first_month, month, side="right") - 1
    hazard = (mortality[stage] + accumulation_rate) / 12
    survivors = np.exp(hazard - np.cumsum(hazard))
    length = 1 - np.exp(-growth_rate * month / 12)
    biomass, consumption = (
        np.bincount(stage, survivors * length**power, first_month.size) for power in (3, 2)
    )
    return biomass / biomass.sum(), consumption / consumption.sum()
