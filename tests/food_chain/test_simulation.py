import numpy as np
import pytest
from scipy.integrate import solve_ivp

from trophic_core import food_chain
from trophic_core.food_chain import FoodChain, Press
from trophic_core.parameters import ParameterError


def mixed_press(chain, size):
    random = np.random.default_rng(0)
    return Press(
        resource_factor=1 + size,
        cropping_change=size * random.uniform(-0.2, 0.2, chain.levels) * chain.input,
        feeding_factor=1 + size * random.uniform(-0.5, 0.5, chain.levels),
    )


def plain_rates(chain, press):
    """Eqs. 1 and 10 in absolute stocks, sharing no code with the model."""
    stock, intake, c, q, r = map(np.array, (chain.stock, chain.input, chain.c, chain.q, chain.r))
    mu = (intake - chain.cropping - np.append(intake[1:], 0)) / stock

    def rates(_, s):
        alpha = np.append(press.resource_factor, (s / stock)[:-1]) ** q / (s / stock) ** r
        eaten = s * intake / stock * press.feeding_factor * (c + 1) * alpha / (c + alpha)
        cropping = np.add(chain.cropping, press.cropping_change)
        return eaten - mu * s - cropping - np.append(eaten[1:], 0)

    return rates


def test_transient_matches_an_independent_integration(random_chain):
    press = mixed_press(random_chain, 0.3)
    found = food_chain.simulate(random_chain, press, 2, points=21)
    rates = plain_rates(random_chain, press)
    expected = solve_ivp(rates, (0, 2), random_chain.stock, t_eval=found.times, rtol=1e-10, atol=0)
    assert found.outcome == "completed"
    np.testing.assert_allclose(found.relative_stock, expected.y.T / random_chain.stock, rtol=1e-6)


def test_the_settled_chain_conserves_energy(random_chain):
    press = mixed_press(random_chain, 0.3)
    stocks = (1 + food_chain.settle(random_chain, press).response.change) * random_chain.stock
    imbalance = plain_rates(random_chain, press)(0, stocks) / random_chain.input
    assert np.abs(imbalance).max() < 1e-12


def test_the_prediction_is_the_limit_of_small_presses(random_chain):
    press = mixed_press(random_chain, 1e-6)
    settled = food_chain.settle(random_chain, press).response.change
    linear = food_chain.predict(random_chain, press).change
    assert settled == pytest.approx(linear, abs=1e-4 * np.abs(linear).max())


def test_an_uncropped_ratio_dependent_chain_scales_with_its_resource():
    found = food_chain.settle(FoodChain(cropping=0), Press(resource_factor=3))
    assert found.response.change == pytest.approx([2, 2, 2], abs=1e-12)


def test_a_small_press_fades_at_the_return_rate():
    chain, press = FoodChain(), Press(cropping_change=(0, 0, 1))
    final = 1 + food_chain.settle(chain, press).response.change[2]
    gap = food_chain.simulate(chain, press, 8, points=9).relative_stock[:, 2] - final
    rate = food_chain.stability(chain).return_rate
    assert np.log(gap[-2] / gap[-1]) == pytest.approx(rate, rel=5e-3)


def test_extinction_comes_at_the_time_of_the_closed_form():
    # Feeding just covers metabolism, so the extra cropping drains the stock at a constant rate.
    chain, press = FoodChain(stock=10, input=5, cropping=0, c=0), Press(cropping_change=4)
    path, end = food_chain.simulate(chain, press, 9), food_chain.settle(chain, press)
    assert (path.outcome, path.level) == (end.outcome, end.level) == ("extinct", 1)
    assert [path.times[-1], end.time] == pytest.approx([2.5, 2.5], rel=1e-5)
    assert end.response is None and len(path.times) == len(path.relative_stock)


def test_blow_up_comes_at_the_time_of_the_closed_form():
    chain = FoodChain(stock=1, input=1, cropping=0, r=0)
    end = food_chain.settle(chain, Press(resource_factor=2))  # Grows at 4/3 - 1.
    assert (end.outcome, end.level, end.response) == ("unbounded", 1, None)
    assert end.time == pytest.approx(3 * np.log(1e9))


