import numpy as np
import pytest
from matplotlib.figure import Figure

from trophic_core.parameters import ParameterError
from trophic_core.size_structure import (
    Parameters,
    State,
    Sweep,
    _community,
    _kernels,
    cod_diet,
    continuation,
    invasion_number,
    long_run,
    polish,
    simulate,
)
from trophic_core.size_structure._community import Community, founders

SEA = Parameters(scenario="TD")


def new_axes():
    return Figure().subplots()


def test_samples_are_what_stopping_the_model_by_hand_shows():
    table = simulate(SEA, 4, samples_per_year=2).to_frame()
    community = Community(SEA, founders(SEA), 4)
    for year in range(4):
        for share in (0.25, 0.75):
            community.advance_to(share * SEA.season)
            for species in ("sprat", "cod"):
                rows = table[(table["time"] == year + share) & (table["species"] == species)]
                years, number, x, y, g = (
                    community.column(species, name)
                    for name in ("years", "number", "irreversible", "reversible", "gonads")
                )
                traits = getattr(SEA, species)
                mass = (1 + traits.juvenile_condition) * x
                length = traits.length_scalar * mass**traits.length_exponent
                expected = np.column_stack([year - years, number, length, x + y + g])[number > 0]
                found = rows[["born", "number", "length", "weight"]]
                np.testing.assert_allclose(found, expected, rtol=1e-12)
        community.advance()


def test_a_run_is_the_same_however_it_is_cut_into_calls(monkeypatch):
    whole, settled = simulate(SEA, 30).to_frame(), long_run(SEA)
    monkeypatch.setattr(_community, "_MOST_ROWS_PER_CALL", 700)
    monkeypatch.setattr(_community, "_YEARS_PER_CALL", 7)
    assert simulate(SEA, 30).to_frame().equals(whole)
    assert long_run(SEA).to_frame().equals(settled.to_frame())


def test_the_kernel_may_not_reorder_its_sums():
    # Reordered sums follow the processor's vector width, and chaos then changes every result.
    assert not {"reassoc", "fast"} & set(_kernels.run.targetoptions["fastmath"])


def test_a_long_run_gives_its_table_and_its_picture():
    run = long_run(SEA, 12, State().stocked("sprat", 1))
    table = run.to_frame()
    assert table["year"].tolist() == list(range(12))
    (line,) = run.plot(new_axes()).lines
    np.testing.assert_array_equal(line.get_ydata(), table["sprat_biomass"])
    cohorts = run.state.to_frame()
    assert set(cohorts["species"]) == {"sprat"}
    assert cohorts.drop(columns="species").equals(run.state.sprat.to_frame())


def test_a_trajectory_draws_a_growth_curve_for_each_cohort():
    trajectory = simulate(SEA, 6)
    for species, own in trajectory.to_frame().groupby("species"):
        lines = trajectory.plot(new_axes(), species).lines
        assert len(lines) == own["born"].nunique()
        np.testing.assert_array_equal(lines[0].get_ydata(), own.loc[own["born"] == 0, "length"])


def test_a_branch_gives_its_table_and_its_picture():
    (branch,) = continuation([Sweep(SEA, "productivity", [0.001, 0.01, 0.03], 20, 0)])
    table, axes = branch.to_frame(), branch.plot(new_axes())
    assert table["productivity"].tolist() == [0.001, 0.01, 0.03]
    assert (axes.get_xlabel(), axes.get_xscale()) == ("productivity", "log")
    np.testing.assert_array_equal(axes.lines[1].get_ydata(), table["cod_biomass_mean"])


def test_the_diet_of_a_rare_cod_follows_its_attack_rates():
    cod = SEA.cod
    diet = cod_diet(SEA, 3, State().stocked("cod", 1e-9))
    assert not diet.fish.any()
    np.testing.assert_allclose(diet.plankton + diet.benthos, 1)
    assert (diet.plankton[diet.length < cod.benthivory_start - 0.5] == 1).all()
    # Halfway through the shift, time is split evenly between two ungrazed foods.
    halfway = (cod.benthivory_start + cod.piscivory_start) / 2
    mass = (halfway / cod.length_scalar) ** (1 / cod.length_exponent)
    plankton = cod.plankton_attack_scalar * mass**cod.plankton_attack_exponent * SEA.productivity
    benthos = cod.benthos_attack_scalar * mass**cod.benthos_attack_exponent
    share = np.interp(halfway, diet.length, diet.plankton)
    assert share == pytest.approx(plankton / (plankton + benthos), abs=0.05)


def test_only_large_cod_eat_fish():
    diet = cod_diet(SEA, 3, long_run(SEA, 20).state)
    assert not diet.fish[diet.length < SEA.cod.piscivory_start - 0.5].any()
    assert diet.fish.max() > 0.01
    assert len(diet.plot(new_axes()).patches) == 3 * len(diet.to_frame())
    assert cod_diet(SEA, 1, State()).to_frame().empty


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: long_run(None), "parameters"),
        (lambda: long_run(SEA, start="cod"), "start"),
        (lambda: simulate({"scenario": "TD"}, 3), "parameters"),
        (lambda: cod_diet(Parameters, 3), "parameters"),
        (lambda: invasion_number(None, "cod"), "parameters"),
        (lambda: Sweep(None, "productivity", [1, 2]), "parameters"),
        (lambda: Sweep(SEA, "productivity", None), "values"),
        (lambda: continuation(Sweep(SEA, "productivity", [1, 2])), "sweeps"),
        (lambda: continuation([SEA]), "each sweep"),
        (lambda: State(cod=None), "cod"),
        (lambda: polish(None), "fit"),
    ],
)
def test_an_argument_of_the_wrong_type_is_named(call, name):
    with pytest.raises(ParameterError, match=f"^{name} must be of type"):
        call()
