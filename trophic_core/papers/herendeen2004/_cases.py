"""The chains and presses that the pages start from."""

from dataclasses import dataclass

from trophic_core.food_chain import FoodChain, Press
from trophic_core.parameters import ParameterError, parameter

PRESS_YEAR = 5.0


@dataclass(frozen=True, kw_only=True)
class ThreeLevels(FoodChain):
    """A chain that must have three levels, for the pages that are laid out for three."""

    def _check(self) -> None:
        if self.levels != 3:
            raise ParameterError(
                f"this page needs 3 levels, not {self.levels}; workbench/food_chain takes any"
            )
        super()._check()


@dataclass(frozen=True, kw_only=True)
class Case(FoodChain):
    """A chain, with the size of its bottom-up and its top-down press."""

    resource_factor: float = parameter(
        2.0,
        symbol=r"\mathrm{RESOURCE}",
        unit="",
        meaning="Light after the bottom-up press of panel (a), as a multiple of before",
        origin="printed",
        source="Table 4",
        within="[1e-6, 1e6]",
    )
    cropping_change: float = parameter(
        440.0,
        symbol=r"\Delta\mathrm{CROPPING}_k",
        unit="cal/year",
        meaning="Harvest added to the top level by the top-down press of panel (b)",
        origin="printed",
        source="Table 4",
        within="[-1e30, 1e30]",
    )

    @property
    def bottom_up(self) -> Press:
        """The press on the light."""
        return Press(resource_factor=self.resource_factor)

    @property
    def top_down(self) -> Press:
        """The press on the top level's harvest."""
        return Press(cropping_change=(self.cropping_change,))


CASE_1 = Case(c=(1, 1, 1), q=(1, 1, 1), r=(1, 1, 1))
CASE_2 = CASE_1.replace(q=(1, 0, 1))
CASE_3 = CASE_2.replace(c=(1.72, 1, 1), r=(0.3, 0.2, 1), cropping_change=465)
CASE_4 = CASE_1.replace(c=(1e6,) * 3, r=(0.1,) * 3, resource_factor=1.1, cropping_change=50)
CASES = {1: CASE_1, 2: CASE_2, 3: CASE_3, 4: CASE_4}


def level_names(levels: int) -> list[str]:
    """The paper's names for three levels, and numbers for any other chain."""
    if levels == 3:
        return ["Producers", "Herbivores", "Carnivores"]
    return [f"Level {level + 1}" for level in range(levels)]
