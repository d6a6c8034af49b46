import numpy as np
import pytest
from matplotlib.figure import Figure

from trophic_core import recruitment
from trophic_core.parameters import ParameterError
from trophic_core.recruitment import BevertonHolt, Cohort


def test_a_trajectory_gives_its_table_and_shades_bottom_up_control():
    life = recruitment.simulate(Cohort(), 1500, 1000, points=11)
    frame = life.to_frame()
    survival = np.exp(-frame["top_down_hazard"] - frame["bottom_up_hazard"])
    assert frame["number"].tolist() == pytest.approx((1500 * survival).tolist())
    axes = Figure().subplots()
    assert life.plot(axes) is axes
    assert axes.lines[0].get_ydata().tolist() == frame["number"].tolist()
    (spell,) = axes.patches
    assert [spell.get_x(), spell.get_x() + spell.get_width()] == pytest.approx(life.crossings)


@pytest.mark.parametrize(("length", "risks"), [(5, [0.01]), ([[1], [5]], [0.05, 0.01])])
def test_rates_of_any_shape_give_a_row_for_each_point(length, risks):
    frame = recruitment.rates(Cohort(), 10, length).to_frame()
    assert frame["top_down"].tolist() == pytest.approx(risks)


def test_a_beverton_holt_curve_is_shown_until_it_nears_its_ceiling():
    curve = BevertonHolt(alpha=2, beta=0.1)
    assert curve.to_frame()["recruits"].iloc[-1] == pytest.approx(0.9 * 20)
    line = curve.plot(Figure().subplots(), stock=[0, 10]).lines[0]
    assert line.get_ydata().tolist() == [0, 10]
    assert BevertonHolt(alpha=2, beta=0).to_frame()["recruits"].iloc[-1] == 2


@pytest.mark.parametrize(
    "call",
    [
        lambda: recruitment.simulate(None, 10, 10),
        lambda: recruitment.recruits(None, 0, 10),
        lambda: recruitment.beverton_holt(None, 10),
        lambda: recruitment.control_boundary("cohort", 10),
    ],
)
def test_what_is_not_a_cohort_is_refused(call):
    with pytest.raises(ParameterError, match="cohort must be a Cohort"):
        call()
