# ---
# jupyter:
#   kernelspec: {display_name: Python 3, language: python, name: python3}
#   trophic:
#     items: [table3, fig6]
#     order: 4
#     model: trophic_core.prey_pulses:Stock
# ---

# %% [markdown]
# # Pulses and the stock
#
# Does faster growth add up to a larger stock? In a pulse year the spawning biomass gains up to
# {{ best_biomass }}%, and forage fish give the most. Little of that reaches the next generation
# unless the stock is heavily fished: recruitment then gains up to {{ best_recruits }}%, against
# {{ best_recruits_low }}% under low fishing. Pressure from the top sets the size of the response
# from the bottom.
#
# ## The design

# %% tags=["parameters"]
profile = "standard"
overrides = {}
runs = 1000  # [10, 200000]: runs of each scenario
seed = 0  # [0, 4294967295]: seed of the random numbers

# %%
import numpy as np
import pandas as pd

from trophic_core._pages.buchheister2015.statistics import claim_from_runs, listed, medians
from trophic_core.companion.page import Page
from trophic_core.papers.buchheister2015 import (
    FACTORIAL,
    METRICS,
    population_figure,
    warn_of_extinction,
)
from trophic_core.prey_pulses import Scenario, Stock, pulse_experiment, reference_points

page = Page("buchheister2015/population", profile, overrides)
stock = page.parameters(Stock())
high, target = stock.high_fishing, Scenario("L").fishing_mortality(stock)[0]
pulses = (
    f"{stock.pulse_count} years of {stock.pulse_size[0]:g} to {stock.pulse_size[1]:g} times the"
)
falls = f"After the burn-in, F falls steadily from {high:g} to {target:.2f} in"
levels = [
    *(
        ("Pulse", f"Prey {number}", f"{pulses} {name} ({stock.region_names[0]} only)")
        for number, name in enumerate(stock.prey_names, start=1)
    ),
    ("Fishing", "H", f"High: F stays at {high:g}"),
    ("Fishing", "L", f"Low: F stays at the target, {target:.2f}"),
    ("Fishing", "D", f"{falls} {stock.ramp_years} years"),
    ("Fishing", "D2", f"{falls} {stock.ramp_years / 2:g} years; for rebuilding times only"),
    ("Fishing", "M", f"Moratorium: F drops from {high:g} to 0 at once; for rebuilding times only"),
    ("Movement", "Migration", "Fish move with the seasons, as Table A1 gives"),
    ("Movement", "Mixed", "Recruits and older fish spread evenly over the regions every season"),
]
page.table(
    "table3",
    pd.DataFrame(levels, columns=["Factor", "Level", "Meaning"]),
    caption="The scenarios. F is the fishing mortality of fully selected ages, per year.",
)

# %% [markdown]
# The gains in spawning biomass, $\Delta S$, and in yield, $\Delta Y$, are averages over the pulse
# years, as [for weight](weights.md). The gain in recruits, $\Delta R$, is taken a year later.

# %%
results = pulse_experiment(stock, runs=runs, seed=seed, executor=page.executor)
warn_of_extinction(page, results)
page.figure(
    "fig6",
    *population_figure(stock, results),
    caption=f"""Gains in (A) spawning biomass, (B) yield and (C) the next year's recruits, over
    base runs without pulses. Each box holds {runs} runs, drawn as in Figure 4.""",
    alt="Three panels of box plots, for each pulsed prey under three levels of fishing and two "
    "kinds of movement.",
)

# %% [markdown]
# **Forage fish matter most** because fish of many ages eat them, including the young ones that grow
# fastest.
#
# **Fishing decides which other prey matters.** Heavy fishing leaves a stock of young fish, which eat
# crustaceans. Light fishing leaves old ones, which eat larger fish.
#
# **Fishing decides how much reaches recruitment.** By eq. T2.1, a small gain in spawners gives
#
# $$
# \Delta R \approx \frac{\Delta S}{1 + S/\kappa_{SR}},
# $$
#
# so a depleted stock passes on much of its gain, and a rebuilt one passes on little. With forage
# fish, the ratio of the medians is {{ passed_high }} under high fishing and {{ passed_low }} under
# low.
#
# **Migration helps a little.** It brings the fish nearshore, where the pulses are, for the warm
# months in which they feed best.
#
# ## Published against reproduced

