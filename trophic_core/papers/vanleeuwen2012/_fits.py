"""The held-out fits: what each finds for every claim, and how it meets the calibration's aims."""

from collections.abc import Mapping, Sequence

import pandas as pd

from trophic_core.companion.page import Finding
from trophic_core.execution import SERIAL, Executor
from trophic_core.papers.vanleeuwen2012._checks import check_all
from trophic_core.papers.vanleeuwen2012._study import RESOLUTIONS, Resolution, Study
from trophic_core.size_structure import Parameters, stored_fits
from trophic_core.size_structure._targets import declaration, joint_declaration

SURVEYS = {
    "quick": Resolution(1.0, 30, 2, both_ways=False),
    "standard": Resolution(0.4, 100, 3, both_ways=False),
    "paper": RESOLUTIONS["standard"],
}
"""The resolution at which each profile tests the held-out fits."""

HELD_OUT_AIMS = frozenset({
    "sprat_boundary", "cod_boundary", "bottleneck", "td_steady", "td_top_down", "td_sprat_lost",
    "egg_limit", "egg_fixed_point", "egg_td_more_cod", "egg_td_fewer_sprat", "egg_td_sprat_lost",
    "egg_td_less_coexistence", "egg_cod_boundary", "egg_td_boundary", "baseline_length_half",
    "harvest_limit", "harvest_mean_holds", "harvest_td_limit", "harvest_td_mean_rises",
    "harvest_td_length_none", "collapse_lower_boundary", "collapse_invasion_boundary",
    "collapse_upper_boundary", "collapse_bistability", "collapse_no_return",
    "collapse_many_persist", "collapse_few_fail", "collapse_td_relaxed",
})  # fmt: skip
"""The claims at which the held-out fits aimed. All the others are their predictions."""


def check_held_out(
    profile: str, executor: Executor = SERIAL, count: int | None = None
) -> list[dict[str, Finding]]:
    """`check_all` for the first `count` held-out fits: by default all, or one if `quick`."""
    count = count or (1 if profile == "quick" else None)
    return check_fits(stored_fits()[:count], profile, executor)


def check_fits(
    fits: Sequence[Mapping[str, float]], profile: str, executor: Executor
) -> list[dict[str, Finding]]:
    tasks = [(Parameters().replace(values), SURVEYS[profile]) for values in fits]
    return executor.map(_check_one, tasks, "held-out fits")


def _check_one(task: tuple[Parameters, Resolution]) -> dict[str, Finding]:
    return check_all(Study(*task))


def target_residuals(fits: Sequence[Mapping[str, float]], last_stage: int) -> pd.DataFrame:
    """Each calibration target up to a stage, measured afresh for each fit."""
    rows = []
    for number, values in enumerate(fits, start=1):
        parameters = Parameters().replace(values)
        for target in (target for target in declaration()[1] if target.stage <= last_stage):
            measured = target.measured(parameters)
            rows.append(
                {"fit": number, "target": target.name, "measure": target.measure}
                | {"sense": target.sense, "aim": target.value, "measured": measured}
                | {"residual": target.residual(measured)}
            )
    return pd.DataFrame(rows)


def unknown_parameters() -> pd.DataFrame:
    """The joint fit's unknowns: `name`, `low`, `high`, `above` and `why`.

    If `above` names another parameter, the bounds are on the distance above it. `held_out` says
    whether the held-out fits vary this one too.
    """
    varied = {unknown.name for unknown in declaration()[0]}
    table = pd.DataFrame(joint_declaration()[0])[["name", "low", "high", "above", "why"]]
    return table.assign(held_out=table["name"].isin(varied))
