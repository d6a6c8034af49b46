import numpy as np
import pytest

from trophic_core.energetics import DietScenario, PerCapitaScenario
from trophic_core.papers import marshall2011 as paper
from trophic_core.papers.marshall2011._curves import trend


@pytest.mark.parametrize(
    ("curve", "shape"),
    [
        ([0, 0.5, 0.499, 1], "rises"),
        ([1, 0.5, 0], "falls"),
        ([0, 1, 0.9], "rises, then falls"),
        ([0, 0.5, 0.4, 1], "irregular"),
        ([1, 0, 1], "irregular"),
        ([1, 1, 1], "irregular"),
        ([0, np.nan, 1], "irregular"),
    ],
)
def test_trend_names_a_shape_only_if_the_curve_has_it(curve, shape):
    assert trend(np.array(curve, dtype=float)) == shape


def test_thresholds_do_not_depend_on_the_spacing_of_the_sweep():
    scenario = DietScenario(hold_prey_biomass=True)
    coarse, fine = (scenario.sweep(paper.axis(scenario, points)) for points in (10, 1000))
    (threshold,) = paper.sign_changes(scenario, coarse)
    assert threshold == pytest.approx(fine.values[(fine.return_rate < 0).argmax()], abs=1e-3)
    peak = fine.values[fine.return_rate.argmax()]
    assert paper.fastest_return(scenario, coarse) == pytest.approx(peak, abs=1e-3)


def test_a_gap_in_a_figure_is_explained():
    (sentence,) = paper.gaps({"3B": PerCapitaScenario().sweep([0.1, 0.9])})
    assert "1 of 2 points" in sentence and "the most that the predator can eat" in sentence
