"""Herendeen's press, on a user's food chain."""

import math
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from trophic_core import food_chain
from trophic_core._validation import checked, unknown
from trophic_core.food_chain._parameters import MAX_LEVELS
from trophic_core.parameters import ParameterError
from trophic_core.workbench._reading import Column, Record, Source, read_table

if TYPE_CHECKING:
    import pandas as pd

_RANGES = {info.name: info.within for info in food_chain.FoodChain().describe()}
_DEFAULTS = {"cropping": 0.0, "c": 1.0, "q": 1.0, "r": 1.0}
_COLUMNS = {
    "level": Column(),
    "stock": Column(_RANGES["stock"]),
    "input": Column(_RANGES["input"]),
    "metmort": Column("[0, inf)", optional=True),
    **{name: Column(_RANGES[name], optional=True) for name in _DEFAULTS},
}


@dataclass(frozen=True, eq=False)
class ChainResult:
    """What a press does to a chain.

    `table` has the columns `level`, `linear` and `simulated` (fractional changes of stock), and
    `fbu` and `ftd` (ratios of the linear changes). fbu applies above every pressed level, and ftd
    below. What does not apply or exist is NaN, and `warnings` tells of anything that went wrong.
    `chain` is the model that the file describes, for use with `trophic_core.food_chain`.
    """

    table: "pd.DataFrame"
    warnings: tuple[str, ...]
    chain: food_chain.FoodChain
    transient: food_chain.Transient


def press_chain(
    table: Source,
    *,
    resource_factor: float = 1.0,
    cropping_change: float = 0.0,
    cropped_level: str | int | None = None,
    duration: float | None = None,
) -> ChainResult:
    """Multiply a chain's resource by a factor, add a flow to one level's cropping, or do both.

    `table` is a file with the columns `level`, `stock` and `input`, and optionally `metmort`,
    `cropping`, `c`, `q` and `r`. `cropped_level` is a level's name, or its number counted from 1;
    the default is the top. `duration` is the length of the transient; by default it is chosen to
    show the stocks settling.
    """
    import pandas as pd

    names, chain, warnings = read_chain(table)
    cropping = np.zeros(chain.levels)
    cropping[level_index(names, cropped_level)] = checked(
        "cropping_change", cropping_change, float, _RANGES["cropping"]
    )
    press = food_chain.Press(resource_factor=resource_factor, cropping_change=(*cropping,))
    found = food_chain.compare(chain, press, names)

    pressed = cropping != 0
    pressed[0] |= resource_factor != 1
    none_from_here_up = np.cumsum(pressed[::-1])[::-1] == 0
    none_from_here_down = np.cumsum(pressed) == 0
    result = {
        "level": names,
        "linear": found.linear.change,
        "simulated": found.simulated.change,
        "fbu": np.where(none_from_here_up, found.linear.fbu, np.nan),
        "ftd": np.where(none_from_here_down, found.linear.ftd, np.nan),
    }
    if duration is None:
        duration = _telling_duration(chain, press, found.settlement)
    transient = food_chain.simulate(chain, press, duration)
    warnings += found.warnings
    if transient.outcome == "unsettled":
        warnings.append(
            f"The transient stops at time {transient.times[-1]:.3g}, where the solver gave up."
        )
    return ChainResult(pd.DataFrame(result), tuple(warnings), chain, transient)


def read_chain(table: Source) -> tuple[list[str], food_chain.FoodChain, list[str]]:
    """The levels' names, the chain, and warnings about the file."""
    read = read_table(table, _COLUMNS, MAX_LEVELS)
    rows, warnings = read.records, list(read.reading.warnings)
    names: list[str] = []
    for row in rows:
        if row.values["level"] in names:
            raise row.error("level", f"{row.values['level']!r} appears twice")
        names.append(row.values["level"])
    inputs = [row.values["input"] for row in rows]
    for row, eaten in zip(rows, [*inputs[1:], 0.0], strict=True):
        _check_balance(row, eaten)
    fields = {n: tuple((_DEFAULTS | row.values)[n] for row in rows) for n in _RANGES}
    return names, food_chain.FoodChain(**fields), warnings


def level_index(names: Sequence[str], level: str | int | None) -> int:
    """The position of the level with this name, or failing that, this number."""
    if level is None or level == "":
        return len(names) - 1
    if not isinstance(level, str):
        return checked("cropped_level", level, int, f"[1, {len(names)}]") - 1
    if level in names:
        return names.index(level)
    alike = [index for index, name in enumerate(names) if _folded(name) == _folded(level)]
    if len(alike) == 1:
        return alike[0]
    if level.strip().isdecimal() and len(level) < 10:
        return level_index(names, int(level))
    raise ParameterError(unknown("cropped_level", level, names))


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", " ".join(name.split())).casefold()


def _check_balance(row: Record, eaten: float) -> None:
    name, intake = row.values["level"], row.values["input"]
    cropping, metmort = row.values.get("cropping", 0.0), row.values.get("metmort")
    left_over = intake - cropping - eaten
    if metmort is not None:
        imbalance = left_over - metmort
        allowed = sum(map(_rounding, (intake, metmort, cropping, eaten)))
        if abs(imbalance) > allowed * (1 + 1e-9):
            raise row.error(
                "metmort",
                f"the flows of {name} do not balance: its input is {abs(imbalance):.6g} "
                f"{'more' if imbalance > 0 else 'less'} than metmort + cropping + the next level's "
                f"input, and rounding explains at most {allowed:.3g}",
            )
    if left_over < -1e-12 * intake:
        raise row.error(
            "input",
            f"the flows of {name} do not balance: cropping and the next level take "
            f"{-left_over:.6g} more than its input; is the lowest level first?",
        )


def _rounding(flow: float) -> float:
    """Half a unit in the third significant digit, or in the second if the flow has no third."""
    if flow == 0:
        return 0.0
    digits = 2 if float(f"{flow:.2g}") == flow else 3
    return 0.5 * 10.0 ** (math.floor(math.log10(abs(flow))) + 1 - digits)


def _telling_duration(
    chain: food_chain.FoodChain, press: food_chain.Press, end: food_chain.Settlement
) -> float:
    """Long enough to show the stocks settle or fail, and no longer."""
    slowest_turnover = np.divide(chain.stock, chain.input).max()
    if end.time == 0:
        return slowest_turnover
    if end.response is None:
        return 1.01 * end.time if end.level else min(end.time, 100 * slowest_turnover)
    path = food_chain.simulate(chain, press, end.time)
    gap = np.abs(path.relative_stock - 1 - end.response.change).max(axis=1)
    last_unsettled = np.flatnonzero(gap >= 0.005 * gap.max())[-1]
    return 1.3 * path.times[max(last_unsettled, 1)]
