# ---
# jupyter:
#   kernelspec: {display_name: Python 3, language: python, name: python3}
#   trophic:
#     order: 7
#     model: trophic_core.prey_pulses:Stock
#     varied: [appetite_weight, catch_numbers]
#     profiles: {quick: {runs: 100}}
# ---

# %% [markdown]
# # What our readings change
#
# We had to supply two sets of data that the paper leaves out, and to choose between its words and
# its equation for yield. How much rests on each? The starting numbers change little. The yield
# equation moves $F_\mathrm{MSY}$ and the target, and hardly touches the gains from pulses. The
# reference weights matter most.
#
# | Open point | Our reading | Also tried |
# |---|---|---|
# | Maximum consumption (T2.22) depends on survey weights that were not published | The model's own growth curve without noise, held fixed | That curve a fifth lighter or heavier; each fish's current weight |
# | Runs start from numbers at age in 1989 that we could not get | {{ start }} kmt of spawners, in the ages that high fishing leaves | A fifth of that, and ten times it |
# | Yield (T2.11) is called Baranov's equation, but is printed otherwise | As printed | Baranov's |
#
# We also fish at the model's own $F_\mathrm{MSY}$, so the last row below tries the paper's value.

# %% tags=["parameters"]
profile = "standard"
overrides = {}
runs = 1000  # [10, 200000]: runs of each scenario
seed = 0  # [0, 4294967295]: seed of the random numbers

# %%
import numpy as np
import pandas as pd

from trophic_core.companion import style
from trophic_core.companion.page import Page
from trophic_core.papers.buchheister2015 import warn_of_extinction
from trophic_core.prey_pulses import (
    Scenario,
    Stock,
    anchored,
    pulse_experiment,
    simulate,
    target_biomass,
)

page = Page("buchheister2015/readings", profile, overrides)
stock = page.parameters(Stock()).replace(appetite_weight="reference", catch_numbers="end")
high, slow = Scenario("H"), Scenario("D")
weights = np.array(anchored(stock).reference_weights)
readings = {
    "Our readings": {},
    "Reference weights × 0.8": {"reference_weights": 0.8 * weights},
    "Reference weights × 1.2": {"reference_weights": 1.2 * weights},
    "Current weight": {"appetite_weight": "current"},
    "Starting numbers × 0.2": {"initial_biomass": 0.2 * stock.initial_biomass},
    "Starting numbers × 10": {"initial_biomass": 10 * stock.initial_biomass},
    "Baranov's yield": {"catch_numbers": "start"},
    "Target F cut to two decimals": {
        "target_fishing": np.floor(100 * Scenario("L").fishing_mortality(stock)[0]) / 100
    },
}


def headlines(variant):
    results = pulse_experiment(variant, [high, slow], runs=runs, seed=seed, executor=page.executor)
    if variant == stock:
        warn_of_extinction(page, results)
    gains = {"Δw": "weight", "ΔS": "spawning_biomass", "ΔY": "fishery_yield", "ΔR": "recruits"}
    return {
        "Target F": Scenario("L").fishing_mortality(variant)[0],
        "Target S (kmt)": target_biomass(variant),
        **{
            f"{symbol} (%)": np.median(getattr(results[high], metric), axis=-1).max()
            for symbol, metric in gains.items()
        },
        "Years to rebuild": np.median(results[slow].base_rebuilding_years),
    }


table = pd.DataFrame(
    {name: headlines(stock.replace(changes)) for name, changes in readings.items()}
).T
shown = table.map("{:.1f}".format)
shown["Target F"] = table["Target F"].map("{:.3f}".format)
page.table(
    "readings",
    table.reset_index(names="Reading"),
    shown=shown.reset_index(names="Reading"),
    caption=f"""Headline results under each reading, on the same {runs} runs. Gains are the largest
    median over prey (and ages) under high fishing with migration. Years to rebuild are the median
    under decreasing fishing, without pulses.""",
)

