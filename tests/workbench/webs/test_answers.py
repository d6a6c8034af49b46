"""What the user is told about a web, and its pictures."""

import itertools

import numpy as np
import pandas as pd
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from tests.food_web.random_webs import random_groups
from trophic_core import food_web, workbench
from trophic_core.companion import style
from trophic_core.parameters import ParameterError
from trophic_core.workbench import webs

UNSTABLE = food_web.Feeding(prey_dependence=0.3, interference=0.05)


@pytest.fixture(scope="module")
def sea():
    return webs.read(*(workbench.example(f"food_web_{part}.csv") for part in ("groups", "diet")))


def test_the_example_balances_and_has_every_label(sea):
    result = webs.assess(sea)
    assert list(result.table)[:7] == [
        "group",
        "trophic_level",
        "biomass",
        "ecotrophic_efficiency",
        "bottom_up",
        "top_down",
        "top_down_share",
    ]
    assert result.warnings == ()
    assert set(result.table["control"]) == {"top-down", "bottom-up", "undecided"}


def test_an_unstable_web_gets_a_warning_and_no_answer(sea):
    result = webs.assess(sea, UNSTABLE)
    assert "unstable at prey dependence 0.3 and interference 0.05" in result.warnings[0]
    assert set(result.table["control"]) == {"undecided"}
    assert result.table[["bottom_up", "top_down", "top_down_share"]].isna().all(axis=None)
    pressed = webs.press(result)
    assert pressed.table[["linear", "simulated"]].isna().all(axis=None)
    assert "unstable" in pressed.warnings[-1]
    assert webs.matrix_figure(result)[1]["response"].isna().all()
    assert len(webs.press_figure(pressed).axes) == 1


def test_a_web_with_no_producer_is_undecided():
    flows = pd.DataFrame({"from": ["Detritus", "Worms"], "to": ["Worms", "Moles"], "flow": [9, 3]})
    result = webs.assess(webs.read(flows))
    assert "no producer" in result.warnings[-1]
    assert set(result.table["control"]) == {"undecided"}


def test_groups_can_have_values_of_their_own(sea):
    own = pd.DataFrame({"Group": ["cod", "Krill"], "Interference": [0.2, 0.9]})
    result = webs.assess(sea, food_web.Feeding(interference=0.6), by_group=own)
    expected = [{"Cod": 0.2, "Krill": 0.9}.get(name, 0.6) for name in sea.web.living_names]
    direct = food_web.control(sea.web, food_web.Feeding(interference=expected))
    assert result.table["top_down"].tolist() == direct.top_down.tolist()
    assert webs.assess(sea, by_group=result.table).table.equals(result.table)
    with pytest.raises(ParameterError, match="unknown group 'Cods'"):
        webs.assess(sea, by_group=own.replace("cod", "Cods"))


@pytest.mark.parametrize(
    ("name", "press"),
    [
        ("", {"effort": {"Seiners": 0.2}}),
        ("trawlers", {"effort": {"Trawlers": 0.2}}),
        ("All fleets", {"effort": {"Trawlers": 0.2, "Seiners": 0.2}}),
        ("sand eels", {"loss": {"Sand eels": 0.2}}),
        ("resource", {"resource": 0.2}),
    ],
)
def test_a_press_by_name(sea, name, press):
    table = webs.press(webs.assess(sea), name, 0.2).table
    press = food_web.Press(**press)
    assert table["linear"].tolist() == food_web.predict(sea.web, press).change.tolist()
    assert table["simulated"].tolist() == food_web.simulate(sea.web, press).response.change.tolist()


def test_a_press_beyond_the_linear_theory_is_flagged(sea):
    pressed = webs.press(webs.assess(sea), "Seals", 2)
    assert "more than everything for: Seals" in pressed.warnings[0]
    assert pressed.table["simulated"].min() > -1


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"press": "Codd"}, "nearest is 'Cod'"),
        ({"press": "Detritus"}, "fixed supply"),
        ({"press": "resource", "press_size": -1}, "press_size"),
        ({"diet": "diet.csv"}, "give that as table"),
        ({"table": "absent.csv"}, "absent.csv"),
        ({"interference": (0.1, 0.2)}, "2 entries for 16 living groups"),
        ({"producers": "Krill"}, "are for SCOR"),
    ],
)
def test_bad_settings_are_refused_before_a_run(settings, message):
    with pytest.raises(ParameterError, match=message):
        webs.check(**settings)


@pytest.mark.parametrize("seed", range(3))
def test_the_chain_is_accepted_by_the_page_on_chains(seed, tmp_path):
    chain = food_web.lindeman_chain(food_web.mass_balance(random_groups(seed, 20)))
    chain.to_frame().to_csv(tmp_path / "chain.csv", index=False)
    result = workbench.press_chain(tmp_path / "chain.csv", resource_factor=1.01)
    assert result.chain.input == pytest.approx(chain.input)
    assert result.chain.cropping == pytest.approx(chain.catch)


def test_no_name_covers_another_in_a_web_of_eighty():
    figure = webs.web_figure(webs.assess(food_web.mass_balance(random_groups(0, 80))))
    renderer = FigureCanvasAgg(figure).get_renderer()
    boxes = [text.get_window_extent(renderer) for text in figure.axes[0].texts]
    assert len(boxes) == 80
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert all(figure.bbox.contains(box.x1, box.y1) for box in boxes)


def test_names_stay_text_in_every_picture():
    names = ["$\\bad{$", "_hidden"]
    flows = pd.DataFrame({"from": ["import", names[0]], "to": names, "flow": [10, 3]})
    result = webs.assess(webs.read(flows))
    pressed = webs.press(result, names[0])
    figures = [webs.web_figure(result), webs.ranking_figure(result), webs.matrix_figure(result)[0]]
    for figure in (*figures, webs.press_figure(pressed)):
        figure.draw_without_rendering()
        shown = figure.findobj(lambda artist: hasattr(artist, "get_text"))
        assert set(names) <= {text.get_text() for text in shown}


def test_results_draw_their_own_numbers(sea):
    response = food_web.predict(sea.web, food_web.Press(resource=0.1))
    bars = response.plot(style.subplots()[1]).patches
    assert [bar.get_width() for bar in bars] == pytest.approx(np.sort(100 * response.change))
    impacts = food_web.responses(sea.web)
    assert (impacts.plot(style.subplots()[1]).images[0].get_array() == impacts.matrix).all()
    chain = food_web.lindeman_chain(sea.web)
    bars = chain.plot(style.subplots()[1]).patches
    assert [bar.get_width() for bar in bars] == pytest.approx(chain.input)