def test_a_limit_cycle_is_unsettled():
    chain = FoodChain(stock=(1, 1), input=(10, 1), cropping=0, r=(0.09, 0))
    end = food_chain.settle(chain, Press(resource_factor=1.001))
    assert not food_chain.stability(chain).stable
    assert (end.outcome, end.response) == ("unsettled", None)


def test_no_press_changes_nothing():
    assert not food_chain.settle(FoodChain(), Press()).response.change.any()
    assert (food_chain.simulate(FoodChain(), Press(), 5).relative_stock == 1).all()


def test_feeding_by_hand():
    # Abundances of 3/2, 2/4 and 4, each in 2a / (1 + a).
    expected = [100 / 3 * 1.2, 5 * 2 / 3, 10 / 7 * 1.6]
    assert food_chain.feeding(FoodChain(), [2, 4, 1], 3) == pytest.approx(expected)


def test_bad_requests_are_refused():
    with pytest.raises(ParameterError, match="duration"):
        food_chain.simulate(FoodChain(), Press(), -1)
    with pytest.raises(ParameterError, match="cropping_change has 2 entries"):
        food_chain.settle(FoodChain(), Press(cropping_change=(1, 2)))
    with pytest.raises(ParameterError, match="relative_stock has 1 entries"):
        food_chain.feeding(FoodChain(), [1])


def test_a_comparison_that_goes_well_has_no_warning():
    found = food_chain.compare(FoodChain(), Press(resource_factor=2))
    assert found.warnings == ()
    assert found.simulated.fbu[1:] == pytest.approx([0.978, 1.23], abs=5e-3)  # Table 4
    assert found.linear.fbu[1:] == pytest.approx([0.976, 1.25], abs=5e-4)


def test_a_comparison_names_the_level_that_dies_out():
    press = Press(cropping_change=(0, 0, 2000))
    found = food_chain.compare(FoodChain(), press, ["Grass", "Hare", "Lynx"])
    below_zero, extinct = found.warnings
    assert "Lynx below zero" in below_zero and "Lynx dies out" in extinct
    assert np.isnan(found.simulated.change).all() and found.linear.change[2] < -1


def test_a_comparison_of_a_singular_chain_has_no_numbers():
    found = food_chain.compare(FoodChain(cropping=0, r=0, q=(1, 0, 0)), Press(resource_factor=2))
    assert np.isnan([found.linear.change, found.simulated.change]).all()
    for warning, words in zip(found.warnings, ("unstable", "singular", "level 1"), strict=True):
        assert words in warning


@pytest.mark.parametrize("extra_cropping", [4, 1e-2, 1e-5, 1e-7])
def test_settling_is_judged_against_each_levels_own_change(extra_cropping):
    chain = FoodChain(
        stock=(8400, 2300, 410, 95),
        input=(42000, 5600, 640, 76),
        cropping=(0, 30, 12, 8),
        c=(2, 1.2, 1, 3),
        q=(1, 0.5, 0.8, 1),
        r=(0.6, 0.35, 0.5, 0.9),
    )
    press = Press(cropping_change=extra_cropping)
    end = food_chain.settle(chain, press)
    made = food_chain.simulate(chain, press, end.time).relative_stock[-1] - 1
    assert made == pytest.approx(end.response.change, rel=1e-2, abs=0)
    assert 10 < end.time < 200


def test_a_faint_press_gives_the_same_path_in_miniature():
    small, faint = (
        (food_chain.simulate(FoodChain(), Press(cropping_change=size), 5).relative_stock - 1) / size
        for size in (1e-1, 1e-6)
    )
    np.testing.assert_allclose(faint, small, rtol=0, atol=1e-3 * np.abs(small).max())


@pytest.mark.parametrize(
    ("name", "others"),
    [
        *((name, ()) for name in ("elasticities", "factors", "harvest_curve", "stability")),
        *((name, (Press(),)) for name in ("compare", "predict", "settle")),
        ("interaction_matrix", ()),
        ("feeding", ([1, 1, 1],)),
        ("simulate", (Press(), 1)),
    ],
)
def test_something_else_in_place_of_a_chain_or_a_press_is_refused(name, others):
    function = getattr(food_chain, name)
    with pytest.raises(ParameterError, match="chain must be of type FoodChain, not None"):
        function(None, *others)
    if Press() in others:
        with pytest.raises(ParameterError, match="press must be of type Press, not 2"):
            function(FoodChain(), 2, *others[1:])
