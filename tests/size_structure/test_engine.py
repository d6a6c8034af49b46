import dataclasses

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.size_structure import transcription
from trophic_core.parameters import ParameterError
from trophic_core.size_structure import (
    Parameters,
    Population,
    SimulationError,
    State,
    _biology,
    long_run,
    simulate,
    stored_fits,
)
from trophic_core.size_structure._community import Community, founders

FINE = {"numerics.step": 0.25}
EVERY_MORTALITY = {"cod.cannibalism": True, "cod.harvest": 2, "sprat.harvest": 5}


@pytest.mark.parametrize("species", ["sprat", "cod"])
def test_a_lone_fish_at_constant_food_agrees_with_scipy(species):
    # SciPy stalls at this tolerance on the joint fit, which the next test covers at a looser one.
    sea = Parameters().replace({**stored_fits()[0], **FINE, "numerics.extinct_biomass": 1e-100})
    start = State().stocked(species, 1e-20)
    expected = getattr(transcription.run(sea, 3, start, 1e-8)[0], species)
    found = getattr(simulate(sea, 3, start).state, species)
    assert expected.gonads[0] > 0
    for name in ("number", "irreversible", "reversible", "gonads"):
        assert getattr(found, name)[0] == pytest.approx(getattr(expected, name)[0], rel=2e-3)


@pytest.mark.parametrize("changes", [{}, {"scenario": "TD"}, {"scenario": "TD", **EVERY_MORTALITY}])
def test_a_short_full_run_agrees_with_scipy(changes):
    sea = Parameters().replace({**FINE, **changes, "numerics.least_survival": 1e-7})
    start = long_run(sea, 20).state
    assert start.sprat.present and start.cod.present
    _, expected = transcription.run(sea, 2, start, 1e-5)
    seasons = long_run(sea, 4, start).seasons
    found = np.column_stack([seasons[name][:2] for name in transcription.TALLIES])
    np.testing.assert_allclose(found, expected, rtol=5e-3)


@pytest.mark.parametrize("day", [5.0, 30.0, 60.0])
def test_biomass_eaten_is_biomass_lost_by_prey_and_resources(day):
    sea = Parameters().replace({"cod.cannibalism": True, "productivity": 0.1})
    many_piscivores = long_run(Parameters(scenario="TD"), 30).state
    community = Community(sea, many_piscivores, 1)
    community.advance_to(day)
    before, step = community.sea["resources"][0].copy(), 0.02
    community.advance_to(day + step)
    after, mean = community.sea["resources"][0], community.sea["mean_resources"][0]
    supply = np.array([sea.productivity, sea.productivity, sea.benthos_productivity])
    grazed = (supply - sea.turnover * mean - (after - before) / step) / [1, 1, sea.depth]

    resources_eaten = fish_eaten = killed = 0.0
    for species, plankton in (("sprat", mean[0]), ("cod", mean[1])):
        c = {name: community.column(species, name) for name in community.fish.dtype.names[:-5]}
        met = c["plankton_attack"] * plankton + c["benthos_attack"] * mean[2]
        feeding = c["mid_number"] / (1 + c["handling"] * (met + c["fish_encounter"]))
        resources_eaten += feeding @ met
        fish_eaten += feeding @ c["fish_encounter"]
        killed += (c["mid_number"] * c["mid_weight"]) @ (c["activity"] * c["predation"])
    assert killed > 0
    assert fish_eaten == pytest.approx(killed, rel=1e-9)
    assert resources_eaten == pytest.approx(grazed.sum(), rel=1e-3)  # The solver's tolerance.


def test_an_empty_sea_relaxes_exponentially():
    sea = Parameters(turnover=0.01)
    state = simulate(sea, 1, State(resources=(1.0, 5.0, 20.0))).state
    ungrazed = np.array([3.0, 3.0, 100.0])
    expected = ungrazed + (np.array([1.0, 5.0, 20.0]) - ungrazed) * np.exp(-0.01 * 250)
    np.testing.assert_allclose(state.resources, expected, rtol=1e-12)


def test_egg_loss_is_the_share_that_fails_to_hatch():
    community = Community(
        Parameters().replace({"cod.egg_loss": 0.78}), State().stocked("cod", 1), 1
    )
    community.advance_to(15.0)
    assert community.column("cod", "number")[0] == pytest.approx(0.22)


