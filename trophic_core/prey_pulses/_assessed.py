"""A stock that follows an assessment's table, age by age."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from trophic_core.parameters import ParameterError, parameter
from trophic_core.prey_pulses._equilibrium import anchored, unfished_year
from trophic_core.prey_pulses._rates import GRAMS_PER_KG, Array
from trophic_core.prey_pulses._stock import SEASONS, AgeFactors, Stock, require_shape


def _from_table(default: Any, symbol: str, unit: str, within: str, meaning: str) -> Any:
    return parameter(
        default,
        symbol=symbol,
        unit=unit,
        meaning=meaning,
        within=within,
        origin="fitted",
        source="The assessment's table",
    )


def _factor(within: str, meaning: str) -> Any:
    return _from_table(None, "", "", within, meaning)


@dataclass(frozen=True, kw_only=True)
class AssessedStock(Stock):
    """A `Stock` with a factor for each age on four of its rates. `fit_stock` makes one.

    A factor that is unset is 1 at every age.
    """

    relative_mortality: tuple[float, ...] | None = _factor(
        "[1e-12, 1e4]", "Factor on natural mortality, by age"
    )
    relative_spawning: tuple[float, ...] | None = _factor(
        "[0, inf)", "Factor on the autumn weight of a spawner, by age"
    )
    relative_efficiency: tuple[tuple[float, ...], ...] | None = _factor(
        "[0, inf)", "Factor on the share of food that becomes growth, by age and season"
    )
    relative_attack: tuple[tuple[float, ...], ...] | None = _factor(
        "[0, inf)", "Factor on the attack rates, by age and season"
    )

    # Assessments need wider ranges than the paper's parameters do.
    selectivity: tuple[float, ...] = _from_table(
        Stock.selectivity, r"\mathrm{sel}_a", "", "[0, 10]", "Factor on fishing mortality, by age"
    )
    max_recruits_per_biomass: float = _from_table(
        Stock.max_recruits_per_biomass,
        r"\alpha_{SR}",
        "million/kmt",
        "(0, inf)",
        "Recruits per unit of spawning biomass when spawners are scarce",
    )
    threshold_biomass: float = _from_table(
        Stock.threshold_biomass,
        r"\kappa_{SR}",
        "kmt",
        "(0, inf)",
        "Spawning biomass above which crowding governs recruitment",
    )
    initial_biomass: float = _from_table(
        Stock.initial_biomass, "S_0", "kmt", "(0, inf)", "Spawning biomass at the start"
    )

    def weight_at_age(self) -> Array:
        """The mean weight (kg) of each age over the year, without fishing or chance."""
        numbers, grams = unfished_year(anchored(self))
        return np.average(grams, axis=(0, 2), weights=numbers) / GRAMS_PER_KG

    def _age_factors(self) -> AgeFactors:
        return AgeFactors(
            *(np.array(getattr(self, f"relative_{name}") or 1.0) for name in AgeFactors._fields)
        )

    def _check(self) -> None:
        super()._check()
        age, season = (self.ages, "age in selectivity"), (SEASONS, "season")
        for name, axes in (
            ("relative_mortality", [age]),
            ("relative_spawning", [age]),
            ("relative_efficiency", [age, season]),
            ("relative_attack", [age, season]),
        ):
            if getattr(self, name) is not None:
                require_shape(name, getattr(self, name), axes)
        if self.natural_mortality * (self.relative_mortality or [1])[-1] < 0.001:
            raise ParameterError("natural mortality must be at least 0.001 in the plus group")
