import csv
import re
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from trophic_core import energetics, workbench
from trophic_core.parameters import ParameterError

FIG_2 = "level,stock,input,cropping\nGrass,10800,360000,\nHare,7200,36000,\nLynx,2520,3600,360\n"
PREDATORS = """\
Name,Predator Biomass,consumption 1,consumption 2,mortality,efficiency,max consumption,K 1,Control 1
Sated,2,0.05,0.15,0.3,0.2,0.9,,
Greedy,2,0.3,0.15,0.3,0.2,0.9,,
Linear,2,0.32,0.15,0.3,0.2,,2,Weak
"""


@pytest.fixture
def saved(tmp_path):
    def saved(text):
        path = tmp_path / "mes données.csv"
        path.write_text(text, encoding="utf-8")
        return path

    return saved


def trophic_run(*arguments):
    command = [sys.executable, "-m", "trophic_core", "run", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_the_papers_chain_gives_its_table_4(saved):
    result = workbench.press_chain(saved(FIG_2), cropping_change=440)
    table = result.table
    assert list(table) == ["level", "linear", "simulated", "fbu", "ftd"]
    assert len(result.warnings) == 1 and "q = r = c = 1 for every level" in result.warnings[0]
    assert table["linear"].tolist() == pytest.approx([-0.00299, 0.0269, -0.272], rel=2e-3)
    assert table["simulated"].tolist() == pytest.approx([-0.0052, 0.0486, -0.389], abs=1e-4)
    assert table["ftd"][:2].tolist() == pytest.approx([-0.111, -0.0989], rel=2e-3)
    shown = result.transient.relative_stock[-1] - 1
    assert shown == pytest.approx(table["simulated"].to_numpy(), rel=0.01)


@pytest.mark.parametrize(
    ("press", "with_fbu", "with_ftd"),
    [
        ({"resource_factor": 2}, [1, 2], []),
        ({"cropping_change": 9}, [], [0, 1]),
        *(({"cropping_change": 9, "cropped_level": at}, [2], [0]) for at in ("hare", "2", 2)),
        ({"cropping_change": 9, "cropped_level": "Hare", "resource_factor": 2}, [2], []),
        ({"cropping_change": 9, "resource_factor": 2}, [], []),
        ({}, [], []),
    ],
)
def test_factors_are_given_only_where_they_apply(saved, press, with_fbu, with_ftd):
    table = workbench.press_chain(saved(FIG_2), **press).table
    assert [table[name].dropna().index.tolist() for name in ("fbu", "ftd")] == [with_fbu, with_ftd]


def test_a_transient_that_stops_short_says_so(saved):
    cycling = "level,stock,input,c,r\nGrass,100,1000,1e12,0\nHare,50,100,1e12,0\n"
    result = workbench.press_chain(saved(cycling), resource_factor=1.1, duration=1e6)
    assert result.transient.times[-1] < 1e6 and "transient stops" in result.warnings[-1]


@pytest.mark.parametrize(("level", "message"), [("Lnyx", "nearest is 'Lynx'"), ("0", r"\[1, 3\]")])
def test_an_unknown_level_is_refused(saved, level, message):
    with pytest.raises(ParameterError, match=message):
        workbench.press_chain(saved(FIG_2), cropped_level=level)


def test_a_collapse_is_a_warning_and_not_a_number(saved):
    result = workbench.press_chain(saved(FIG_2), cropping_change=900)
    assert "Lynx dies out" in result.warnings[-1] and result.table["simulated"].isna().all()
    assert result.transient.outcome == "extinct"


def test_predators_match_the_model_and_a_bad_row_says_why(saved):
    result = workbench.assess_predators(saved(PREDATORS))
    sated, greedy, linear = result.table.itertuples()
    assert list(result.table)[:3] == ["name", "return_rate", "reactivity"]
    seen = energetics.Observation(predator_biomass=2, consumption_1=0.05, consumption_2=0.15)
    steady = energetics.infer(seen.replace(mortality=0.3, efficiency=0.2, max_consumption=0.9))
    assert (sated.return_rate, sated.reactivity) == (steady.return_rate, steady.reactivity)
    assert np.isnan(greedy.return_rate) and "prey 1" in greedy.note
    assert any(warning.startswith("Greedy: no steady state") for warning in result.warnings)
    # B (1 - B/2) = 0.32 has the upper root 1.6, and type I feeding is attack * B * P.
    found = linear.prey_biomass_1, linear.interaction_strength_1, linear.attack_rate_1
    assert found == pytest.approx((1.6, 0.4, 0.1))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Weak", "firm", "row 4, column control_1: must be strong or weak"),
        ("Sated,2", "Sated,-2", "row 2, column predator_biomass"),
        ("max consumption", "other", "max_consumption is missing"),
    ],
)
def test_bad_predators_are_refused(saved, old, new, message):
    with pytest.raises(ParameterError, match=message):
        workbench.assess_predators(saved(PREDATORS.replace(old, new)))


