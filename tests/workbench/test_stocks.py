"""A user's assessment: how it is read, its reference points, and its rebuilding."""

import math

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

from tests.prey_pulses.assessments import TABLES
from trophic_core.parameters import ParameterError
from trophic_core.workbench.stocks import StockSettings, assess_stock, check_stock, rebuild
from trophic_core.workbench.stocks._per_recruit import PerRecruit

HEADER = "age,weight,maturity,selectivity,natural_mortality\n"
ROWS = "1,0.2,0,0.1,0.4\n2,0.7,0.5,0.6,0.3\n3,1.3,1,1,0.2\n4,2.4,1,1,0.2\n"
CALM = {"recruitment_sd": 0, "prey_sd": 0}


def frame(name):
    columns = dict(TABLES[name])
    first = columns.pop("first_age")
    return pd.DataFrame({"age": first + np.arange(len(columns["weight"])), **columns})


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (path := tmp_path / "stock.csv").write_text(text, encoding="utf-8")
        return path

    return save


@pytest.fixture(scope="module")
def cod():
    return assess_stock(frame("cod"))


def test_the_check_has_the_closed_form_of_a_stock_without_ages():
    # One weight and one mortality: S/R = w / (1 - exp(-Z)), and Y/R = w F / Z.
    ages = pd.DataFrame(
        {"weight": 2.0, "maturity": 1.0, "selectivity": 1.0, "natural_mortality": [0.2] * 5}
    )
    unfished, fished = 2 / (1 - math.exp(-0.2)), 2 / (1 - math.exp(-0.5))
    biomass, catch = PerRecruit(ages, 0.6, 10).steady_state(0.3)
    recruits = biomass / fished
    assert catch == pytest.approx(recruits * 2 * 0.3 / 0.5)
    # Beverton–Holt, written with steepness.
    assert recruits == pytest.approx(4 * 0.6 * 10 * biomass / (10 * unfished * 0.4 + 2 * biomass))


@pytest.mark.parametrize("name", ["cod", "late cod", "herring", "early flatfish", "tuna"])
def test_reference_points_agree_with_yield_per_recruit(name):
    assessment = assess_stock(frame(name), StockSettings(steepness=0.8, unfished_recruits=3e4))
    points = assessment.to_frame()
    assert_allclose(points["value"], points["per_recruit"], rtol=0.03)
    assert assessment.fits and not assessment.warnings
    assert list(assessment.growth) == ["age", "given", "modelled"]
    assert assessment.growth["given"].tolist() == TABLES[name]["weight"]


def test_a_disagreement_with_the_check_is_reported():
    assert "differ by more than 10% in f_msy" in assess_stock(frame("two ages")).warnings[0]


def test_weights_that_cannot_be_fitted_are_reported():
    shrinking = frame("cod")
    shrinking.loc[7, "weight"] = 5.0
    assessment = assess_stock(shrinking)
    assert not assessment.fits
    assert "cannot fit" in assessment.warnings[0]
    assert "from 8.1 kg at age 7 to 5 kg at age 8" in assessment.warnings[0]


def test_a_stock_without_f_msy_gets_another_target():
    assessment = assess_stock(frame("anchovy"))
    assert math.isnan(assessment.f_msy) and "no F_MSY" in assessment.warnings[0]
    rebuilding = rebuild(assessment, runs=10)
    assert rebuilding.target == pytest.approx(0.4 * assessment.unfished_biomass)
    assert rebuilding.fishing_mortality == pytest.approx(0.75 * 1.2)
    assert assessment.yield_curve().notna().all(axis=None)


@pytest.mark.parametrize("fishing", [0, 0.08])
def test_rebuilding_takes_as_long_as_in_a_yearly_projection(fishing):
    table = frame("late cod")
    assessment = assess_stock(table, StockSettings(**CALM))
    rebuilding = rebuild(assessment, fishing, runs=2)
    weight, maturity, selectivity, deaths = table.to_numpy()[:, 1:].T
    unfished = assessment.unfished_biomass

    def recruits(biomass):
        return 4 * 0.75 * 100 * biomass / (0.25 * unfished + 2.75 * biomass)

    numbers, biomass = np.ones(len(table)), [unfished] * 3
    for mortality in [rebuilding.stock.high_fishing] * 500 + [fishing] * 40:
        survivors = numbers * np.exp(-deaths - mortality * selectivity)
        numbers = np.r_[recruits(biomass[-3]), survivors[:-2], survivors[-2:].sum()]
        biomass.append(numbers @ (weight * maturity))
    assert biomass[-41] == pytest.approx(0.25 * assessment.s_msy, rel=0.03)
    expected = np.argmax(np.array(biomass[-40:]) >= assessment.s_msy) + 1
    assert rebuilding.responses.base_rebuilding_years.tolist() == [expected] * 2


