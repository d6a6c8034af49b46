"""What the workbench's two table notebooks accept. It is checked before a kernel starts."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from trophic_core.companion._support import _content
from trophic_core.parameters import Parameters, parameter
from trophic_core.workbench._chain import level_index, read_chain
from trophic_core.workbench._predators import read_predators

_LABEL_LENGTH = 32


@dataclass(frozen=True, kw_only=True)
class ChainPress(Parameters):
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
        if self.resource_factor is None:
            return 1.0 if self.cropping_change else 1.1
        return self.resource_factor


def file_or_example(table: str, example: str) -> Path:
    return Path(table) if table else _content.notebooks() / "workbench" / "examples" / example


def check_chain(table: str, cropped_level: str, **_: Any) -> None:
    names, _chain, _warnings = read_chain(file_or_example(table, "food_chain.csv"))
    level_index(names, cropped_level)


def check_predators(table: str, **_: Any) -> None:
    read_predators(file_or_example(table, "energetics.csv"))


def shortened(name: str) -> str:
    """A name that fits in a legend or beside an axis."""
    return name if len(name) <= _LABEL_LENGTH else name[: _LABEL_LENGTH - 1] + "…"
