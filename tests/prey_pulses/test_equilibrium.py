import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.prey_pulses.stocks import FLOUNDER, LAKE
from trophic_core.parameters import ParameterError
from trophic_core.prey_pulses import (
    Scenario,
    anchored,
    equilibrium,
    reference_points,
    simulate,
    target_biomass,
)

CALM = {"recruitment_sd": 0, "prey_sd": 0, "years": 400}


@pytest.mark.parametrize("stock", [FLOUNDER, LAKE, FLOUNDER.replace(compensation=1.7)])
def test_a_long_run_settles_on_the_equilibrium(stock):
    run = simulate(stock.replace(CALM, target_fishing=0.2), Scenario("L"))
    steady = equilibrium(stock, 0.2)
    assert_allclose(
        [run.spawning_biomass[-1], run.fishery_yield[-1], run.recruits[-1]],
        [steady.spawning_biomass, steady.fishery_yield, steady.recruits],
        rtol=1e-9,
    )


@pytest.mark.parametrize("stock", [FLOUNDER, LAKE])
def test_f_msy_gives_the_largest_yield(stock):
    points = reference_points(stock)
    others = [*np.linspace(0, 2, 21), points.f_msy - 1e-3, points.f_msy + 1e-3]
    assert max(equilibrium(stock, fishing).fishery_yield for fishing in others) < points.msy
    assert target_biomass(stock) == points.s_msy


def test_steepness_has_the_beverton_holt_closed_form():
    points = reference_points(FLOUNDER)
    crowding = points.unfished_biomass / FLOUNDER.threshold_biomass
    assert points.steepness == pytest.approx((1 + crowding) / (5 + crowding))


def test_prey_factor_keeps_the_reference_weights():
    richer = anchored(FLOUNDER).replace(prey_biomass=6e10)
    doubled = equilibrium(FLOUNDER, 0.3, prey_factor=2).spawning_biomass
    assert doubled == pytest.approx(equilibrium(richer, 0.3).spawning_biomass)
    assert doubled < equilibrium(FLOUNDER.replace(prey_biomass=6e10), 0.3).spawning_biomass


def test_reference_weights_are_the_stocks_own_growth_curve():
    stock = FLOUNDER.replace(CALM, appetite_weight="current")
    below_plus_group = np.array(anchored(stock).reference_weights)[:-1]
    assert_allclose(simulate(stock).mean_weight[-1].T[:-1], below_plus_group)


def test_a_reference_ration_grows_the_weights_on_that_share_of_appetite():
    stock = FLOUNDER.replace(reference_ration=0.4, temperature=np.full((2, 4), 22))
    grams = [51.0]
    for _ in range(4 * 7 - 1):  # T2.13, T2.15 and T2.22 at the best temperature
        efficiency = 0.5 / (1 + np.exp(0.0014 * (grams[-1] + 600)))
        grams.append(grams[-1] + efficiency * 0.4 * 91 * 0.3 * grams[-1] ** 0.8)
    assert_allclose(1000 * np.ravel(anchored(stock).reference_weights[:-1]), grams)


def test_collapse_is_reported():
    assert equilibrium(FLOUNDER, 20).collapsed
    with pytest.raises(ParameterError, match="collapses under target_fishing"):
        target_biomass(FLOUNDER.replace(max_recruits_per_biomass=1, target_fishing=3))
    with pytest.raises(ParameterError, match="dies out even without fishing"):
        reference_points(FLOUNDER.replace(max_recruits_per_biomass=0.01))


def test_a_stock_that_barely_replaces_itself_has_a_tiny_f_msy():
    crowding = reference_points(FLOUNDER).unfished_biomass / FLOUNDER.threshold_biomass
    frail = FLOUNDER.replace(max_recruits_per_biomass=3.4 * 1.00001 / (1 + crowding))
    points = reference_points(frail)
    assert 0 < points.f_msy < 1e-5
    # So near collapse, biomass falls in a straight line with fishing, and yield is a parabola.
    assert points.s_msy == pytest.approx(points.unfished_biomass / 2, rel=1e-3)


def test_a_yield_without_a_peak_is_reported():
    with pytest.raises(ParameterError, match="set target_fishing"):
        reference_points(FLOUNDER.replace(selectivity=[0] * 7 + [0.001]))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"maturity": (0.5, 1)}, r"maturity must have one entry for each age .*\(8\), not 2"),
        ({"prey_names": ("krill",)}, "attack_scale must have one entry for each prey"),
        ({"region_names": ("a", "a")}, "must all differ"),
        ({"temperature": ((4, 5, 6), (4, 5, 6))}, "each row of temperature .* season"),
        ({"movement": np.full((4, 2, 2), 0.1)}, "0 for the region itself"),
        ({"recruit_share": (0.5, 0.6)}, "add up to 1, not 1.1"),
        ({"attack_inflection": ((1, 2, 3), (1,), (1,))}, "one or two ages"),
        ({"optimal_temperature": 35}, "below max_temperature"),
        ({"pulse_size": (6, 2)}, "the smaller first"),
        ({"pulse_count": 26}, "pulse_window"),
        ({"years": 50}, "years must exceed"),
        ({"selectivity": [1] * 60, "years": 4000}, "the limit is"),
    ],
)
def test_impossible_stocks_are_refused(changes, message):
    with pytest.raises(ParameterError, match=message):
        FLOUNDER.replace(changes)
