# ---
# jupyter:
#   kernelspec: {display_name: Python 3, language: python, name: python3}
#   trophic:
#     items: [figA3, figA4, figA5]
#     order: 6
#     model: trophic_core.prey_pulses:Stock
#     sweeps: true
#     profiles: {quick: {runs: 200}}
# ---

# %% [markdown]
# # Sensitivity
#
# Do the results hang on the exact parameter values? Not much. With every parameter uncertain by a
# fifth, the gains keep their pattern, and their spread grows {{ widening }}-fold. Moving one
# parameter by a fifth changes a gain by less than three points in {{ small_share }}% of cases.
#
# ## All parameters at once
#
# Each run multiplies every biological number by its own random factor. The paper does not say what
# becomes of a share that would pass 1, or of the target. We keep each stock valid like this:
#
# - A share (selectivity, maturity, movement) stops at 1, and a zero stays zero.
# - Recruit shares are rescaled to add up to 1, and the number of pulses is rounded.
# - Feeding stops in water above $CTM$, which stays at least 1 °C above $CTO$.
# - The unit of an attack rate depends on $h$. When $h$ changes, attack rates are rescaled so that a
#   fish meets as much food as before at mean prey biomass.
# - The reference weights, fishing rates and target biomass keep their default values: they stand
#   for a survey and a management plan, which do not know the true parameters.

# %% tags=["parameters"]
profile = "standard"
overrides = {}
runs = 1000  # [10, 200000]: runs of each scenario
runs_each = 100  # [10, 20000]: runs for each parameter moved alone
spread = 0.2  # [0, 0.9]: share by which parameters move
seed = 0  # [0, 4294967295]: seed of the random numbers

# %%
import numpy as np
import pandas as pd

from trophic_core._pages.buchheister2015.statistics import claim_from_runs, medians
from trophic_core.companion import style
from trophic_core.companion.page import Page
from trophic_core.papers.buchheister2015 import (
    FACTORIAL,
    METRICS,
    REBUILDING,
    population_figure,
    prey_look,
    rebuilding_figure,
    warn_of_extinction,
)
from trophic_core.prey_pulses import Scenario, Stock, pulse_experiment, vary_all, vary_each

page = Page("buchheister2015/sensitivity", profile, overrides)
stock = page.parameters(Stock())
varied = vary_all(stock, spread=spread, runs=runs, seed=seed, executor=page.executor)
warn_of_extinction(page, varied)
page.figure(
    "figA3",
    *population_figure(stock, varied),
    caption=f"""As Figure 6, with all parameters drawn within {spread:.0%} of their values in each
    of {runs} runs: gains in (A) spawning biomass, (B) yield and (C) the next year's recruits.""",
    alt="Three panels of box plots like those of Figure 6, with longer boxes and whiskers.",
)

# %%
censored = np.mean([varied[scenario].censored for scenario in REBUILDING])
page.figure(
    "figA4",
    *rebuilding_figure(stock, varied, "years_saved", "Rebuilding time saved (years)"),
    caption=f"""Years by which pulses shorten rebuilding in the same runs, with migration.
    {censored:.0%} of the pairs are censored; where neither run rebuilds, the saving counts as 0.""",
    alt="Box plots of years saved, flat at zero, with a scatter of outliers above.",
)

# %% [markdown]
# The censored pairs are stocks less productive than the plan assumes, which stay below its target.
# For the rest the picture is that of [Figure 7](#buchheister2015-fig7): most runs save nothing, and
# a few save decades.
#
# ## One parameter at a time

# %%
slow = Scenario("D")
ensemble = {"runs": runs_each, "seed": seed, "executor": page.executor}
shifts = vary_each(stock, slow, spread=spread, **ensemble)
standard = pulse_experiment(stock, [slow], **ensemble)[slow]
symbols = {info.name: info.symbol for info in stock.describe()}
panels = ["Δw, age 1", "ΔS", "ΔY", "ΔR", "Δt"]


