# ---
# jupyter:
#   kernelspec: {display_name: Python 3, language: python, name: python3}
#   trophic:
#     items: [fig4, fig5]
#     order: 3
#     model: trophic_core.prey_pulses:Stock
# ---

# %% [markdown]
# # Pulses and growth
#
# Which fish gain from a pulse? Those that already eat that prey, and the young most of all. A pulse
# of crustaceans adds up to {{ peak_1 }}% to the autumn weight of the youngest fish, forage fish add
# {{ peak_2 }}% at age {{ age_2 }}, and larger fish add {{ peak_3 }}% at age {{ age_3 }}.
#
# Each run with pulses has a base run on the same random numbers. The gain is averaged over the
# pulse years $y^*$, for fish that end the autumn nearshore:
#
# $$
# \Delta w = \frac{100}{n_\mathrm{pulse}} \sum_{y^*}
# \frac{w^\mathrm{pulsed}_{y^*} - w^\mathrm{base}_{y^*}}{w^\mathrm{base}_{y^*}}. \tag{2}
# $$

# %% tags=["parameters"]
profile = "standard"
overrides = {}
runs = 1000  # [10, 200000]: runs of each scenario
seed = 0  # [0, 4294967295]: seed of the random numbers

# %%
import numpy as np
import pandas as pd

from trophic_core._pages.buchheister2015.statistics import claim_from_runs, listed, medians
from trophic_core.companion import style
from trophic_core.companion.page import Page
from trophic_core.papers.buchheister2015 import (
    age_names,
    draw_boxes,
    prey_legend,
    prey_look,
    warn_of_extinction,
)
from trophic_core.prey_pulses import Scenario, Stock, cohort_growth, pulse_experiment, simulate

page = Page("buchheister2015/weights", profile, overrides)
stock = page.parameters(Stock())
high = Scenario("H")
results = pulse_experiment(stock, runs=runs, seed=seed, executor=page.executor)
warn_of_extinction(page, {high: results[high]})
gain = results[high].weight

figure, axes = style.subplots(height=3.8)
data = draw_boxes(axes, stock, dict(zip(age_names(stock), gain.swapaxes(0, 1), strict=True)))
axes.set(xlabel="Age (years)", ylabel="Gain in weight, Δw (%)")
prey_legend(figure, axes, stock)
page.figure(
    "fig4",
    figure,
    data.rename(columns={"group": "age"}),
    caption=f"""Gain in weight at age from pulses of each prey, in {runs} runs with migration and
    high fishing. A box spans the middle half of the runs, and its line is the median, with a notch
    for its 95% confidence interval. Whiskers reach the furthest run within 1.5 box lengths, and
    dots are the runs beyond.""",
    alt="Box plots of weight gain by age. Each prey's gain peaks at a different age, and declines "
    "in older fish.",
)

# %% [markdown]
# The order of the peaks follows [the diet](#buchheister2015-fig2). The later peak is lower because
# a large fish turns less of its food into growth, and a year's growth is a smaller part of its
# weight.
#
# ## The luckiest cohorts
#
# A cohort can meet several pulses in its life. We searched every run for the cohort that was
# heaviest just before it joined the plus group.

# %%
growth = cohort_growth(stock, high, runs=runs, seed=seed, executor=page.executor)
age = np.arange(growth.base_mean.size) / 4
figure, axes = style.subplots()
lines = [
    pd.DataFrame({"cohort": "mean of base runs", "age": age, "weight_kg": growth.base_mean.ravel()})
]
for kind, name in enumerate(stock.prey_names):
    weight = growth.fastest[kind].ravel()
    axes.plot(age, weight, **prey_look(stock, kind))
    found = {"run": growth.run[kind], "birth_year": growth.birth_year[kind]}
    lines.append(
        pd.DataFrame({"cohort": f"fastest with {name}", "age": age, "weight_kg": weight, **found})
    )
axes.plot(age, growth.base_mean.ravel(), "--", color=style.BLACK, label="Mean of base runs")
axes.set(xlabel="Age (years)", ylabel="Weight (kg)", ylim=0)
axes.legend(loc="upper left")
page.figure(
    "fig5",
    figure,
    pd.concat(lines),
    caption=f"""The fastest-growing cohort in {runs} runs with pulses of each prey, and the mean
    growth without pulses, under migration and high fishing. The paper's survey points are
    unpublished, and are not shown.""",
    alt="Stepped growth curves. The fastest cohorts pull away from the mean at different ages.",
)

# %% [markdown]
# Even the luckiest of all these cohorts ends only {{ luckiest }}% above the mean. An early lead
# fades, because a heavier fish converts food less efficiently.
#
# ## Published against reproduced

# %% tags=["paper"]
typical = medians(gain)
for age_class in (0, 1):
    claim_from_runs(page, f"weight_prey1_age{age_class}", np.median, gain[0, age_class])
for kind in (1, 2):
    claim_from_runs(page, f"weight_prey{kind + 1}_peak", lambda x: medians(x).max(), gain[kind])
    page.claim(f"weight_prey{kind + 1}_peak_age", str(typical[kind].argmax()))
for kind, start in enumerate((1, typical[1].argmax(), typical[2].argmax())):
    older = typical[kind, start:]
    page.claim(
        f"weight_prey{kind + 1}_declines", (np.diff(older) < 0).all(), evidence=listed(older)
    )

base = simulate(stock, high, seed=seed)
main_prey = np.einsum("ysar,ysarj->aj", base.numbers, base.consumption).argmax(axis=1)
agreeing = np.sum(main_prey == typical.argmax(axis=0))
page.claim(
    "weight_follows_diet", agreeing == stock.ages, evidence=f"at {agreeing} of {stock.ages} ages"
)

mixed = results[Scenario("H", "mixed")].weight
likeness = np.corrcoef(typical.ravel(), medians(mixed).ravel())[0, 1]
lower = np.sum(medians(mixed) < typical)
page.claim(
    "weight_mixed_pattern",
    likeness > 0.95 and lower > 0.75 * typical.size,
    evidence=f"r = {likeness:.3f}; {lower} of {typical.size} lower",
)
claim_from_runs(
    page,
    "weight_mixed_gap",
    lambda x: (medians(x[0]) - medians(x[1])).max(),
    np.array([gain, mixed]),
)
change = np.abs(gain - results[Scenario("L")].weight)[:, :-1].max()
in_plus_group = np.abs(typical - medians(results[Scenario("L")].weight))[:, -1].max()
page.claim(
    "weight_ignores_fishing",
    change < 1e-9,
    evidence=f"{change:.6f} points; {in_plus_group:.1f} in the plus group's median",
)
page.glue(
    **{f"peak_{kind + 1}": f"{typical[kind].max():.0f}" for kind in range(3)},
    **{f"age_{kind + 1}": f"{typical[kind].argmax()}" for kind in (1, 2)},
    luckiest=f"{100 * (growth.fastest[:, -1, -1].max() / growth.base_mean[-1, -1] - 1):.0f}",
)
page.verdicts()

# %% [markdown]
# **Try it.** Well-fed fish have less to gain. Give them four times the prey:
# `trophic run buchheister2015/fig4 -p prey_biomass=1.2e11`.