# %% tags=["paper"]
moved = (table - table.loc["Our readings"]).abs()
gains = ["Δw (%)", "ΔS (%)", "ΔY (%)", "ΔR (%)"]
page.glue(
    start=f"{stock.initial_biomass:.1f}",
    by_curve=f"{moved.filter(like='Reference', axis=0)[gains].max(axis=None):.1f}",
    by_current=f"{100 * (table.loc['Current weight', 'Δw (%)'] / table.loc['Our readings', 'Δw (%)'] - 1):.0f}",
    by_start=f"{moved.filter(like='Starting', axis=0)[gains].max(axis=None):.1f}",
    start_years=f"{moved.filter(like='Starting', axis=0)['Years to rebuild'].max():g}",
)

# %% [markdown]
# An error of a fifth in the reference weights moves these gains by up to {{ by_curve }} points. That is
# why claims which depend on them get the tolerance for a reconstructed input. Letting appetite
# follow a fish's current weight is a different model: a fish that a pulse has fattened then eats
# more, and the peak gain in weight grows by {{ by_current }}%. The paper's Table 1 names the survey
# mean, so we hold the weights fixed.
#
# ## Would another reading remove the misses?

# %% tags=["paper"]
mixed = Scenario("H", "mixed")


def misses(variant):
    scenarios = [high, mixed, slow, Scenario("D2")]
    results = pulse_experiment(variant, scenarios, runs=runs, seed=seed, executor=page.executor)
    migrating, mixing = (np.median(results[s].weight, axis=-1) for s in (high, mixed))
    return {
        "Δw at age 0 from prey 1 (%)": migrating[0, 0],
        "Largest fall in Δw with mixing (points)": (migrating - mixing).max(),
        "Largest ΔR under D (%)": np.median(results[slow].recruits, axis=-1).max(),
        "Largest Δt (%)": max(results[s].time_saved.max() for s in scenarios[2:]),
    }


missed = pd.DataFrame({name: misses(stock.replace(changes)) for name, changes in readings.items()})
missed = missed.T.rename_axis("Reading").reset_index()
published = pd.DataFrame([["Published", "16 to 18", "8", "under 4", "63"]], columns=missed.columns)
page.table(
    "misses",
    missed,
    shown=pd.concat([published, missed.round(1)]),
    caption="Four numbers that differ from the paper's, under each reading.",
)

# %% [markdown]
# Lighter reference weights bring the two gains in weight towards the paper's values, and
# $F_\mathrm{MSY}$ and $\Delta S$ with them. So the survey's fish may have been lighter than our
# curve. We do not adopt that: a curve chosen to match these results could not then be tested by
# them. No reading removes the other two misses.
#
# ## The burn-in forgets the start

# %%
figure, axes = style.subplots(height=3)
starts = []
for factor, dashes in ((10, "--"), (1, "-"), (0.2, ":")):
    start = factor * stock.initial_biomass
    biomass = simulate(stock.replace(initial_biomass=start), slow, seed=seed).spawning_biomass
    years = np.arange(stock.years + 1)
    starts.append(
        pd.DataFrame({"start_kmt": start, "year": years, "biomass_kmt": [start, *biomass]})
    )
    axes.plot(years, starts[-1]["biomass_kmt"], dashes, label=f"Start at {start:.3g} kmt")
axes.axvspan(0, stock.burn_in, color="#F0F0F0", zorder=0)
axes.set(xlabel="Year", ylabel="Spawning biomass (kmt)", yscale="log", xlim=(0, stock.years))
axes.legend(loc="lower right")
page.figure(
    "starting_numbers",
    figure,
    pd.concat(starts),
    caption="One base run under decreasing fishing, from three starts. The burn-in is shaded.",
    alt="Three curves of spawning biomass start far apart, draw together, and merge.",
)

# %% [markdown]
# By the end of the burn-in the curves have all but met. Across this fiftyfold range of starts, no
# gain in the first table moves by more than {{ by_start }} points, and the median rebuilding time
# moves by {{ start_years }} years.
#
# **Try it.** Every page accepts the other readings:
# `trophic run buchheister2015/fig6 -p appetite_weight=current -p catch_numbers=start`.