def summary(found):
    """Each metric for each pulsed prey: the mean gain, or the median saving of time."""
    gains = [found.weight[:, 1], *(getattr(found, metric) for metric in METRICS)]
    return np.array([*np.mean(gains, axis=-1), medians(found.time_saved)])


def label(shift):
    symbol = symbols[shift.parameter]
    return f"${symbol if shift.prey is None else symbol.replace('_j', f'_{{{shift.prey + 1}}}')}$"


# Differences as [parameter, lowered or raised, metric, pulsed prey].
effects = np.array([[summary(s.lowered), summary(s.raised)] for s in shifts]) - summary(standard)
rows = np.arange(len(shifts))
figure, axes = style.subplots(1, 5, height=1.3 + 0.215 * len(shifts), sharey=True)
for metric, panel in enumerate(axes):
    panel.axvline(0, color=style.BLACK, linewidth=0.7)
    for row in rows[::2]:
        panel.axhspan(row - 0.5, row + 0.5, color="#F3F3F3", linewidth=0, zorder=0)
    for kind in range(stock.prey):
        colour, y = prey_look(stock, kind)["color"], rows + 0.7 * ((kind + 0.5) / stock.prey - 0.5)
        panel.plot(effects[:, 0, metric, kind], y, "o", color=colour, mfc="white", ms=3.5, mew=0.9)
        panel.plot(effects[:, 1, metric, kind], y, "o", color=colour, ms=3.5)
    panel.set_title(panels[metric], loc="center")
    panel.margins(x=0.1)
for process in dict.fromkeys(shift.process for shift in shifts):
    members = rows[[shift.process == process for shift in shifts]]
    where = {"xycoords": ("axes fraction", "data"), "rotation": -90, "va": "center"}
    axes[-1].annotate(process.capitalize(), (1.05, members.mean()), **where)
    for panel in axes:
        panel.axhline(members[0] - 0.5, color=style.GREY, linewidth=0.7)
axes[0].set_yticks(rows, map(label, shifts))
axes[0].set_ylim(len(shifts) - 0.5, -0.5)
for kind in range(stock.prey):
    axes[0].plot([], [], "s", **prey_look(stock, kind))
axes[0].plot([], [], "o", color=style.BLACK, mfc="white", label=f"Lowered by {spread:.0%}")
axes[0].plot([], [], "o", color=style.BLACK, label=f"Raised by {spread:.0%}")
style.legend_above(figure, axes[0], columns=3)
figure.supxlabel("Difference from the standard runs (percentage points)", fontsize=10)
data = pd.DataFrame(
    {
        "parameter": shifts[row].parameter,
        "of_prey": "" if shifts[row].prey is None else stock.prey_names[shifts[row].prey],
        "process": shifts[row].process,
        "direction": ("lowered", "raised")[direction],
        "metric": panels[metric],
        "pulsed_prey": stock.prey_names[kind],
        "difference": difference,
    }
    for (row, direction, metric, kind), difference in np.ndenumerate(effects)
)
page.figure(
    "figA5",
    figure,
    data,
    caption=rf"""The change in each response when one parameter moves, in {runs_each} runs with
    migration and decreasing fishing: means for the gains, and medians for Δt. To the right of zero,
    pulses do more. The pulse size $\gamma$ takes the lower or upper half of its range instead.
    Table 1 names the symbols.""",
    alt="Five columns of dots, with a row for each parameter. Most dots lie close to zero.",
)

# %% [markdown]
# The gains respond most to what sets the extra food in a pulse: its size $\gamma$, the shape $h$ of
# the functional response, the age $\tau_3$ at which fish turn to larger prey, and the best
# temperature $CTO$. Population dynamics hardly touch growth, and act mainly on $\Delta R$.
#
# The median $\Delta t$ is either nothing or a whole year, and
# [it sits on the edge between them](rebuilding.md). The paper's standard runs save a year, so its
# figure shows the parameters that lose it. Ours save nothing, so this figure shows those that gain
# it. The *mean* $\Delta t$ has no such edge, and {{ named_by_mean }} of the twelve parameters that
# the paper names are among the twelve that lower it most.
#
# ## Published against reproduced

