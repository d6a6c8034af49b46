import itertools
import tomllib

import numpy as np
import pytest

from trophic_core.companion._catalogue._papers import load_paper
from trophic_core.size_structure import Fit, Parameters, calibrate, polish, stored_fits
from trophic_core.size_structure._evolution import Evolution
from trophic_core.size_structure._targets import declaration

UNKNOWNS, TARGETS = declaration()


def test_the_defaults_are_the_best_fit_and_its_unknowns_are_marked_fitted():
    fitted = {i.name: i.value for i in Parameters().describe() if i.origin == "fitted"}
    assert fitted == stored_fits()[0]
    assert fitted.keys() == {unknown.name for unknown in UNKNOWNS}


def test_at_least_eight_different_fits_are_stored_within_the_bounds():
    fits = stored_fits()
    assert len(fits) >= 8
    for fit, unknown in itertools.product(fits, UNKNOWNS):
        value = fit[unknown.name] - fit.get(unknown.above, 0)
        assert 0.999 * unknown.low <= value <= 1.001 * unknown.high
    for first, second in itertools.combinations(fits, 2):
        assert np.median([abs(np.log(first[name] / second[name])) for name in first]) > 0.05


def test_no_target_involves_cannibalism_or_sprat_harvest():
    touched = {name for target in TARGETS for name in target.at}
    assert not touched & {"cod.cannibalism", "sprat.harvest"}


def test_at_least_half_of_the_numeric_claims_are_predictions():
    numeric = [claim for claim in load_paper("vanleeuwen2012").claims if claim.rule != "statement"]
    assert 0 < sum(claim.basis == "fitted" for claim in numeric) <= len(numeric) / 2


def test_a_fit_is_written_as_a_parameter_file():
    values = stored_fits()[-1]
    groups = tomllib.loads(Fit(1, values, 2.0).toml())
    assert {f"{group}.{k}": v for group in groups for k, v in groups[group].items()} == values


def test_a_seed_fixes_the_search(monkeypatch):
    monkeypatch.setattr("trophic_core.size_structure._evolution._OFFSPRING", 7)
    first, again = (calibrate(3, effort=0.02) for _ in range(2))
    assert first == again
    assert polish(first, effort=0.02).values.keys() == first.values.keys()
    assert first.values.keys() == stored_fits()[0].keys()


def test_the_evolution_strategy_solves_a_narrow_tilted_valley():
    random = np.random.default_rng(0)
    tilt = np.linalg.qr(random.normal(size=(8, 8)))[0] * np.geomspace(1, 100, 8)
    optimum = np.linspace(0.2, 0.9, 8)
    evolution = Evolution(np.full(8, 0.5), 0.01 * np.eye(8), random)
    point, _ = evolution.run(lambda x, _: (((x - optimum) @ tilt) ** 2).sum(), 200)
    assert point == pytest.approx(optimum, abs=1e-4)
