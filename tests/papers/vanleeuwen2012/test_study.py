import pytest

from trophic_core.papers import vanleeuwen2012 as paper
from trophic_core.parameters import ParameterError
from trophic_core.size_structure import Parameters, State, simulate

QUICK = paper.RESOLUTIONS["quick"]


def test_the_food_web_is_drawn_even_where_a_species_cannot_live():
    sea = Parameters()
    only_sprat = simulate(sea, 1, State().stocked("sprat", 1), samples_per_year=1).to_frame()
    cod_panel = paper.food_web_figure(sea, only_sprat).axes[0]
    assert "Cod cannot live here" in [text.get_text() for text in cod_panel.texts]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: paper.Study(None, QUICK), "parameters must be of type"),
        (lambda: paper.Study(Parameters(), "quick"), "resolution must be of type"),
        (lambda: paper.Study(Parameters(), QUICK).over("depth"), "name must be one of"),
        (lambda: paper.Study(Parameters(), QUICK).treated("canibalism"), "nearest is 'cannib"),
        (lambda: paper.Study(Parameters(), QUICK).treated("x", {"depth": 9}), "list of two"),
    ],
)
def test_bad_requests_are_refused(call, message):
    with pytest.raises(ParameterError, match=message):
        call()
