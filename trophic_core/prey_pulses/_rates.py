"""The equations that depend on age, season or region alone, worked out before a run starts.

Weights are in grams, the unit in which the consumption equations hold.
"""

from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from trophic_core.prey_pulses._stock import SEASONS, Stock

Array = NDArray[np.float64]
Movement = Literal["migration", "mixed"]

GRAMS_PER_KG = 1e3
GRAMS_PER_KMT = 1e9
DAYS_PER_SEASON = 91


class Rates(NamedTuple):
    """What the kernel needs to know of a stock."""

    # numba knows a tuple's length when it compiles, so loops over these two unroll.
    regions: tuple[int, ...]
    prey: tuple[int, ...]
    destination: Array  # [season, region left, region entered], counting the fish that stay
    maturity: Array  # [age]
    recruit_share: Array  # [region]
    recruits_per_gram: float
    threshold_biomass: float
    compensation: float
    recruit_weight: float
    max_efficiency: float
    efficiency_rate: float
    efficiency_midpoint: float
    growth_factor: Array  # [season, age, region]: the effect of temperature, and any of age
    attack_rate: Array  # [season, age, prey]
    consumption_scale: float
    consumption_exponent: float
    appetite_is_fixed: bool
    previous_reference_weight: Array  # [season, age]


class Mortality(NamedTuple):
    """Seasonal shares, as [year, age]."""

    survival: Array
    catch_share: Array


def rates(stock: Stock, movement: Movement = "migration") -> Rates:
    """The tables of a stock. Appetite follows current weight until it has reference weights."""
    moves = np.array(stock.movement)
    stays = np.maximum(1 - moves.sum(axis=2, keepdims=True), 0)
    destination, recruit_share = (
        moves + stays * np.eye(stock.regions),
        np.array(stock.recruit_share),
    )
    if movement == "mixed":
        destination[:] = recruit_share[:] = 1 / stock.regions
    weights = np.array(stock.reference_weights or np.ones((stock.ages, SEASONS))) * GRAMS_PER_KG
    # The season before winter is the autumn of the age below.
    previous_weights = np.roll(weights.ravel(), 1).reshape(weights.shape)
    factors = stock._age_factors()
    return Rates(
        regions=tuple(range(stock.regions)),
        prey=tuple(range(stock.prey)),
        destination=destination,
        maturity=spawning_share(stock),
        recruit_share=recruit_share,
        recruits_per_gram=stock.max_recruits_per_biomass * 1e6 / GRAMS_PER_KMT,
        threshold_biomass=stock.threshold_biomass * GRAMS_PER_KMT,
        compensation=stock.compensation,
        recruit_weight=stock.recruit_weight * GRAMS_PER_KG,
        max_efficiency=stock.max_efficiency,
        efficiency_rate=stock.efficiency_rate,
        efficiency_midpoint=stock.efficiency_midpoint,
        growth_factor=temperature_effect(stock)[:, None] * _by_season(stock, factors.efficiency),
        attack_rate=attack_rate(stock) * _by_season(stock, factors.attack),
        consumption_scale=DAYS_PER_SEASON * stock.consumption_scale,
        consumption_exponent=stock.consumption_exponent,
        appetite_is_fixed=stock.appetite_weight == "reference" and bool(stock.reference_weights),
        previous_reference_weight=previous_weights.T.copy(),
    )


def _by_season(stock: Stock, factor: ArrayLike) -> Array:
    """A factor by age and season, as [season, age, 1]."""
    table = np.empty((SEASONS, stock.ages, 1))
    table.T[0] = factor
    return table


def spawning_share(stock: Stock) -> Array:
    """How much of each age's autumn biomass counts as spawning biomass."""
    return np.multiply(stock.maturity, stock._age_factors().spawning)


def natural_mortality(stock: Stock) -> Array:
    """The natural mortality of each age."""
    return np.full(stock.ages, stock.natural_mortality) * stock._age_factors().mortality


def temperature_effect(stock: Stock) -> Array:
    """The share of consumption that temperature allows, as [season, region]."""
    span = stock.max_temperature - stock.optimal_temperature
    temperature = np.array(stock.temperature).T.copy()
    v = np.maximum(stock.max_temperature - temperature, 0) / span  # T2.17
    y = np.log(stock.temperature_rate) * (span + 2)  # T2.19
    z = np.log(stock.temperature_rate) * span  # T2.20
    x = z**2 * (1 + np.sqrt(1 + 40 / y)) ** 2 / 400  # T2.18
    return (v * np.exp(1 - v)) ** x  # T2.16


def attack_rate(stock: Stock) -> Array:
    """Attack rates, as [season, age, prey]."""
    age = np.arange(stock.ages) + np.arange(SEASONS)[:, None] / SEASONS
    curves = []
    for scale, slope, turns in zip(
        stock.attack_scale, stock.attack_slope, stock.attack_inflection, strict=True
    ):
        curve = scale * _logistic(slope * (age - turns[0]))  # T2.23
        if len(turns) == 2:
            curve *= 1 - _logistic(slope * (age - turns[1]))  # T2.24
        curves.append(curve)
    return np.stack(curves, axis=-1)


def _logistic(x: Array) -> Array:
    return 1 / (1 + np.exp(-x))


def mortality(stock: Stock, fishing_by_year: Array) -> Mortality:
    """Survival and catch under a full fishing mortality for each year."""
    fishing = np.outer(fishing_by_year, stock.selectivity)  # T2.10
    total = natural_mortality(stock) + fishing
    survival = np.exp(-total / SEASONS)  # T2.9
    catch_share = fishing / total * (1 - survival)  # T2.11
    # The kernel applies the share to the survivors, who are fewer than the fish at the start.
    return Mortality(survival, catch_share / (survival if stock.catch_numbers == "start" else 1))


def mean_prey_biomass(stock: Stock) -> Array:
    """The biomass of each prey without chance or pulses, as [prey, 1] to broadcast over runs."""
    return stock.prey_biomass * np.array(stock.relative_prey_biomass)[:, None]
