# ---
# jupyter:
#   kernelspec: {display_name: Python 3, language: python, name: python3}
#   trophic:
#     items: [fig7, fig8, figA2]
#     order: 5
#     model: trophic_core.prey_pulses:Stock
# ---

# %% [markdown]
# # Rebuilding
#
# Can good years for prey rebuild an overfished stock sooner? Hardly. With fishing cut slowly, half
# of the runs reach the target in {{ years_D }} years, and pulses of forage fish save
# {{ mean_saved }} years on average. Cutting twice as fast takes {{ years_D2 }} years, and a moratorium {{ years_M }}.
#
# The rebuilding time $t$ runs from the first cut in fishing to the first autumn with a spawning
# biomass of $S_\mathrm{MSY}$. Pulses shorten it by
#
# $$
# \Delta t = 100 \, \frac{t^\mathrm{base} - t^\mathrm{pulsed}}{t^\mathrm{base}}. \tag{3}
# $$
#
# A run that ends without rebuilding is *censored*: it stays in every figure, and counts as
# rebuilding in the year after its last. Here that applies to {{ censored }} pairs of runs.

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
    REBUILDING,
    prey_look,
    rebuilding_figure,
)
from trophic_core.prey_pulses import Stock, equilibrium, pulse_experiment, simulate, target_biomass

page = Page("buchheister2015/rebuilding", profile, overrides)
stock = page.parameters(Stock())
results = pulse_experiment(stock, runs=runs, seed=seed, executor=page.executor)
censored = sum(results[scenario].censored.sum() for scenario in REBUILDING)
page.figure(
    "fig7",
    *rebuilding_figure(stock, results, "time_saved", "Rebuilding time saved, Δt (%)"),
    caption=f"""How much pulses shorten rebuilding, under three ways of cutting fishing, with
    migration. Each box holds {runs} runs, drawn as in Figure 4; {censored} pairs are censored.""",
    alt="Box plots of time saved, which sit at or near zero, with outliers far above them.",
)

# %% [markdown]
# Time is counted in whole years, so a run saves either nothing or at least one of them. Under the
# slow cut, forage fish save something in {{ share_saved }}% of runs. That is so close to half that
# the median is a toss-up: the paper's is one year, and ours is {{ median_saved }}. In
# {{ ensembles }} further ensembles of the same size the share is {{ pooled_share }}%, and the median
# is a year in {{ with_a_year }} of them. Under a moratorium the stock is back before most pulses
# have happened.
#
# ## The chance of having rebuilt

# %%
figure, axes = style.subplots(height=3.8)
dashes = ["--", ":", "-."]
slow = results[REBUILDING[0]]
last_year = int(
    min(slow.horizon, max(np.sort(slow.base_rebuilding_years)[int(0.98 * runs)], stock.ramp_years))
)
years = np.arange(slow.horizon + 1)
curves = []
for scenario in REBUILDING:
    found = results[scenario]
    times = np.vstack([found.base_rebuilding_years, found.rebuilding_years])
    chances = (times[:, :, None] <= years).mean(axis=1)
    looks = [{"color": style.BLACK, "label": "No pulses"}]
    looks += [
        prey_look(stock, kind) | {"linestyle": dashes[kind % 3]} for kind in range(stock.prey)
    ]
    for name, chance, look in zip(("none", *stock.prey_names), chances, looks, strict=True):
        axes.plot(
            years,
            chance,
            linewidth=1.4,
            **look | ({} if scenario.fishing == "D" else {"label": None}),
        )
        curves.append(
            pd.DataFrame(
                {"fishing": scenario.fishing, "pulsed_prey": name, "years": years, "chance": chance}
            )
        )
    schedule = scenario.fishing_mortality(stock)[stock.burn_in - 1 :]
    cut_done = np.argmax(schedule == schedule[-1])
    axes.plot(cut_done, chances[0, cut_done], "^", color=style.BLACK, markersize=8, zorder=3)
    height = 0.6 * chances[0, last_year]
    edge, offset = (
        (chances.max(axis=0), (-24, 2)) if scenario.fishing == "D2" else (chances[0], (7, -7))
    )
    at = np.interp(height, edge, years), height
    axes.annotate(scenario.fishing, at, offset, textcoords="offset points", weight="bold")
