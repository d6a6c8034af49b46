"""What the two notebooks on chains and predators accept, checked before a kernel starts."""

from dataclasses import dataclass
from typing import Any

from trophic_core.parameters import Parameters, parameter
from trophic_core.workbench._chain_table import level_index, read_chain
from trophic_core.workbench._examples import example
from trophic_core.workbench._predator_table import read_predators


@dataclass(frozen=True, kw_only=True)
class ChainPress(Parameters):
    """The press that `workbench/food_chain` applies."""

    resource_factor: float | None = parameter(
        None,
        symbol=r"\mathrm{RESOURCE}",
        unit="",
        meaning="Light or nutrients after the press, as a multiple of before; 1 means no change. "
        "If it is not given, it is 1 when cropping changes, and 1.1 otherwise",
        origin="assumed",
        within="[1e-6, 1e6]",
    )
    cropping_change: float = parameter(
        0.0,
        symbol=r"\Delta\mathrm{CROPPING}",
        unit="that of the table's flows",
        meaning="Harvest added to the cropped level; negative for less harvest, or for stocking",
        origin="assumed",
        within="[-1e30, 1e30]",
    )

    @property
    def resource(self) -> float:
        """`resource_factor`, or its default if it is not given."""
        if self.resource_factor is None:
            return 1.0 if self.cropping_change else 1.1
        return self.resource_factor


def check_chain(table: str, cropped_level: str = "", encoding: str = "", **_: Any) -> None:
    """Raise `ParameterError` if `workbench/food_chain` cannot run with these settings."""
    names, _chain, _reading = read_chain(table or example("food_chain.csv"), encoding)
    level_index(names, cropped_level)


def check_predators(table: str, encoding: str = "", **_: Any) -> None:
    """Raise `ParameterError` if `workbench/energetics` cannot run with these settings."""
    read_predators(table or example("energetics.csv"), encoding)
