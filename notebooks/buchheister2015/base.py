# ---
# jupyter:
#   kernelspec: {display_name: Python 3, language: python, name: python3}
#   trophic:
#     items: [fig2, fig3, figA1]
#     order: 2
#     model: trophic_core.prey_pulses:Stock
#     profiles: {quick: {prey_runs: 50}}
# ---

# %% [markdown]
# # A stock without pulses
#
# Before any experiment, does the model behave like a flounder? Its fish start on crustaceans and
# forage fish, turn to larger fish as they age, and eat {{ least_fed }} to {{ best_fed }}% of what they
# could. The stock gives its largest steady yield at a fishing mortality of {{ f_msy }} a year.
#
# ## Diet, appetite and growth
#
# A fish meets each prey at an attack rate $\alpha$ that changes with its age, and eats
#
# $$
# C_j = \frac{C^\mathrm{max} \alpha_j N_j}{C^\mathrm{max} + \sum_k \alpha_k N_k}. \tag{T2.21}
# $$
#
# It grows by $G = f K \sum_j C_j$ (T2.13), where $f$ falls away from the best temperature, and the
# efficiency $K$ falls as the fish gets heavier.

# %% tags=["parameters"]
profile = "standard"
overrides = {}
seed = 0  # [0, 4294967295]: seed of the random numbers
prey_runs = 300  # [2, 10000]: runs behind the claims on how much prey vary

# %%
import numpy as np
import pandas as pd

from trophic_core._pages.buchheister2015.statistics import claim_from_runs, listed
from trophic_core.companion import style
from trophic_core.companion.page import Page
from trophic_core.papers.buchheister2015 import prey_legend, prey_look
from trophic_core.parameters import ParameterError
from trophic_core.prey_pulses import (
    Scenario,
    Stock,
    anchored,
    equilibrium,
    reference_points,
    simulate,
)

page = Page("buchheister2015/base", profile, overrides)
stock = page.parameters(Stock())
if stock.years < stock.ages:
    raise ParameterError(f"years must be at least {stock.ages}, to follow a cohort through life")
run = simulate(stock, Scenario("H"), seed=seed)


def by_age(values):
    """[year, season, age] as one row for each year, in order of age."""
    return values.transpose(0, 2, 1).reshape(stock.years, -1)


def by_cohort(values):
    """[year, season, age] as one row for each cohort that reaches the plus group."""
    ages = np.arange(stock.ages)
    births = np.arange(stock.years - stock.ages + 1)[:, None]
    return values[births + ages, :, ages].reshape(len(births), -1)


# Fish feed where the last season left them, so those numbers weight the regions.
left = run.numbers.copy()
left[:, 1:] = run.numbers[:, :-1]
left[1:, 0, 1:] = run.numbers[:-1, 3, :-1]
left[1:, 0, -1] += run.numbers[:-1, 3, -1]
left /= left.sum(axis=-1, keepdims=True)
eaten = np.einsum("ysar,ysarj->jysa", left, run.consumption)
appetite = (left * run.max_consumption).sum(axis=-1)
eaten[:, :, 0, 0] = appetite[:, 0, 0] = np.nan  # Recruits start to feed in spring.
total = eaten.sum(axis=0)
diet = np.array([by_age(100 * prey / total) for prey in eaten])
age = np.arange(4 * stock.ages) / 4

figure, axes = style.subplots(3, 1, height=7.6, sharex=True)
series = {}
for kind, name in enumerate(stock.prey_names):
    look = prey_look(stock, kind)
    axes[0].plot(age, diet[kind].T, color=look["color"], linewidth=0.4, alpha=0.3)
    axes[0].plot(age, diet[kind].mean(axis=0), linewidth=2.4, zorder=3, **look)
    series[f"diet share (%): {name}"] = diet[kind]
