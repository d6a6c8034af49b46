"""What the pages on Marshall and Essington (2011) share.

The model is `trophic_core.energetics`. This package holds the axes of the paper's figures, ways to
describe their curves, and for each page a `check_` function that tests the page's claims on the
model that it is given, and returns a `Finding` for each claim's id.

>>> from trophic_core import energetics
>>> from trophic_core.papers import marshall2011 as paper
>>> scenario = energetics.PerCapitaScenario()
>>> sweep = scenario.sweep(paper.axis(scenario, points=20))
>>> [round(p_c, 2) for p_c in paper.sign_changes(scenario, sweep)]
[0.14]
"""

from trophic_core.papers.marshall2011._check_diet import check_diet, check_field_cases
from trophic_core.papers.marshall2011._check_feeding import check_feeding
from trophic_core.papers.marshall2011._check_measures import check_disturbances
from trophic_core.papers.marshall2011._check_model import (
    check_flows,
    check_production,
    check_scenarios,
    compare_endotherm,
)
from trophic_core.papers.marshall2011._check_recruits import check_recruits
from trophic_core.papers.marshall2011._curves import fastest_return, sign_changes
from trophic_core.papers.marshall2011._panels import (
    Scenarios,
    axis,
    gaps,
    prey_caption,
    table,
    validate_production,
)

__all__ = [
    "Scenarios",
    "axis",
    "check_diet",
    "check_disturbances",
    "check_feeding",
    "check_field_cases",
    "check_flows",
    "check_production",
    "check_recruits",
    "check_scenarios",
    "compare_endotherm",
    "fastest_return",
    "gaps",
    "prey_caption",
    "sign_changes",
    "table",
    "validate_production",
]
