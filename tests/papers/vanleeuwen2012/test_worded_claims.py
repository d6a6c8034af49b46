"""Every statement in words must pass for some model or data, and fail for another."""

import dataclasses
import functools

import numpy as np
import pytest

from trophic_core.companion._catalogue._papers import load_paper
from trophic_core.papers.vanleeuwen2012 import HELD_OUT_AIMS, Resolution, Study, check_all
from trophic_core.size_structure import Parameters

CLAIMS = load_paper("vanleeuwen2012").claims
WORDED = [claim.id for claim in CLAIMS if claim.rule in ("statement", "category")]
COARSE = Resolution(1.0, 30, 2, both_ways=False)


class Altered(Study):
    """The joint fit's sweeps, computed once, with each diagram passed through `alter`."""

    def __init__(self, alter, changes=None):
        super().__init__(Parameters(), COARSE)
        self._branches, self._alter = joint()._branches, alter

    def _diagrams(self, cases):
        return [self._alter(diagram) for diagram in super()._diagrams(cases)]


class ScenariosSwapped(Study):
    def __init__(self):
        super().__init__(Parameters(), COARSE)
        self._branches = joint()._branches

    def sea(self, scenario, changes=None):
        return super().sea("TD" if scenario == "no-TD" else "no-TD", changes)


class TreatmentsSwapped(ScenariosSwapped):
    sea = Study.sea

    def treated(self, treatment, changes=()):
        free_base, free, controlled_base, controlled = super().treated(treatment, changes)
        return [free, free_base, controlled, controlled_base]


@functools.cache
def joint():
    return Study(Parameters(), COARSE)


def with_series(diagram, change):
    """The diagram, with `change` applied to every series of its rising sweep."""
    statistics = {
        statistic: {name: change(series) for name, series in getattr(diagram.up, statistic).items()}
        for statistic in ("mean", "minimum", "maximum")
    }
    return dataclasses.replace(diagram, up=dataclasses.replace(diagram.up, **statistics))


def backwards(diagram):
    def flipped(series):
        series, present = series.copy(), np.isfinite(series)
        series[present] = series[present][::-1]
        return series

    return with_series(diagram, flipped)


def flat(diagram):
    return with_series(diagram, np.ones_like)


def other_model(changes):
    return Study(Parameters().replace(changes), COARSE)


STUDIES = {
    "the joint fit": joint,
    "scenarios swapped": ScenariosSwapped,
    "treatments swapped": TreatmentsSwapped,
    "every trend reversed": lambda: Altered(backwards),
    "no trend at all": lambda: Altered(flat),
}


@functools.cache
def outcomes():
    return {name: check_all(study()) for name, study in STUDIES.items()}


@pytest.mark.parametrize("claim", WORDED)
def test_a_worded_claim_can_pass_and_can_fail(claim):
    assert {found[claim].value for found in outcomes().values()} == {True, False}


def test_every_claim_is_tested_and_marked_as_resting_on_the_fit():
    assert outcomes()["the joint fit"].keys() == {claim.id for claim in CLAIMS}
    assert {(claim.basis, claim.choices_text) for claim in CLAIMS} == {("fitted", "the fit")}


def test_the_held_out_fits_aimed_at_under_half_of_the_claims_and_no_effect_of_two_treatments():
    aimed_at = [claim for claim in CLAIMS if claim.id in HELD_OUT_AIMS]
    assert len(HELD_OUT_AIMS) == len(aimed_at) < len(CLAIMS) / 2
    assert not [claim for claim in aimed_at if claim.id.startswith(("cannibal", "prey"))]
    numeric = [claim.id for claim in CLAIMS if claim.id not in WORDED]
    assert len(HELD_OUT_AIMS.intersection(numeric)) <= len(numeric) / 2
