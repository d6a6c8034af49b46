"""Every number in the model. The defaults of the fitted ones are those of the joint fit."""

import itertools
from dataclasses import dataclass, field
from typing import Any, Literal

from trophic_core import parameters as base
from trophic_core.parameters import Origin, ParameterError, parameter
from trophic_core.size_structure import _stored

_DYE = "code of Dye et al., which descends from this model"
_CHAPTER = "chapter VI"

# Symbol, unit, meaning and range of what each species has a value of.
_TRAITS = {
    "length_scalar": (r"\lambda_1", "cm", "Length at a standard mass of 1 g", "(0, 100]"),
    "length_exponent": (r"\lambda_2", "", "Exponent of length on standard mass", "(0, 1]"),
    "birth_mass": ("w_b", "g", "Mass of an egg", "[1e-6, 1]"),
    "egg_period": ("a_E", "d", "Age at hatching", "[1, 365]"),
    "feeding_age": ("a_L", "d", "Age at first feeding", "[1, 365]"),
    "maturation_length": ("l_M", "cm", "Length at maturation", "(0, 1000]"),
    "juvenile_condition": ("q_J", "", "Condition that a juvenile aims for", "(0, 10]"),
    "adult_condition": ("q_A", "", "Condition that an adult aims for", "(0, 10]"),
    "handling_scalar": (r"\xi_1", "d/g", "Digestion time at a standard mass of 1 g", "(0, 1000]"),
    "handling_exponent": (r"\xi_2", "", "Exponent of digestion time", "[-1, 0]"),
    "egg_viability": ("v", "", "Share of eggs that are fertilised and can develop", "(0, 1]"),
    "egg_loss": (r"\mu_E", "", "Share of eggs that die before hatching", "[0, 1)"),
    "larval_mortality": (r"\mu_L", "1/d", "Yolk-sac larvae's own mortality", "[0, 10]"),
    "egg_carryover": (r"\theta", "", "Share of the eggs' mortality that larvae add", "[0, 1]"),
    "small_mortality": (r"\mu_1", "1/d", "Added mortality of the smallest fish", "[0, 10]"),
    "small_mortality_mass": ("m_1", "g", "Mass over which that mortality fades", "(0, 1e4]"),
    "harvest_start": ("l_H", "cm", "Length at which the extra mortality starts", "[0, 1000]"),
    "harvest_midpoint": ("l_{H50}", "cm", "Length at which half of it applies", "(0, 1000]"),
}


def _number(default: Any, origin: Origin, source: str, *description: str) -> Any:
    symbol, unit, meaning, within = description
    return parameter(
        default,
        symbol=symbol,
        unit=unit,
        meaning=meaning,
        origin=origin,
        source=source,
        within=within,
    )


def _borrowed(default: float, *description: str) -> Any:
    return _number(default, "borrowed", _DYE, *description)


def _printed(default: Any, *description: str) -> Any:
    return _number(default, "printed", _CHAPTER, *description)


def _fitted(name: str, *description: str, instead_of: str = "") -> Any:
    source = f"joint fit; {instead_of}" if instead_of else "joint fit"
    return _number(_stored.read("joint")[name], "fitted", source, *description)


def _require_increasing(group: base.Parameters, *names: str) -> None:
    for smaller, larger in itertools.pairwise(names):
        low, high = getattr(group, smaller), getattr(group, larger)
        if low >= high:
            raise ParameterError(f"{smaller} ({low:g}) must be less than {larger} ({high:g})")


def _check_life_history(species: base.Parameters) -> None:
    _require_increasing(species, "egg_period", "feeding_age")
    _require_increasing(species, "juvenile_condition", "adult_condition")
    _require_increasing(species, "harvest_start", "harvest_midpoint")


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Physiology(base.Parameters):
    """What sprat and cod have in common."""

    assimilation: float = _borrowed(
        0.5, "k_e", "", "Share of intake that is assimilated", "(0, 1]")
    maintenance_scalar: float = _fitted(
        "physiology.maintenance_scalar", r"\rho_1", "g/d", "Maintenance of a fish of 1 g", "(0, 1]",
        instead_of="related code has 0.03")
    maintenance_exponent: float = _fitted(
        "physiology.maintenance_exponent",
        r"\rho_2", "", "Exponent of maintenance on total mass", "[0.5, 1]",
        instead_of="related code has 0.8")
    egg_efficiency: float = _borrowed(
        0.5, "k_r", "", "Share of gonad mass that becomes eggs", "(0, 1]")
    feeding_onset: float = _borrowed(
        10.0, r"\tau", "d", "Time over which larvae begin to feed", "[1, 100]")
    background_mortality: float = _fitted(
        "physiology.background_mortality", r"\mu_0", "1/d", "Background mortality", "(0, 1]",
        instead_of="the chapter suggests 0.003")
    starvation_condition: float = _borrowed(
        0.2, "q_S", "", "Condition below which fish die of hunger", "(0, 10]")
    starvation_mortality: float = _fitted(
        "physiology.starvation_mortality", "s", "1/d", "Scale of starvation mortality", "[0, 10]",
        instead_of="related code has 0.2")