def test_the_check_before_a_run_loads_nothing_heavy():
    code = (
        "import sys, trophic_core.workbench as w; w.check_chain('', '');"
        "w.check_predators(''); print({'pandas', 'openpyxl', 'matplotlib'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_a_bad_file_stops_the_command_with_one_line(saved, tmp_path):
    path = saved(FIG_2.replace("7200", "many"))
    done = trophic_run("workbench/food_chain", "-p", f"table={path}", "--out", tmp_path / "out")
    assert done.returncode == 2 and done.stderr.count("\n") == 1
    assert "row 3, column stock" in done.stderr and not (tmp_path / "out").exists()


def test_the_command_keeps_names_as_text(saved, tmp_path):
    names = ["=1+1", r"$\bad{$ <script>", "_a'b {{ c }}"]
    text = FIG_2.replace("Grass", names[0]).replace("Hare", names[1]).replace("Lynx", names[2])
    settings = (f"table={saved(text)}", "cropping_change=9", f"cropped_level={names[1]}")
    arguments = [word for setting in settings for word in ("-p", setting)]
    done = trophic_run("workbench/food_chain", *arguments, "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    with (tmp_path / "results/workbench/food_chain.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert [row["level"] for row in rows] == ["'=1+1", *names[1:]]
    assert rows[0]["ftd"] and rows[2]["fbu"]  # Only the cropping was pressed.
    page = (tmp_path / "html/workbench/food_chain.html").read_text(encoding="utf-8")
    assert r"$\bad{$ &lt;script&gt;" in page
    # The user is told what was assumed and how the file was read, and keeps the caveats.
    for told in (done.stdout + done.stderr, page):
        assert "q = r = c = 1 for every level" in told and "read_as" in told and "324000" in told
    assert "trust the simulation" in page


def test_every_level_is_shown_settling_after_a_small_press():
    result = workbench.press_chain(workbench.example("food_chain.csv"), cropping_change=0.01)
    shown = result.transient.relative_stock[-1] - 1
    assert shown == pytest.approx(result.table["simulated"].to_numpy(), rel=0.01)


def test_a_slow_level_with_a_small_change_is_shown_settling(saved):
    slow = "level,stock,input,q,r\nTrees,1e6,1e4,1,0.5\nMoths,1,50,0.02,0.9\nBirds,0.1,5,1,1"
    result = workbench.press_chain(saved(slow), cropping_change=0.1)
    shown = result.transient.relative_stock[-1] - 1
    assert shown == pytest.approx(result.table["simulated"].to_numpy(), rel=0.01)


def test_defaults_that_decide_the_answer_are_named(saved):
    chain = "level,stock,input,c,q,r\nGrass,9,90,1,1,\nHare,3,9,1,,\nLynx,1,2,1,1,"
    (warning,) = workbench.press_chain(saved(chain)).warnings
    assert "q = 1 for Hare; r = 1 for every level" in warning and "in proportion" in warning
    growth, control, *_ = workbench.assess_predators(saved(PREDATORS)).warnings
    assert "r_1 = 1, r_2 = 1 and K_2 = 1 for every row; K_1 = 1 for Sated and Greedy" in growth
    assert "control_1 = strong for Sated and Greedy; control_2 = weak for every row" in control
    assert not workbench.press_chain(workbench.example("food_chain.csv")).warnings


@pytest.fixture(scope="module")
def lake():
    return workbench.assess_predators(workbench.example("energetics.csv"))


def test_long_headings_give_the_same_predators(lake):
    longer = {"r_1": "growth_rate_1", "K_1": "carrying_capacity_1", "name": "Predator"}
    longer |= {"r_2": "Prey 2 growth rate (1/yr)", "K_2": "K (prey 2)"}
    again = workbench.assess_predators(lake.inputs.rename(columns=longer))
    assert again.table.equals(lake.table) and again.warnings == lake.warnings


def test_observed_biomass_gives_back_the_capacity_and_the_control(lake):
    hidden = ["K_1", "K_2", "control_1", "control_2"]
    biomass = lake.table[["prey_biomass_1", "prey_biomass_2"]]
    again = workbench.assess_predators(lake.inputs.drop(columns=hidden).join(biomass)[:4])
    pd.testing.assert_frame_equal(again.inputs, lake.inputs[:4])
    pd.testing.assert_frame_equal(again.table, lake.table[:4])
    assert not again.reading.warnings


@pytest.mark.parametrize(
    ("changes", "biomass", "message"),
    [
        # Pike eat 0.42 of a prey with r = 1.2, and K = 2 then puts that prey at 0.452 or 1.548.
        ({"K_1": None, "prey_biomass_1": 0.3}, np.nan, "not below .* = 0.36"),
        ({"K_1": None, "prey_biomass_1": 0.35}, np.nan, "no steady state for prey 1"),
        ({"K_1": None, "prey_biomass_1": 5}, 5, "implies weak control, so the strong"),
        ({"prey_biomass_1": 0.9}, 0.452, "K_1 was used, and it implies a biomass of 0.452"),
        ({"control_1": None, "prey_biomass_1": 1.4}, 1.548, "implies a biomass of 1.55"),
    ],
)
def test_an_observed_biomass_that_does_not_fit_says_why(lake, changes, biomass, message):
    result = workbench.assess_predators(lake.inputs[:1].assign(**changes))
    assert result.table["prey_biomass_1"][0] == pytest.approx(biomass, abs=1e-3, nan_ok=True)
    assert re.search(message, result.warnings[0])


def test_results_give_their_table_and_their_picture(lake, saved):
    chain = workbench.press_chain(saved(FIG_2), resource_factor=2)
    for result in (lake, chain):
        assert result.to_frame().equals(result.table) and result.to_frame() is not result.table
    lines = {line.get_label(): line for line in chain.plot(Figure().subplots()).lines}
    assert lines["Lynx"].get_ydata()[-1] == chain.transient.relative_stock[-1, 2]
    axes = lake.plot(Figure().subplots())
    assert axes.get_yticklabels()[-1].get_text() == "Pike"
    assert axes.containers[0][-1].get_width() == lake.table["return_rate"][0]