axes.set(xlabel="Years since fishing was first cut", ylabel="Chance of having rebuilt")
axes.set(xlim=(0, last_year), ylim=(-0.03, 1.02))
axes.legend(loc="lower right")
page.figure(
    "fig8",
    figure,
    pd.concat(curves),
    caption=f"""The share of {runs} runs that have reached {target_biomass(stock):.3g} kmt of
    spawners, under a moratorium (M), a rapid decrease in fishing (D2) and a slow one (D). Triangles
    mark the year in which fishing reaches its final level.""",
    alt="Three well separated groups of S-shaped curves, one for each way of cutting fishing. "
    "Within a group, the curves with pulses lie close to the one without.",
)

# %% [markdown]
# The distance between the groups is the effect of management, and the spread within a group is the
# effect of prey. After 14 years of the slow cut, pulses add at most {{ pulse_effect }} points to the
# chance of success. The faster cut adds {{ cut_effect }}.
#
# ## When a pulse saves decades

# %%
kind, number = map(int, np.unravel_index(slow.years_saved.argmax(), slow.years_saved.shape))
base, pulsed = (
    simulate(stock, REBUILDING[0], prey, run=number, seed=seed) for prey in (None, kind)
)
data = pd.DataFrame(
    {
        "year": np.arange(1, stock.years + 1),
        "base_kmt": base.spawning_biomass,
        "pulsed_kmt": pulsed.spawning_biomass,
        "target_kmt": target_biomass(stock),
    }
)
figure, axes = style.subplots(height=3.2)
axes.plot(data["year"], data["pulsed_kmt"], color=style.BLACK, label="With pulses")
axes.plot(data["year"], data["base_kmt"], color=style.RED, linewidth=1.2, label="Base run")
axes.axhline(target_biomass(stock), color=style.BLACK, linestyle="--", linewidth=1, label="Target")
for edge in (stock.burn_in + 1, stock.burn_in + stock.pulse_window):
    axes.axvline(edge, color=style.GREY, linestyle=":")
axes.set(xlabel="Year", ylabel="Spawning biomass (kmt)", ylim=0)
axes.legend(loc="center left")
page.figure(
    "figA2",
    figure,
    data,
    caption=f"""The pair of runs in which pulses saved most under the slow decrease in fishing:
    {slow.years_saved.max():.0f} years, with prey {kind + 1} in run {number}. Pulses can fall
    between the dotted lines.""",
    alt="Two nearly equal curves of spawning biomass rise towards a target. The one with pulses "
    "crosses it long before the other.",
)

# %% [markdown]
# The two stocks are almost the same. A pulse lifts one of them over the line, just before poor
# recruitment holds both below it. The large saving comes from defining success as a first crossing,
# and says little about the stock's health. Such records also vary: with five other seeds, the
# largest $\Delta t$ of Figure 7 is {{ maxima }}%.
#
# ## Published against reproduced

# %% tags=["paper"]
saved = np.array([results[scenario].time_saved for scenario in REBUILDING])  # [D, D2, M; prey; run]
times = np.array([results[scenario].base_rebuilding_years for scenario in REBUILDING])

# Resampling cannot give the error of a maximum, so the experiment is repeated with other seeds.
repeats = [
    pulse_experiment(stock, REBUILDING, runs=runs, seed=seed + other, executor=page.executor)
    for other in range(1, 6)
]
maxima = [max(found.time_saved.max() for found in repeat.values()) for repeat in repeats]
page.claim("time_saved_most", saved.max(), error=np.std([saved.max(), *maxima], ddof=1))
page.claim("time_saved_least", saved.min() == 0, evidence=f"least saving {saved.min():g}%")
for prey in (0, 2):
    claim_from_runs(page, f"time_saved_prey{prey + 1}", lambda x: medians(x).max(), saved[:, prey])