@dataclass(frozen=True, kw_only=True)
class Sprat(base.Parameters):
    """The prey, which eats its own plankton all its life."""

    length_scalar: float = _borrowed(5.4, *_TRAITS["length_scalar"])
    length_exponent: float = _borrowed(0.33, *_TRAITS["length_exponent"])
    birth_mass: float = _borrowed(5e-4, *_TRAITS["birth_mass"])
    egg_period: float = _borrowed(17.0, *_TRAITS["egg_period"])
    feeding_age: float = _borrowed(25.0, *_TRAITS["feeding_age"])
    maturation_length: float = _borrowed(9.0, *_TRAITS["maturation_length"])
    juvenile_condition: float = _borrowed(0.9, *_TRAITS["juvenile_condition"])
    adult_condition: float = _borrowed(1.4, *_TRAITS["adult_condition"])
    handling_scalar: float = _borrowed(4.8, *_TRAITS["handling_scalar"])
    handling_exponent: float = _borrowed(-0.74, *_TRAITS["handling_exponent"])
    attack_scalar: float = _fitted(
        "sprat.attack_scalar", "A", "m³/d", "Highest attack rate on plankton", "(0, 1e5]")
    attack_mass: float = _borrowed(
        15.0, "m_A", "g", "Standard mass with the highest attack rate", "(0, 1e4]")
    attack_exponent: float = _borrowed(
        0.5, r"\alpha", "", "Exponent of the attack rate", "(0, 2]")
    egg_viability: float = _number(
        1.0, "assumed", "no result calls for less", *_TRAITS["egg_viability"])
    egg_loss: float = _number(
        0.4, "assumed", "the daily rate of cod eggs", *_TRAITS["egg_loss"])
    larval_mortality: float = _number(
        0.03, "assumed", "the daily rate of cod eggs", *_TRAITS["larval_mortality"])
    egg_carryover: float = _borrowed(0.0, *_TRAITS["egg_carryover"])
    small_mortality: float = _fitted("sprat.small_mortality", *_TRAITS["small_mortality"])
    small_mortality_mass: float = _fitted(
        "sprat.small_mortality_mass", *_TRAITS["small_mortality_mass"])
    harvest: float = _printed(
        0.0, r"\mu_{prey}", "μ₀", "Extra mortality of adult sprat", "[0, 1000]")
    harvest_start: float = _printed(9.0, *_TRAITS["harvest_start"])
    harvest_midpoint: float = _printed(11.0, *_TRAITS["harvest_midpoint"])

    def _check(self) -> None:
        _check_life_history(self)


@dataclass(frozen=True, kw_only=True)
class Cod(base.Parameters):
    """The predator, which eats plankton, then benthos, then benthos and fish."""

    length_scalar: float = _borrowed(4.95, *_TRAITS["length_scalar"])
    length_exponent: float = _borrowed(0.325, *_TRAITS["length_exponent"])
    birth_mass: float = _borrowed(3.9e-4, *_TRAITS["birth_mass"])
    egg_period: float = _borrowed(15.0, *_TRAITS["egg_period"])
    feeding_age: float = _borrowed(22.0, *_TRAITS["feeding_age"])
    maturation_length: float = _fitted("cod.maturation_length", *_TRAITS["maturation_length"])
    juvenile_condition: float = _borrowed(0.7, *_TRAITS["juvenile_condition"])
    adult_condition: float = _fitted(
        "cod.adult_condition", *_TRAITS["adult_condition"], instead_of="related code has 1.2")
    handling_scalar: float = _fitted(
        "cod.handling_scalar", *_TRAITS["handling_scalar"], instead_of="related code has 5")
    handling_exponent: float = _fitted(
        "cod.handling_exponent", *_TRAITS["handling_exponent"], instead_of="related code has -0.77")
    plankton_attack_scalar: float = _fitted(
        "cod.plankton_attack_scalar", "A_J", "m³/d", "Attack rate on plankton at 1 g", "(0, 1e5]")
    plankton_attack_exponent: float = _fitted(
        "cod.plankton_attack_exponent", r"\alpha_J", "", "Its exponent", "[0, 2]")
    benthos_attack_scalar: float = _fitted(
        "cod.benthos_attack_scalar", "A_B", "m²/d", "Attack rate on benthos at 1 g", "(0, 1e5]")
    benthos_attack_exponent: float = _fitted(
        "cod.benthos_attack_exponent", r"\alpha_B", "", "Its exponent", "[0, 2]")
    fish_attack_scalar: float = _fitted(
        "cod.fish_attack_scalar", r"\beta", "m³/d", "Attack rate on fish at 1 cm", "[0, 1e5]")
    fish_attack_exponent: float = _fitted(
        "cod.fish_attack_exponent", r"\sigma", "", "Its exponent, on length", "[0, 3]",
        instead_of="models of perch use 0.6")
    window_low: float = _fitted(
        "cod.window_low", r"\delta", "", "Smallest ratio of prey length to own length", "[0, 1)")
    window_best: float = _fitted(
        "cod.window_best", r"\varphi", "", "Ratio at which prey are easiest to catch", "(0, 1)")
    window_high: float = _fitted(
        "cod.window_high", r"\varepsilon", "", "Largest such ratio", "(0, 1)")
    benthivory_start: float = _fitted(
        "cod.benthivory_start", "l_B", "cm", "Length at first feeding on benthos", "(0, 1000]")
    piscivory_start: float = _fitted(
        "cod.piscivory_start", "l_P", "cm", "Length at first feeding on fish", "(0, 1000]")
    piscivory_midpoint: float = _fitted(
        "cod.piscivory_midpoint", "l_{P50}", "cm", "Length halfway through that shift", "(0, 1000]")
    piscivory_share: float = _fitted(
        "cod.piscivory_share", r"\phi_{max}", "", "Largest share of time spent on fish", "[0, 1]")
    cannibalism: bool = _printed(False, "", "", "Whether cod eat cod as they eat sprat", "[0, 1]")
    egg_viability: float = _fitted("cod.egg_viability", *_TRAITS["egg_viability"])
    egg_loss: float = _printed(0.36, *_TRAITS["egg_loss"])
    larval_mortality: float = _fitted(
        "cod.larval_mortality", *_TRAITS["larval_mortality"], instead_of="eggs die at 0.03")
    egg_carryover: float = _fitted(
        "cod.egg_carryover", *_TRAITS["egg_carryover"], instead_of="related code has about 0.4")
    small_mortality: float = _fitted("cod.small_mortality", *_TRAITS["small_mortality"])
    small_mortality_mass: float = _fitted(
        "cod.small_mortality_mass", *_TRAITS["small_mortality_mass"])
    harvest: float = _printed(0.0, r"\mu_P", "μ₀", "Extra mortality of large cod", "[0, 1000]")
    harvest_start: float = _printed(25.0, *_TRAITS["harvest_start"])
    harvest_midpoint: float = _printed(30.0, *_TRAITS["harvest_midpoint"])

    def _check(self) -> None:
        _check_life_history(self)
        _require_increasing(self, "window_low", "window_best", "window_high")
        _require_increasing(self, "benthivory_start", "piscivory_start", "piscivory_midpoint")


