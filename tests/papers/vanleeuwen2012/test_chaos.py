"""Much of the model is chaotic, but what the references record must not be."""

import pytest

from trophic_core.companion._catalogue._papers import load_paper
from trophic_core.companion._display import _digest
from trophic_core.papers import vanleeuwen2012 as paper
from trophic_core.size_structure import Parameters, State, _community, long_run, stored_fits

CLAIMS = load_paper("vanleeuwen2012").claims
DIGITS = 2


def nudge_every_start(monkeypatch):
    """Move the eggs and the cohorts that any run starts from by a part in 10¹²."""
    load = _community.Community.__init__

    def load_nudged(community, *arguments):
        load(community, *arguments)
        for name in ("stocked_eggs", "number"):
            community.fish[name] *= 1 + 1e-12

    monkeypatch.setattr(_community.Community, "__init__", load_nudged)


def recorded(values, resolution):
    """The verdicts and the summary of every diagram, as a reference holds them."""
    study = paper.Study(Parameters().replace(values), resolution)
    found = paper.check_all(study)
    judged = [(c, c.judge(found[c.id].value, evidence=found[c.id].evidence)) for c in CLAIMS]
    diagrams = [*study.every_treatment(), *study.over("cod.egg_loss"), *study.over("cod.harvest")]
    tables = [_digest.of_frame(d.treatment, d.to_frame(), DIGITS) for d in diagrams]
    return _digest.of_verdicts(judged, DIGITS).splitlines() + tables


def test_the_nudge_does_change_a_long_chaotic_run(monkeypatch):
    sea = Parameters(scenario="TD", productivity=0.1).replace({"cod.harvest": 8.3})
    start = State().stocked("cod", 0.1)
    usual = long_run(sea, 2000, start).seasons["cod_biomass"]
    nudge_every_start(monkeypatch)
    nudged = long_run(sea, 2000, start).seasons["cod_biomass"]
    assert nudged[-20:] != pytest.approx(usual[-20:], rel=0.1)
    assert nudged.mean() == pytest.approx(usual.mean(), rel=0.1)


@pytest.mark.parametrize(
    ("values", "resolution"),
    [({}, paper.RESOLUTIONS["quick"]), (stored_fits()[0], paper.SURVEYS["quick"])],
    ids=["joint", "held-out"],
)
def test_no_reference_or_verdict_changes_with_a_nudge_to_the_start(monkeypatch, values, resolution):
    usual = recorded(values, resolution)
    nudge_every_start(monkeypatch)
    assert recorded(values, resolution) == usual
