# ---
# jupyter:
#   kernelspec: {display_name: Python 3, language: python, name: python3}
#   trophic:
#     order: 5
#     profiles: {quick: {runs: 100}}
# ---

# %% [markdown]
# # Another fish stock
#
# The [prey-pulse model](../buchheister2015/index.md) knows nothing of flounder but its parameters.
# This page runs it on a lake predator with {{ ages }} ages, {{ regions }} regions and {{ prey }}
# prey, described by one file. **The lake and all its numbers are invented for illustration.**
#
# ## The file

# %% tags=["parameters"]
profile = "standard"
overrides = {}
runs = 1000  # [10, 200000]: runs of each scenario
seed = 0  # [0, 4294967295]: seed of the random numbers

# %%
import tomllib

import numpy as np
import pandas as pd

from trophic_core._pages.buchheister2015.boxes import population_figure
from trophic_core.companion.page import Page
from trophic_core.prey_pulses import Scenario, Stock, anchored, pulse_experiment, reference_points

page = Page("workbench/another_stock", profile, overrides)

# %% tags=["show"]
text = page.data("examples/another_stock.toml").read_text(encoding="utf-8")
lake = Stock(**tomllib.loads(text))
print(text)

# %% [markdown]
# Save it as `another_stock.toml`, and any figure or table of the paper can be made for this stock:
#
# ```text
# trophic run buchheister2015/fig6 --params another_stock.toml
# ```
#
# ## Its own targets
#
# The file gives no growth curve and no targets. The model works them out.

# %%
stocks = {"Invented lake stock": lake, "Summer flounder": Stock()}
slow = Scenario("D")
results = {
    name: pulse_experiment(stock, runs=runs, seed=seed, executor=page.executor)
    for name, stock in stocks.items()
}
data = pd.DataFrame(
    {
        "stock": name,
        **vars(reference_points(stock)),
        "oldest_weight": anchored(stock).reference_weights[-1][-1],
        "years_to_rebuild": np.median(results[name][slow].base_rebuilding_years),
    }
    for name, stock in stocks.items()
)
labels = {
    "f_msy": "Fishing mortality at maximum sustainable yield (per year)",
    "msy": "Maximum sustainable yield (kmt a year)",
    "s_msy": "Spawning biomass at that yield (kmt)",
    "unfished_biomass": "Unfished spawning biomass (kmt)",
    "steepness": "Steepness of recruitment",
    "oldest_weight": "Weight at the last age (kg)",
    "years_to_rebuild": "Median years to rebuild under decreasing fishing",
}
shown = data.set_index("stock")[list(labels)].T.rename(labels).map("{:.3g}".format)
page.table(
    "another_stock",
    data,
    shown=shown.rename_axis("Quantity").reset_index(),
    caption="Reference points that follow from each stock's parameters.",
)

# %% [markdown]
# ## Which prey matters?

# %%
found = results["Invented lake stock"]
page.figure(
    "another_stock_gains",
    *population_figure(lake, found),
    caption=f"""The paper's Figure 6 for the invented stock: gains from pulses in (A) spawning
    biomass, (B) yield and (C) the next year's recruits, in {runs} runs.""",
    alt="Three panels of box plots for four prey, under three levels of fishing and two kinds of movement.",
)
best = lake.prey_names[np.median(found[Scenario("H")].spawning_biomass, axis=-1).argmax()]
page.glue(ages=f"{lake.ages}", regions=f"{lake.regions}", prey=f"{lake.prey}", best=best)

# %% [markdown]
# As for flounder, a prey eaten in mid-life matters most: under high fishing it is {{ best }}.
# Heavy fishing again shifts the gains towards the prey of young fish, and passes more of them on to
# recruitment.
#
# ## Describe your own stock
#
# 1. Set `region_names`, `prey_names` and `selectivity`. Their lengths fix the size of every other
#    list, and a list of the wrong length is refused by name.
# 2. Run `buchheister2015/fig2`, and adjust the attack rates and `max_efficiency` until the diet and
#    the growth curve look like yours. If you have survey weights, give them as `reference_weights`.
# 3. Run `buchheister2015/figA1`, and check $F_\mathrm{MSY}$ against your assessment. Set
#    `target_fishing` to use another target.
