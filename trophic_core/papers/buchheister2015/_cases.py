"""The other stocks, seeds and readings that the paper allows."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from trophic_core.companion.page import Finding, Page
from trophic_core.prey_pulses import Stock, anchored

Findings = dict[str, Finding]


def cases(
    page: Page, check: Callable[..., Findings], stock: Stock, choices: Iterable[str]
) -> dict[str, list[Findings]]:
    """What `check(stock, seed)` finds for every declared value of each choice, for `Page.claims`.

    One choice moves at a time, from `stock` and the seed 0. A choice that is neither a seed nor a
    change of the stock is a reading of the paper, and `check` gets it as a keyword.
    """

    def found(choice: str, value: Any) -> Findings:
        if choice in ("seed", "many_seeds"):
            return check(stock, value)
        if choice in ("survey_weights", "survey_curve"):
            return check(_with_survey_weights(stock, value), 0)
        if choice == "start":
            return check(stock.replace(initial_biomass=value * stock.initial_biomass), 0)
        if choice == "catch_and_target":
            return check(stock.replace(_CATCH_AND_TARGET[value]), 0)
        return check(stock, 0, **{choice: value})

    return {choice: [found(choice, value) for value in page.choice(choice)] for choice in choices}


_CATCH_AND_TARGET: dict[str, dict[str, Any]] = {
    "printed catch": {},
    "Baranov's catch": {"catch_numbers": "start"},
    "printed target": {"target_fishing": 0.31},
}


def _with_survey_weights(stock: Stock, curve: str) -> Stock:
    if curve == "40% ration":
        return stock
    if curve == "typical prey":
        return stock.replace(reference_ration=None)
    factor = {"a tenth lighter": 0.9, "a tenth heavier": 1.1}[curve]
    return stock.replace(reference_weights=factor * np.array(anchored(stock).reference_weights))