consumption, weight = by_cohort(total), by_cohort(run.mean_weight)
most, reference = by_cohort(appetite).mean(axis=0), np.ravel(anchored(stock).reference_weights)
thin = {"linewidth": 0.4, "alpha": 0.4}
axes[1].plot(age, consumption.T, color=style.BLACK, **thin)[0].set_label("Each cohort")
axes[1].plot(age, most, color=style.GREEN, label="Maximum")
axes[2].plot(age, weight.T, color=style.BLUE, **thin)[0].set_label("Each cohort")
axes[2].plot(age, reference, color=style.RED, linestyle="--", label="Reference weights (modelled)")
axes[0].set(ylabel="Share of diet (%)", ylim=(0, 100))
axes[1].set(ylabel="Consumption (kg a season)", ylim=0)
axes[2].set(xlabel="Age (years)", ylabel="Weight (kg)", ylim=0)
for panel in axes[1:]:
    panel.legend(loc="upper left")
style.label_panels(axes, upper=True)
prey_legend(figure, axes[0], stock)
series |= {
    "consumption (kg)": consumption,
    "maximum consumption (kg)": most[None],
    "weight (kg)": weight,
    "reference weight (kg)": reference[None],
}
data = pd.concat(
    pd.DataFrame({"quantity": name, "line": line, "age": age, "value": values})
    for name, lines in series.items()
    for line, values in enumerate(lines, start=1)
)
page.figure(
    "fig2",
    figure,
    data,
    caption=f"""One base run of {stock.years} years, averaged over regions. (A) Diet by age: a thin
    line for each year, and their mean in bold. (B) What each cohort ate, against the most that it
    could. (C) Each cohort's weight; the last age is the plus group. The paper overlays survey data
    on A and C, which are unpublished and so are not shown.""",
    alt="Three panels against age: diet shifts from one prey to the next; consumption stays well "
    "below its maximum; weight rises in yearly steps.",
)

# %% [markdown]
# Each prey has its own stretch of the predator's life, and that decides
# [which ages a pulse reaches](weights.md). The gap between consumption and its maximum is the room
# that a pulse has to work in. Growth comes in steps because winter water is cold. In the last year
# of panel C a cohort is pooled with older, heavier fish.
#
# ## What a pulse looks like
#
# Prey biomass is drawn afresh each season, and a pulse multiplies it by $\gamma$ for one year:
#
# $$
# N_{j,y,s,r} = \bar N_2 \lambda_j \gamma_{y,r} e^{\varepsilon_{j,y,s,r}}. \tag{T2.25}
# $$

# %%
shown_prey = min(1, stock.prey - 1)
pulsed = simulate(stock, Scenario("H"), shown_prey, seed=seed)
data = pd.DataFrame(
    {
        "year": 1 + np.arange(4 * stock.years) / 4,
        "base_kmt": run.prey_biomass[:, :, 0, shown_prey].ravel(),
        "pulsed_kmt": pulsed.prey_biomass[:, :, 0, shown_prey].ravel(),
    }
)
figure, axes = style.subplots(height=3)
axes.plot(data["year"], data["pulsed_kmt"], color=style.RED, linewidth=1.2, label="With pulses")
axes.plot(data["year"], data["base_kmt"], color=style.BLACK, linewidth=1.2, label="Base run")
for edge in (stock.burn_in + 1, stock.burn_in + stock.pulse_window + 1):
    axes.axvline(edge, color=style.GREY, linestyle=":")
marks = np.full(stock.pulse_count, 1.08 * data[["base_kmt", "pulsed_kmt"]].max(axis=None))
axes.plot(pulsed.pulse_years + 0.4, marks, "v", color=style.RED, label="Pulse year")
axes.set(xlabel="Year", ylabel="Prey biomass (kmt)", ylim=0)
axes.legend(loc="upper right")
page.figure(
    "fig3",
    figure,
    data,
    caption=f"""Biomass of prey {shown_prey + 1} in the first region, by season. In
    {stock.pulse_count} random years between the dotted lines, the pulsed run multiplies the base
    run's prey by {stock.pulse_size[0]:g} to {stock.pulse_size[1]:g}.""",
    alt="A noisy series of prey biomass, with a few tall spikes added in the middle years.",
)

