"""The stock that the pages start from, and a reader's changes to it."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from trophic_core.companion.page import Page
from trophic_core.papers.buchheister2015._boxes import age_names
from trophic_core.prey_pulses import Scenario, Stock, simulate

FLOUNDER = Stock(reference_ration=0.4)
"""The paper's summer flounder, with its unpublished survey weights rebuilt from section 2.1.4.

The authors fitted growth to those weights while the fish ate 40% of their maximum, so the curve
that this ration gives is the nearest thing to them that the paper prints.
"""

_TOLERATED_FACTOR = 1.5


def stock_for(page: Page, overrides: Mapping[str, Any]) -> Stock:
    """`FLOUNDER` with a reader's `overrides`, and a warning if it misses its reference weights.

    A stock with other ages, regions or prey is another species. The flounder's ration says nothing
    of that, so by default its reference weights are those of its own growth, as for any `Stock`.
    """
    changed = FLOUNDER.replace(overrides)
    identity = ("ages", "region_names", "prey_names")
    is_flounder = all(getattr(changed, name) == getattr(FLOUNDER, name) for name in identity)
    stock = page.parameters(FLOUNDER if is_flounder else Stock())
    if stock.reference_weights is not None:
        _warn_of_other_growth(page, stock)
    return stock


def _warn_of_other_growth(page: Page, stock: Stock) -> None:
    modelled = simulate(stock, Scenario("H")).mean_weight[stock.burn_in :, -1].mean(axis=0)
    given = np.array(stock.reference_weights)[:, -1]
    gap = np.nan_to_num(np.abs(np.log(modelled / given)))
    age = gap.argmax()
    if gap[age] > np.log(_TOLERATED_FACTOR):
        page.warn(
            f"The modelled fish average {modelled[age]:.3g} kg in autumn at age "
            f"{age_names(stock)[age]}, where reference_weights says {given[age]:.3g}. Those "
            "weights set only appetite. Growth follows the parameters of feeding and efficiency, "
            "so fit these to your stock (workbench/stock) before you rely on the results."
        )
