"""The tables and pictures that results give, and the refusal of what is not a stock."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

from tests.prey_pulses.stocks import FLOUNDER, SHORT
from trophic_core import prey_pulses
from trophic_core.parameters import ParameterError
from trophic_core.prey_pulses import Scenario, Shift

BRIEF = FLOUNDER.replace(SHORT, prey_names=("shrimp", r"$\bad$", "squid"))
D = Scenario("D")


def drawn(result, **options):
    axes = Figure().subplots()
    assert result.plot(axes, **options) is axes
    axes.figure.draw_without_rendering()
    return axes


def test_responses_give_each_number_under_its_own_labels():
    found = prey_pulses.pulse_experiment(BRIEF, [D], runs=5)[D]
    frame = found.to_frame().set_index(["pulsed_prey", "run"])
    assert len(frame) == 15
    assert frame.loc[("squid", 3), "recruits"] == found.recruits[2, 3]
    assert frame.loc[("squid", 3), "base_rebuilding_years"] == found.base_rebuilding_years[3]
    by_age = found.to_frame(by_age=True).set_index(["pulsed_prey", "age", "run"])
    assert by_age.loc[("shrimp", 6, 4), "weight"] == found.weight[0, 6, 4]
    heights = [line.get_ydata() for line in drawn(found, metric="recruits").lines]
    assert any(np.array_equal(y, [np.median(found.recruits[2])] * 2) for y in heights)

    other = prey_pulses.pulse_experiment(BRIEF, [D], runs=5, seed=1)[D]
    shifted = Shift("maturity", None, "population dynamics", found, other).to_frame()
    assert set(shifted["parameter"]) == {"maturity"}
    assert_allclose(shifted.query("shift == 'raised'")["recruits"], other.recruits.ravel())


def test_a_history_gives_its_years_and_its_ages():
    run = prey_pulses.simulate(BRIEF, D, pulsed_prey=1)
    assert run.to_frame().query("pulse_year")["year"].tolist() == run.pulse_years.tolist()
    autumn = run.to_frame(by_age=True).query("year == 9 and season == 'autumn'")
    spawners = autumn["numbers"] * autumn["weight"] * np.take(BRIEF.maturity, autumn["age"])
    assert spawners.sum() / 1e6 == pytest.approx(run.to_frame()["spawning_biomass"][8])
    assert_allclose(drawn(run).lines[0].get_ydata(), run.spawning_biomass)


def test_cohort_growth_gives_a_curve_for_each_prey():
    growth = prey_pulses.cohort_growth(BRIEF, runs=3)
    squid = growth.to_frame().query("pulsed_prey == 'squid'")
    assert_allclose(squid["fastest"], growth.fastest[2].ravel())
    assert_allclose(drawn(growth).lines[3].get_ydata(), squid["fastest"])


def test_steady_results_are_one_row():
    for result in prey_pulses.equilibrium(FLOUNDER, 0.3), prey_pulses.reference_points(FLOUNDER):
        assert result.to_frame().to_dict("records") == [vars(result)]


@pytest.mark.parametrize("wrong", [None, {"maturity": [1]}, prey_pulses.Stock])
@pytest.mark.parametrize(
    "function",
    [
        prey_pulses.anchored,
        prey_pulses.cohort_growth,
        prey_pulses.pulse_experiment,
        prey_pulses.reference_points,
        prey_pulses.simulate,
        prey_pulses.target_biomass,
        prey_pulses.vary_all,
        prey_pulses.vary_each,
        D.fishing_mortality,
        lambda stock: prey_pulses.equilibrium(stock, 0.1),
    ],
)
def test_what_is_not_a_stock_is_refused(function, wrong):
    with pytest.raises(ParameterError, match="stock must be a Stock"):
        function(wrong)