# %% [markdown]
# Outside the pulses the two runs are the same, recruitment included. Any difference in the predator
# is therefore the pulses' doing, even in a single pair of runs.
#
# ## The target for rebuilding
#
# Without chance, each fishing mortality leads to a steady yield. The largest is the maximum
# sustainable yield (MSY), and the spawning biomass that goes with it, $S_\mathrm{MSY}$, is the level
# at which a stock counts as rebuilt.

# %%
points = reference_points(stock)
mortalities = np.linspace(0, max(stock.high_fishing, 3 * points.f_msy), 76)
data = pd.DataFrame(
    {"fishing_mortality": fishing, **vars(equilibrium(stock, fishing))} for fishing in mortalities
)
figure, axes = style.subplots(height=3)
axes.plot(data["fishing_mortality"], data["fishery_yield"])
axes.vlines(points.f_msy, 0, points.msy, color=style.GREY, linestyle=":")
axes.plot(points.f_msy, points.msy, "o", color=style.BLUE)
axes.annotate("MSY", (points.f_msy, points.msy), (0, 6), textcoords="offset points", ha="center")
axes.set(xlabel="Fishing mortality, F (per year)", ylabel="Steady yield (kmt a year)")
axes.set(xlim=0, ylim=(0, 1.15 * points.msy))
page.figure(
    "figA1",
    figure,
    data,
    caption=rf"""Steady yield without chance. It peaks at {points.msy:.3g} kmt a year at
    $F_\mathrm{{MSY}} = {points.f_msy:.3f}$, where $S_\mathrm{{MSY}}$ is {points.s_msy:.3g} kmt.""",
    alt="Yield rises steeply with fishing mortality to a peak, then falls slowly.",
)

# %% [markdown]
# The peak is flat: the paper's $F_\mathrm{MSY}$ gives {{ yield_at_published }}% of our maximum. At
# the high fishing rate of the experiments, the spawning biomass settles at {{ depletion }}% of the
# target.
#
# ## Published against reproduced

# %% tags=["paper"]
fed = 100 * by_age(total / appetite)[:, 1:].T  # [age and season, year]
least_fed = claim_from_runs(page, "consumption_low", lambda x: x.mean(axis=-1).min(), fed)
best_fed = claim_from_runs(page, "consumption_high", lambda x: x.mean(axis=-1).max(), fed)

feeding = diet[:, :, 1:]
main_prey = feeding[feeding.mean(axis=1).argmax(axis=0), :, np.arange(feeding.shape[-1])]
claim_from_runs(
    page,
    "diet_variation",
    lambda x: np.ptp(np.percentile(x, [2.5, 97.5], axis=-1), axis=0).mean() / 2,
    main_prey,
)
gains = np.diff(weight.mean(axis=0))[3:-4].reshape(-1, 4).mean(axis=0)
page.claim(
    "seasonal_growth",
    gains.max() > 2 * gains.min(),
    evidence=f"{listed(1000 * gains, 0)} g from winter to autumn",
)

window = slice(stock.burn_in, stock.burn_in + stock.pulse_window)
peaks = np.array(
    [
        simulate(stock, Scenario("H"), 1, run=number, seed=seed)
        .prey_biomass[window, :, :, 1]
        .max(axis=(0, 1))
        for number in range(prey_runs)
    ]
) / (stock.prey_biomass / 1e9)
claim_from_runs(page, "pulse_peak", np.mean, peaks[:, 0])
claim_from_runs(page, "noise_peak", np.mean, peaks[:, 1])  # The second region has no pulses.
page.claim("f_msy", points.f_msy)
page.claim("steepness", points.steepness)
page.glue(
    least_fed=f"{least_fed:.0f}",
    best_fed=f"{best_fed:.0f}",
    f_msy=f"{points.f_msy:.2f}",
    yield_at_published=f"{100 * equilibrium(stock, 0.31).fishery_yield / points.msy:.2f}",
    depletion=f"{100 * equilibrium(stock, stock.high_fishing).spawning_biomass / points.s_msy:.0f}",
)
page.verdicts()

# %% [markdown]
# **Try it.** Spare the young fish, and see where the peak moves:
# `trophic run buchheister2015/figA1 -p selectivity=0,0,0,0.5,1,1,1,1`.