def test_pulses_save_more_if_the_prey_is_more_of_the_diet():
    def saved(share):
        assessment = assess_stock(frame("cod"), StockSettings(diet_share=share))
        return rebuild(assessment, runs=100).mean_years_saved

    assert saved(0) == 0 < saved(0.3) < saved(1)


def test_a_plan_that_cannot_rebuild_is_reported(cod):
    rebuilding = rebuild(cod, 0.6, runs=20)
    assert "settles at" in rebuilding.warnings[0] and "lower bound" in rebuilding.warnings[1]
    assert math.isnan(rebuilding.to_frame().set_index("quantity")["value"].iloc[3])


def test_the_pictures_show_the_results(cod):
    assert_allclose(cod.plot(Figure().subplots()).lines[0].get_ydata(), cod.growth["modelled"])
    rebuilding = rebuild(cod, runs=50)
    pulsed = rebuilding.plot(Figure().subplots()).lines[1].get_ydata()
    assert pulsed[10] == pytest.approx(100 * np.mean(rebuilding.responses.rebuilding_years <= 10))


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "".join(reversed(ROWS.splitlines(keepends=True))),
        HEADER + ROWS.replace("\n4,", "\n4+,").replace("\n2,", "\nAge 2,"),
        (HEADER + ROWS).replace(",", ";").replace(".", ","),
        "Age,Mean weight (g),Mat (%),Sel,M\n1,200,0,0.1,0.4\n2,700,50,0.6,0.3\n3,1300,100,1,0.2\n"
        "4,2400,100,1,0.2\n",
    ],
)
def test_a_table_as_people_write_it_is_the_same_table(saved, text):
    expected = assess_stock(saved(HEADER + ROWS))
    found = assess_stock(saved(text))
    assert_frame_equal(found.ages, expected.ages)
    assert found.reading.warnings == ()


@pytest.mark.parametrize("cell", ["", "0", "NA"])
def test_the_first_ages_may_have_no_weight(saved, cell):
    assessment = assess_stock(saved(f"{HEADER}0,{cell},0,0,1\n{ROWS}"))
    assert assessment.fits and "no weight for age 0" in assessment.reading.notes[0]
    assert 0 < assessment.growth["modelled"][0] < 0.2
    caught = assess_stock(saved(f"{HEADER}0,{cell},0,0.3,1\n{ROWS}"))
    assert "that guess matters" in caught.warnings[0]


def test_weights_in_a_doubtful_unit_get_a_warning(saved):
    assert (
        "taken to be in kg"
        in assess_stock(saved(HEADER.replace("ght", "ght (oz)") + ROWS)).warnings[0]
    )
    in_grams = frame("herring").eval("weight = 1000 * weight")
    assert "head the column 'weight (g)'" in assess_stock(in_grams).warnings[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\n4,", "\n5,", "row 5, column age: age 4 is missing"),
        ("\n4,", "\n3,", "row 5, column age: age 3 appears twice"),
        ("\n4,", "\n3.5,", "row 5, column age: must be a whole number"),
        ("\n3,", "\n3+,", "row 4, column age: only the oldest age"),
        ("1.3,", "0,", "row 4, column weight: must be above 0"),
        ("2.4,", "24000,", "row 5, column weight: 24000 kg is not the weight of a fish"),
        ("0.7,0.5", "0.7,50", r"row 3, column maturity: must be in \[0, 1\]"),
        ("2.4,1,1,0.2", "2.4,1,1,0", "row 5, column natural_mortality: must be at least 0.01"),
        ("mortality", "mortality (per month)", "the unit of time must be the year"),
        (ROWS, "1,1,1,1,1\n", "at least two ages"),
        (ROWS, "1,1,0,1,1\n2,2,0,1,1\n", "maturity must be above 0 at some age"),
    ],
)
def test_a_bad_table_is_refused_before_the_run(saved, old, new, message):
    with pytest.raises(ParameterError, match=message):
        check_stock(str(saved((HEADER + ROWS).replace(old, new))))


def test_wrong_arguments_are_refused(cod):
    for call in (
        lambda: assess_stock(None),
        lambda: assess_stock(cod.ages, {"steepness": 0.5}),
        lambda: rebuild(cod.stock),
        lambda: rebuild(cod, -1),
        lambda: StockSettings(pulse_size=(3,)),
    ):
        with pytest.raises(ParameterError):
            call()