claim_from_runs(page, "time_saved_prey2", np.median, saved[0, 1])
claim_from_runs(page, "years_saved_prey2", np.median, slow.years_saved[1])
claim_from_runs(page, "time_saved_medians", lambda x: medians(x).max(), saved)
page.claim(
    "tenth_saved", np.mean(saved >= 10) >= 0.05, evidence=f"in {np.mean(saved >= 10):.1%} of pairs"
)

waiting = slice(
    stock.burn_in + int(slow.rebuilding_years[kind, number]) - 1,
    stock.burn_in + int(min(slow.base_rebuilding_years[number], slow.horizon)) - 1,
)
usual = equilibrium(stock, base.fishing_mortality[-1]).recruits
poor = base.recruits[waiting].mean() / usual
page.claim("outlier_cause", poor < 1, evidence=f"recruitment {poor:.0%} of its steady level")

by_14 = 100.0 * (np.vstack([times[:2], slow.rebuilding_years]) <= 14)
added = by_14[1:] - by_14[0]  # The faster cut, then each prey.
claim_from_runs(page, "chance_added_least", lambda x: x.mean(axis=-1).min(), added[1:])
pulse_effect = claim_from_runs(
    page, "chance_added_most", lambda x: x.mean(axis=-1).max(), added[1:]
)
cut_effect = claim_from_runs(page, "chance_added_by_cut", np.mean, added[0])
moratorium = medians(results[REBUILDING[2]].rebuilding_years)
page.claim(
    "moratorium_unaffected",
    (moratorium == np.median(times[2])).all(),
    evidence=f"{listed(moratorium, 0)} years, against {np.median(times[2]):.0f}",
)
for scenario, years_taken in zip(REBUILDING, times, strict=True):
    half = claim_from_runs(page, f"even_chance_{scenario.fishing}", np.median, years_taken)
    page.glue(**{f"years_{scenario.fishing}": f"{half:g}"})
by_cut, by_pulses = np.median(times[0]) - np.median(times[1]), medians(slow.years_saved).max()
page.claim(
    "fishing_outweighs_prey", by_cut > by_pulses, evidence=f"{by_cut:g} years against {by_pulses:g}"
)

steady = stock.replace(recruitment_sd=0)
calm = pulse_experiment(steady, REBUILDING[:1], runs=runs, seed=seed, executor=page.executor)
spread = np.minimum(times[0], slow.horizon + 1).std()
spread_by_prey = calm[REBUILDING[0]].rebuilding_years.std(axis=-1).max()
page.claim(
    "recruitment_outweighs_prey",
    spread > 2 * spread_by_prey,
    evidence=f"{spread:.1f} years against {spread_by_prey:.1f}",
)
# Later runs of the same seed are independent of the first.
longer = pulse_experiment(stock, REBUILDING[:1], runs=21 * runs, seed=seed, executor=page.executor)
further = longer[REBUILDING[0]].years_saved[1, runs:].reshape(-1, runs)
page.glue(
    mean_saved=f"{slow.years_saved[1].mean():.1f}",
    share_saved=f"{100 * np.mean(slow.years_saved[1] > 0):.0f}",
    maxima=listed(maxima, 0),
    median_saved=f"{np.median(slow.years_saved[1]):g}",
    ensembles=f"{len(further)}",
    pooled_share=f"{100 * np.mean(further > 0):.1f}",
    with_a_year=f"{np.sum(medians(further) >= 1)}",
    censored=f"{censored} of {saved.size}",
    pulse_effect=f"{pulse_effect:.0f}",
    cut_effect=f"{cut_effect:.0f}",
)
page.verdicts()

# %% [markdown]
# **Try it.** What if every year of the window were a pulse year?
# `trophic run buchheister2015/fig8 -p pulse_count=25`.
