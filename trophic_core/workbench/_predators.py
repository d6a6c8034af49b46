"""Marshall and Essington's inference, on a user's predators."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from trophic_core import energetics
from trophic_core.workbench._reading import Column, Source, read_table

if TYPE_CHECKING:
    import pandas as pd

MAX_PREDATORS = 1000

_RANGES = {info.name: info.within for info in energetics.Observation().describe()}
_REQUIRED = ("predator_biomass", "consumption_1", "consumption_2", "mortality", "efficiency")
_COLUMNS = {
    "name": Column(),
    **{name: Column(_RANGES[name]) for name in _REQUIRED},
    "max_consumption": Column(_RANGES["max_consumption"], may_be_empty=True),
    **{name: Column(_RANGES[name], optional=True) for name in ("r_1", "r_2", "K_1", "K_2")},
    **{f"control_{prey}": Column(choices=("strong", "weak"), optional=True) for prey in (1, 2)},
}
_RATES = ("attack_rate_1", "attack_rate_2", "recruitment_rate", "recruitment_crowding")
_NUMBERS = (
    *("return_rate", "reactivity", *_RATES, "prey_biomass_1", "prey_biomass_2"),
    *("interaction_strength_1", "interaction_strength_2"),
)


@dataclass(frozen=True, eq=False)
class PredatorResult:
    """The stability of each predator with its two prey.

    `table` has the columns `name`, `return_rate` and `reactivity`; the inferred `attack_rate_1`,
    `attack_rate_2`, `recruitment_rate`, `recruitment_crowding`, `prey_biomass_1` and
    `prey_biomass_2`; `interaction_strength_1` and `interaction_strength_2`; and a `note`. A row
    with no steady state has NaN for its numbers, and its note says why. `warnings` has the same
    notes, and any about the file.
    """

    table: "pd.DataFrame"
    warnings: tuple[str, ...]


def assess_predators(table: Source) -> PredatorResult:
    """Infer each predator's rates from what it eats, and find how stable that steady state is.

    `table` is a file with the columns `name`, `predator_biomass`, `consumption_1`,
    `consumption_2`, `mortality`, `efficiency` and `max_consumption` (empty for a type I response),
    and optionally `r_1`, `r_2`, `K_1`, `K_2`, `control_1` and `control_2`.
    """
    import pandas as pd

    predators, warnings = read_predators(table)
    rows = [{"name": name, **_assessed(observation)} for name, observation in predators]
    warnings += [f"{row['name']}: {row['note']}." for row in rows if row["note"]]
    return PredatorResult(pd.DataFrame(rows, columns=["name", *_NUMBERS, "note"]), tuple(warnings))


def read_predators(table: Source) -> tuple[list[tuple[str, energetics.Observation]], list[str]]:
    """Each row's name and observation, and warnings about the file."""
    read = read_table(table, _COLUMNS, MAX_PREDATORS)
    rows, warnings = read.records, list(read.reading.warnings)
    predators = []
    for row in rows:
        values: dict[str, Any] = {"max_consumption": None, **row.values}
        predators.append((values.pop("name"), energetics.Observation(**values)))
    return predators, warnings


def _assessed(observation: energetics.Observation) -> dict[str, Any]:
    try:
        steady = energetics.infer(observation)
    except energetics.NoSteadyState as error:
        return {"note": str(error)}
    numbers = (
        *(steady.return_rate, steady.reactivity),
        *(getattr(steady.rates, name) for name in _RATES),
        *steady.biomass[:2],
        *steady.interaction_strength,
    )
    note = "" if steady.is_stable else "the steady state is unstable"
    return {**dict(zip(_NUMBERS, numbers, strict=True)), "note": note}