# %% tags=["paper"]
# Gains as [metric, fishing (H, D, L), movement, pulsed prey, run].
gains = np.array([[getattr(results[s], metric) for s in FACTORIAL] for metric in METRICS])
gains = gains.reshape(3, 3, 2, stock.prey, runs)
typical = medians(gains)
biomass, landed, recruits = typical
for name, values in zip(("biomass", "yield", "recruits"), gains, strict=True):
    claim_from_runs(page, f"largest_{name}_gain", lambda x: medians(x).max(), values)

likeness = np.corrcoef(typical.reshape(3, -1))[np.triu_indices(3, 1)]
page.claim("metrics_alike", likeness.min() > 0.5, evidence=f"r = {listed(likeness, 2)}")
ahead = np.sum(biomass > np.maximum(landed, recruits))
page.claim(
    "biomass_gains_most", ahead > 0.75 * biomass.size, evidence=f"in {ahead} of {biomass.size}"
)
wins = typical.argmax(axis=-1) == 1
page.claim("forage_fish_best", wins.all(), evidence=f"in {wins.sum()} of {wins.size}")
claim_from_runs(
    page, "forage_fish_lead", lambda x: (medians(x)[..., [1]] - medians(x)).max(), gains
)
lead = typical[..., 0] - typical[..., 2]
page.claim(
    "crustaceans_under_high", (lead[:, 0] > 0).all(), evidence=f"by {listed(lead[:, 0])} points"
)
page.claim(
    "large_fish_under_low", (lead[:, 2] < 0).all(), evidence=f"by {listed(-lead[:, 2])} points"
)


def migration_lead(values):
    return medians(values[:, 0]) - medians(values[:, 1])


claim_from_runs(page, "migration_lead_least", lambda x: migration_lead(x).min(), gains[0])
claim_from_runs(page, "migration_lead_most", lambda x: migration_lead(x).max(), gains[0])
claim_from_runs(page, "recruits_minimal", lambda x: medians(x).max(), gains[2, 1:])
claim_from_runs(page, "recruits_under_high", lambda x: medians(x).min(), gains[2, 0, :, 1])

more_when_fished = (typical[:, 0] - typical[:, 2])[[0, 2]]  # [S or R, movement, prey]
page.claim(
    "fishing_amplifies",
    (more_when_fished[..., :2] > 0).all(),
    evidence=f"by {more_when_fished[..., :2].min():.1f} points or more",
)
page.claim(
    "large_fish_under_high",
    (more_when_fished[0, :, 2] < 0).all() and (recruits[0, :, 2] > recruits[1:, :, 2]).all(),
    evidence=f"ΔS {listed(biomass[:, 0, 2])} and ΔR {listed(recruits[:, 0, 2])} under H, D, L",
)

low = Scenario("L")
flatter = stock.replace(
    max_recruits_per_biomass=stock.max_recruits_per_biomass / 2, target_fishing=target
)
other = pulse_experiment(flatter, [low], runs=runs, seed=seed, executor=page.executor)[low]
extra = medians(np.array([other.spawning_biomass, other.recruits])) - typical[[0, 2], 2, 0]
page.claim(
    "lower_steepness",
    (extra > 0).all(),
    evidence=f"at steepness {reference_points(flatter).steepness:.2f}, ΔS gains "
    f"{listed(extra[0], 2)} points and ΔR {listed(extra[1])}",
)
page.glue(
    best_biomass=f"{biomass.max():.0f}",
    best_recruits=f"{recruits.max():.0f}",
    best_recruits_low=f"{recruits[2].max():.0f}",
    passed_high=f"{recruits[0, 0, 1] / biomass[0, 0, 1]:.2f}",
    passed_low=f"{recruits[2, 0, 1] / biomass[2, 0, 1]:.2f}",
)
page.verdicts()

# %% [markdown]
# **Try it.** A pulse need not be good news. Make the prey fail instead:
# `trophic run buchheister2015/fig6 -p pulse_size=0.2,0.5`.
