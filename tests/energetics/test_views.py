import numpy as np
import pytest
from matplotlib.figure import Figure

from trophic_core.energetics import Observation, PerCapitaScenario, infer, simulate
from trophic_core.parameters import ParameterError

STEADY = infer(Observation(consumption_1=0.09, consumption_2=0.16))  # Roots at 0.1 and 0.8


def test_a_steady_state_gives_a_row_for_each_population():
    frame = STEADY.to_frame().set_index("population")
    assert frame["biomass"].to_dict() == pytest.approx(
        {"prey 1": 0.1, "prey 2": 0.8, "predator": 1}
    )
    assert frame["interaction_strength"].tolist() == pytest.approx([0.9, 0.2, np.nan], nan_ok=True)


def test_a_trajectory_gives_each_population_its_own_rows_and_line():
    run = simulate(STEADY.rates, STEADY.biomass * [1, 1, 0], 5, points=6)
    wide = run.to_frame().pivot(index="time", columns="population", values="biomass")
    assert wide["prey 1"].tolist() == pytest.approx(1 / (1 + 9 * np.exp(-np.arange(6))))
    axes = Figure().subplots()
    assert run.plot(axes) is axes
    drawn = {line.get_label().lower(): list(line.get_ydata()) for line in axes.lines}
    assert drawn == wide.to_dict("list")


def test_a_sweep_names_its_axis_and_keeps_points_without_a_steady_state():
    sweep = PerCapitaScenario().sweep([0.5, 0.9, 0.1])
    frame = sweep.to_frame()
    assert frame["p_c"].tolist() == [0.5, 0.9, 0.1]
    assert (frame["failure"] != "").tolist() == frame["return_rate"].isna().tolist() == [0, 1, 0]
    axes = sweep.plot(Figure().subplots())
    (line,) = (line for line in axes.lines if line.get_label() == "Return rate")
    assert line.get_xdata().tolist() == [0.1, 0.5, 0.9] and "p_c" in axes.get_xlabel()
    assert line.get_ydata()[:2].tolist() == sweep.return_rate[[2, 0]].tolist()


@pytest.mark.parametrize("call", [lambda: infer(None), lambda: simulate("rates", [1, 1, 1], 1)])
def test_what_is_not_a_model_is_refused(call):
    with pytest.raises(ParameterError, match="must be a"):
        call()