def test_the_sigmoid_matches_its_piecewise_form():
    lengths = np.linspace(20, 40, 81)
    found = [_biology.sigmoid(length, 25.0, 30.0) for length in lengths]
    np.testing.assert_allclose(found, transcription.sigmoid(lengths, 25, 30), atol=1e-14)


@pytest.mark.parametrize("productivity", [0.01, 0.03])
def test_halving_the_step_moves_means_by_under_one_percent(productivity):
    sea = Parameters(scenario="TD", productivity=productivity)
    usual = long_run(sea)
    halved = long_run(sea.replace({"numerics.step": sea.numerics.step / 2}))
    for name in transcription.TALLIES:
        assert usual.mean[name] == pytest.approx(halved.mean[name], rel=0.01)


def test_stopping_early_gives_the_same_result_as_running_on():
    sea = Parameters(scenario="TD")
    run = long_run(sea, 400)
    community = Community(sea, founders(sea), 400)
    for _ in range(400):
        community.advance()
    assert run.period > 0
    for name, series in run.seasons.items():
        np.testing.assert_allclose(series, community.seasons[name], rtol=1e-3)
    np.testing.assert_allclose(run.state.cod.number, community.state().cod.number, rtol=1e-3)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(
    scenario=st.sampled_from(["no-TD", "TD"]),
    log_productivity=st.floats(-4, 1),
    log_eggs=st.floats(-6, 6),
    egg_loss=st.floats(0, 0.999),
    harvest=st.floats(0, 30),
    cannibalism=st.booleans(),
    step=st.floats(1, 10),
)
def test_nothing_goes_negative(
    scenario, log_productivity, log_eggs, egg_loss, harvest, cannibalism, step
):
    changes = {"cod.egg_loss": egg_loss, "cod.harvest": harvest, "cod.cannibalism": cannibalism}
    sea = Parameters(scenario=scenario, productivity=10**log_productivity)
    start = State().stocked("sprat", 10**log_eggs).stocked("cod", 10**log_eggs)
    run = long_run(sea.replace({**changes, "numerics.step": step}), 12, start)
    assert min(run.state.resources) > 0
    assert all((series >= 0).all() for series in run.seasons.values())
    for population in (run.state.sprat, run.state.cod):
        assert all(np.all(np.asarray(v) >= 0) for v in dataclasses.astuple(population))


def test_extinction_is_reported():
    run = long_run(Parameters(productivity=0.001))
    assert run.persisting == ("sprat",)
    assert not run.state.cod.present


def test_too_many_year_classes_is_an_error_and_not_a_silent_cull():
    sea = Parameters(scenario="TD").replace({"physiology.background_mortality": 1e-5})
    years = np.arange(199.0, 0, -1)
    few, mass = np.full(199, 1e-9), np.full(199, 100.0)
    old = Population(years, few, mass, mass, 0.1 * mass, few)
    with pytest.raises(SimulationError, match="limit of 200 year classes"):
        long_run(sea, 10, State(cod=old))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"cod.egg_loss": 1}, "egg_loss must be in"),
        ({"cod.window_low": 0.6}, "window_low .* must be less than window_best"),
        ({"ripening_day": 300}, "must be less than season"),
        ({"sprat.feeding_age": 199}, "sprat larvae must be feeding"),
        ({"physiology.starvation_condition": 0.8}, "less than cod.juvenile_condition"),
        ({"scenario": "top-down"}, "must be one of"),
    ],
)
def test_impossible_parameters_are_refused(changes, message):
    with pytest.raises(ParameterError, match=message):
        Parameters().replace(changes)


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        (lambda: long_run(Parameters(), 10**9), "years must be in"),
        (lambda: simulate(Parameters(), 10**5, samples_per_year=100), "years must be in"),
        (lambda: State().stocked("herring", 1), "must be one of 'sprat', 'cod'"),
        (lambda: State(resources=(1.0, -1.0, 1.0)), "three positive densities"),
        (lambda: Population(number=np.ones(2)), "one entry for each"),
    ],
)
def test_bad_requests_are_refused(request_, message):
    with pytest.raises(ParameterError, match=message):
        request_()