# %% tags=["paper"]
plain = pulse_experiment(stock, runs=runs, seed=seed, executor=page.executor)


def boxes_of(results):
    """The runs of every box in Figures 4 and 6."""
    population = [getattr(results[s], metric) for metric in METRICS for s in FACTORIAL]
    return np.vstack([*results[Scenario("H")].weight, *population])


def widening_of(pair):
    before, after = np.ptp(np.percentile(pair, [25, 75], axis=-1), axis=0)
    return np.median(after / before)


pair = np.array([boxes_of(plain), boxes_of(varied)])
before, after = medians(pair)
likeness = np.corrcoef(before, after)[0, 1]
page.claim("varied_pattern", likeness > 0.95, evidence=f"r = {likeness:.3f}")
widening = claim_from_runs(page, "varied_spread", widening_of, pair)
fall = np.median(1 - after / before)
page.claim(
    "varied_medians",
    0 < fall < 0.2,
    evidence=f"{np.sum(after < before)} of {len(before)} fall, typically by {fall:.0%}",
)
small_share = 100 * np.mean(np.abs(effects[:, :, :4]) <= 3)
page.claim("shifts_small", small_share >= 90, evidence=f"{small_share:.1f}%")

influence = np.abs(effects).max(axis=(1, 3))  # [parameter, metric]


def claim_ranking(claim, metrics, named):
    """Whether most of our most influential parameters are the ones the paper names."""
    order = np.argsort(-influence[:, metrics].max(axis=1).round(6), kind="stable")
    top = [shifts[row] for row in order[: len(named)]]
    shared = sum(("of prey 3" if s.prey == 2 else s.parameter) in named for s in top)
    ours = ", ".join(s.parameter + ("" if s.prey is None else f" {s.prey + 1}") for s in top)
    page.claim(
        claim,
        2 * shared > len(named),
        evidence=f"{shared} of our top {len(named)}: {ours.replace('_', ' ')}",
    )


prey_series = {"pulse_size", "prey_biomass"}
growth = {"max_efficiency", "efficiency_rate", "efficiency_midpoint", "optimal_temperature"}
dynamics = {"max_recruits_per_biomass", "compensation", "natural_mortality"}
claim_ranking("growth_ranking", [0, 1, 2], {*prey_series, "of prey 3", "optimal_temperature"})
claim_ranking("recruits_ranking", [3], prey_series | growth | dynamics)
named = (
    growth
    | dynamics
    | {"temperature_rate", "threshold_biomass", "prey_biomass", "prey_sd", "pulse_count"}
)
moved = sum(influence[row, 4] > 1 for row in rows if shifts[row].parameter in named)
page.claim("time_ranking", 2 * moved >= len(named), evidence=f"{moved} of {len(named)}")
page.claim("time_shift", effects[:, :, 4, 1].min())
of_curve = [
    shift.parameter in ("max_recruits_per_biomass", "threshold_biomass", "compensation")
    for shift in shifts
]
by_curve = influence[of_curve, 3].max()
page.claim("recruitment_curve_robust", by_curve <= 3, evidence=f"{by_curve:.1f} points at most")
lowest_mean = [min(s.lowered.time_saved[1].mean(), s.raised.time_saved[1].mean()) for s in shifts]
named_by_mean = sum(shifts[row].parameter in named for row in np.argsort(lowest_mean)[: len(named)])
page.glue(
    named_by_mean=f"{named_by_mean}", widening=f"{widening:.1f}", small_share=f"{small_share:.0f}"
)
page.verdicts()

# %% [markdown]
# **Try it.** Double the uncertainty: `trophic run buchheister2015/figA3 -p spread=0.4`.