@dataclass(frozen=True, kw_only=True)
class Numerics(base.Parameters):
    """How finely the equations are solved, and what counts as gone."""

    step: float = _number(
        4.0, "assumed", "see the convergence test",
        r"\Delta t", "d", "Longest time step; all shorter ones scale with it", "[0.01, 10]")
    least_survival: float = _borrowed(
        1e-9, "", "", "Share of its eggs at which a cohort is dropped", "[1e-30, 0.001]")
    extinct_biomass: float = _number(
        1e-12, "assumed", "a gram in a thousand cubic kilometres",
        "", "g/m³", "Biomass below which a species is extinct", "[1e-100, 0.001]")
    reintroduced_eggs: float = _number(
        1e-5, "assumed", "the low density of Fig. 6.8",
        "", "1/m³", "Eggs of a lost species added at each step of a sweep", "(0, 1000]")


@dataclass(frozen=True, kw_only=True)
class Parameters(base.Parameters):
    """The sea and its two fish. The defaults are the chapter's no-TD baseline.

    Change members of a group by dotted name: `Parameters().replace({"cod.harvest": 8.3})`.
    """

    scenario: Literal["no-TD", "TD"] = _printed(
        "no-TD", "", "", "Cod deplete the benthos (no-TD), or it stays constant (TD)", "[0, 1]")
    productivity: float = _printed(
        0.03, "P", "g/m³/d", "Productivity of each of the two planktons", "(0, 100]")
    benthos_productivity: float = _printed(
        1.0, "P_B", "g/m²/d", "Productivity of the benthos", "(0, 1000]")
    turnover: float = _borrowed(0.1, "r", "1/d", "Turnover of every resource", "[0.001, 10]")
    depth: float = _borrowed(50.0, "D", "m", "Volume of water over a square metre", "(0, 1e4]")
    season: float = _printed(250.0, "Y", "d", "Length of the growing season", "[50, 366]")
    ripening_day: float = _fitted(
        "ripening_day", "t_R", "d", "Day on which fat adults start to build gonads", "(0, 366]",
        instead_of="related code has 200")
    physiology: Physiology = field(default_factory=Physiology)
    sprat: Sprat = field(default_factory=Sprat)
    cod: Cod = field(default_factory=Cod)
    numerics: Numerics = field(default_factory=Numerics)
    # fmt: on

    def _check(self) -> None:
        _require_increasing(self, "ripening_day", "season")
        for name, species in (("sprat", self.sprat), ("cod", self.cod)):
            if species.feeding_age + self.physiology.feeding_onset >= self.ripening_day:
                raise ParameterError(f"{name} larvae must be feeding before ripening_day")
            if self.physiology.starvation_condition >= species.juvenile_condition:
                raise ParameterError(
                    f"physiology.starvation_condition must be less than {name}.juvenile_condition"
                )
