import numpy as np
import pytest
from matplotlib.figure import Figure

from trophic_core import food_chain
from trophic_core.food_chain import FoodChain, Press


def test_the_limit_of_one_level_is_the_closed_form():
    # The harvest 10 √x − 8 x is largest at x = (10 / 16)², where it is 10² / 32.
    curve = food_chain.harvest_curve(FoodChain(stock=3, input=10, cropping=2, c=1e12, r=0.5))
    x = curve.relative_stock[:, 0]
    assert curve.cropping == pytest.approx(10 * np.sqrt(x) - 8 * x, abs=1e-9)
    assert curve.limit == pytest.approx(100 / 32, rel=1e-9)
    assert x[curve.stable].min() == pytest.approx((10 / 16) ** 2, rel=1e-5)
    assert x[~curve.stable].max() == pytest.approx((10 / 16) ** 2, rel=1e-5)


def test_a_simulated_chain_rests_on_the_curve_and_collapses_past_its_limit(random_chain):
    curve, first = food_chain.harvest_curve(random_chain), random_chain.cropping[-1]
    end = food_chain.settle(random_chain, Press(cropping_change=curve.cropping[5] - first))
    assert 1 + end.response.change == pytest.approx(curve.relative_stock[5])
    below, above = (
        food_chain.settle(random_chain, Press(cropping_change=share * (curve.limit - first)))
        for share in (0.9, 1.01)  # A sudden rise overshoots, so the first leaves some room.
    )
    assert (below.outcome, above.outcome) == ("settled", "extinct")


def test_a_level_with_a_constant_input_can_give_nearly_all_of_it():
    curve = food_chain.harvest_curve(FoodChain(stock=1, input=10, cropping=0, c=1e12))
    assert curve.stable.all() and curve.limit == pytest.approx(9.9, abs=0.01)


@pytest.mark.parametrize("changes", [{"r": 0}, {"r": 0, "q": 0, "cropping": 0}, {"c": 0}])
def test_a_chain_that_is_not_stable_has_no_limit(changes):
    curve = food_chain.harvest_curve(FoodChain(**changes))
    assert np.isnan(curve.limit) and not curve.stable[0]


def test_the_table_and_the_plot_tell_stable_from_unstable():
    curve = food_chain.harvest_curve(FoodChain())
    top = curve.to_frame().query("level == 3 and stable")
    solid = curve.plot(Figure().subplots()).lines[4].get_ydata()
    assert solid[~np.isnan(solid)].tolist() == top["relative_stock"].tolist()
    assert top["cropping"].max() == pytest.approx(curve.limit)
