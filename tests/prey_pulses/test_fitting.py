"""Stocks fitted to an assessment's table, against the table and against textbook formulas."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from tests.prey_pulses.assessments import TABLES, bertalanffy
from trophic_core.parameters import ParameterError
from trophic_core.prey_pulses import (
    AssessedStock,
    Scenario,
    Stock,
    equilibrium,
    fit_stock,
    reference_points,
    simulate,
)

CALM = {"recruitment_sd": 0, "prey_sd": 0, "target_fishing": 0}


def fitted(table, **changes):
    return fit_stock(**{"steepness": 0.7, "unfished_recruits": 50, **table, **changes})


def largest_error(table):
    given = np.array([None] * table["first_age"] + table["weight"], dtype=float)
    return np.nanmax(np.abs(fitted(table).weight_at_age() / given - 1)[1:])


@pytest.mark.parametrize("name", TABLES)
def test_realistic_stocks_grow_to_their_own_weights(name):
    assert largest_error(TABLES[name]) < (0.08 if "dipping" in name else 0.05)


@settings(derandomize=True, max_examples=25, deadline=None, database=None)
@given(
    first=st.integers(0, 4),
    ages=st.integers(2, 25),
    log_heaviest=st.floats(-2.5, 2.5),
    k=st.floats(0.08, 1),
    seed=st.integers(0, 100),
)
def test_any_noisy_growth_curve_is_fitted(first, ages, log_heaviest, k, seed):
    table = bertalanffy(first, first + ages - 1, 10**log_heaviest, k, 1, 1, k, 0.025, seed)
    assert largest_error(table) < 0.1


def test_an_unfished_run_has_the_tables_numbers_weights_and_spawners():
    table = TABLES["late cod"]
    stock = fitted(table, feeding_level=0.3)
    run = simulate(stock.replace(CALM, years=400), Scenario("L"))
    numbers, weight = run.numbers[-1, ..., 0], run.weight[-1, ..., 0]
    assert_allclose(np.average(weight, 0, numbers)[3:], table["weight"], rtol=0.02)

    deaths = np.array(table["natural_mortality"])
    starting = 50 * np.exp(deaths - deaths.cumsum())  # Millions, from age 3.
    starting[-1] /= 1 - np.exp(-deaths[-1])
    assert_allclose(numbers[0, 3:] / 1e6, starting * np.exp(-deaths / 4), rtol=1e-6)
    spawners = starting @ (table["maturity"] * stock.weight_at_age()[3:])
    assert run.spawning_biomass[-1] == pytest.approx(spawners, rel=1e-6)
    assert_allclose(run.consumption[-1, 1:, ..., 0] / run.max_consumption[-1, 1:], 0.3)


@pytest.mark.parametrize("name", ["herring", "early flatfish"])
def test_steepness_and_fish_that_mature_at_age_0_are_kept(name):
    table = TABLES[name]
    stock, deaths = fitted(table), np.array(table["natural_mortality"])
    alive = np.exp(deaths - deaths.cumsum())
    alive[-1] /= 1 - np.exp(-deaths[-1])
    points = reference_points(stock)
    assert points.steepness == pytest.approx(0.7)
    expected = 50 * alive @ (table["maturity"] * stock.weight_at_age())
    assert points.unfished_biomass == pytest.approx(expected)


def test_fuller_fish_gain_less_from_more_prey():
    def elasticity(feeding_level):
        stock = fitted(TABLES["late cod"], feeding_level=feeding_level)
        richer, usual = (equilibrium(stock, 0.2, f).spawning_biomass for f in (1.0001, 1))
        return (richer / usual - 1) / 0.0001

    # A type II response has the elasticity 1 - feeding level.
    assert elasticity(0.8) / elasticity(0.4) == pytest.approx(0.2 / 0.6, rel=1e-3)


def test_without_factors_it_is_the_flounder():
    assert equilibrium(AssessedStock(), 0.3) == equilibrium(Stock(), 0.3)
    heavier_losses = AssessedStock(relative_mortality=[2] * 8)
    assert equilibrium(heavier_losses, 0.3) == equilibrium(Stock(natural_mortality=0.5), 0.3)
    with pytest.raises(ParameterError, match="each row of relative_attack"):
        AssessedStock(relative_attack=[[1, 1]] * 8)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"maturity": [0, 1, 1]}, r"one entry for each weight \(2\), not 3"),
        ({"weight": [0.1, None]}, "only the first ages"),
        ({"weight": [0.1]}, "two or more ages"),
        ({"natural_mortality": [0.5, 0]}, "at least 0.01 in the plus group"),
        ({"steepness": 0.2}, "steepness must be in"),
        ({"maturity": [0, 0]}, "maturity must be above 0"),
    ],
)
def test_impossible_tables_are_refused(changes, message):
    with pytest.raises(ParameterError, match=message):
        fitted(TABLES["two ages"], **changes)
