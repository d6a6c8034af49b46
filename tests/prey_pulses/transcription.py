"""The paper's Table 2 in plain NumPy, vectorised across runs. It shares no code with the model.

It keeps the paper's symbols and kilograms, and its net immigration where the model has a matrix.
The tests compare the model with it, and the benchmark times it.
"""

import numpy as np


def transcribed_draws(stock, block):
    """A block's random numbers, in the order of the fields of `Chance`, from NumPy's generator."""
    generator, runs = block.generator(), 128
    order = generator.random((stock.pulse_window, runs)).argsort(axis=0)
    size = generator.random((stock.pulse_window, runs))
    delta = generator.standard_normal((stock.years, runs))
    epsilon = generator.standard_normal((stock.years, 4, stock.regions, stock.prey, runs))
    return [numbers[..., : block.runs] for numbers in (delta, epsilon, order, size)]


def prey_biomass(stock, epsilon, gamma=1.0):
    """T2.25, for epsilon as [year, season, region, prey, run]."""
    mean = stock.prey_biomass * np.array(stock.relative_prey_biomass)[:, None]
    return mean * gamma * np.exp(epsilon)


def transcribed(stock, F, P, w, delta, N):
    """S (kg), Y (kg), R (fish) as [year, run], and w in autumn as [year, age, run].

    F is [year]; P and w, the autumn before the first year, are [age, region]; delta is
    [year, run]; N, in grams, is [year, season, region, prey, run].
    """
    years, runs = delta.shape
    ages, regions = P.shape
    A = ages - 1
    P = np.repeat(P[:, :, None], runs, axis=2)
    w = np.repeat(w[:, :, None], runs, axis=2)
    M, m = stock.natural_mortality, stock.maturity
    KL, KR, KW = stock.max_efficiency, stock.efficiency_rate, stock.efficiency_midpoint
    CA, CB = stock.consumption_scale, stock.consumption_exponent
    phi = np.array(stock.movement)
    f, alpha = _temperature_function(stock), _attack_rates(stock)
    S, Y, R = np.zeros((3, years, runs))
    autumn_w = np.empty((years, ages, runs))

    def spawning_biomass():  # T2.8
        return sum(m[a] * P[a, r] * w[a, r] for a in range(ages) for r in range(regions))

    spawners = spawning_biomass()
    for y in range(years):
        Fa = F[y] * np.array(stock.selectivity)  # T2.10
        L = np.exp(-0.25 * (M + Fa))  # T2.9
        kmt = spawners / 1e6
        R[y] = 1e6 * stock.max_recruits_per_biomass * kmt * np.exp(delta[y]) * L[0]  # T2.1
        R[y] /= (1 + kmt / stock.threshold_biomass) ** stock.compensation
        w[A] = (P[A] * w[A] + P[A - 1] * w[A - 1]) / (P[A] + P[A - 1])
        P[A] += P[A - 1]  # T2.3
        P[1:A], w[1:A] = P[: A - 1].copy(), w[: A - 1].copy()  # T2.2
        for s in range(4):
            Nh = N[y, s] ** stock.response_shape
            for a in range(ages):
                if a == 0 and s == 0:
                    P[0] = np.outer(stock.recruit_share, R[y])
                    w[0] = stock.recruit_weight  # T2.14
                else:
                    grown = []
                    for r in range(regions):
                        if stock.appetite_weight == "current":
                            grams = 1000 * w[a, r]
                        else:
                            grams = 1000 * stock.reference_weights[a - (s == 0)][s - 1]
                        Cmax = 91 * grams * CA * grams**CB  # T2.22
                        met = sum(alpha[j, a, s] * Nh[r, j] for j in range(len(alpha)))
                        C = Cmax * met / (Cmax + met) / 1000  # T2.21, summed over prey
                        K = KL / (1 + np.exp(-KR * (1000 * w[a, r] - KW)))  # T2.15
                        grown.append(w[a, r] + f[r, s] * K * C)  # T2.13
                    before = P[a].copy()
                    for r in range(regions):
                        others = [n for n in range(regions) if n != r]
                        leaving = phi[s, r].sum()
                        net = sum(phi[s, n, r] * before[n] for n in others) - leaving * before[r]
                        P[a, r] = (before[r] + net) * L[a]  # T2.6, T2.7
                        stayed = before[r] * L[a] * (1 - leaving) * grown[r]
                        came = sum(before[n] * L[a] * phi[s, n, r] * grown[n] for n in others)
                        w[a, r] = (stayed + came) / P[a, r]  # T2.12
                caught = Fa[a] / (M + Fa[a]) * (1 - L[a])
                if stock.catch_numbers == "start":
                    caught /= L[a]
                Y[y] += caught * (P[a] * w[a]).sum(axis=0)  # T2.11
        S[y] = spawners = spawning_biomass()
        autumn_w[y] = w[:, 0]
    return S, Y, R, autumn_w


def transcribed_pulses(stock, F, P, w, chance, target_kg):
    """Eqs. 2 and 3 on the model's random numbers: the gains, and the base and pulsed times."""
    delta, epsilon = stock.recruitment_sd * chance.recruitment, stock.prey_sd * chance.prey
    runs = np.arange(delta.shape[1])
    pulse_years = stock.burn_in + chance.pulse_order[: stock.pulse_count]
    low, high = stock.pulse_size
    N = prey_biomass(stock, epsilon)

    def outputs(N):
        S, Y, R, autumn_w = transcribed(stock, F, P, w, delta, N)
        reached = S[stock.burn_in :] >= target_kg
        t = np.where(reached, np.arange(1, len(reached) + 1)[:, None], np.inf).min(axis=0)
        by_age = autumn_w.transpose(1, 0, 2)[:, pulse_years, runs]
        return t, (by_age, S[pulse_years, runs], Y[pulse_years, runs], R[pulse_years + 1, runs])

    base_t, base = outputs(N)
    gains, times = [], []
    for j in range(N.shape[3]):
        pulsed = N.copy()
        for years, size in zip(pulse_years, chance.pulse_size, strict=False):
            pulsed[years, :, 0, j, runs] *= (low + (high - low) * size)[:, None]
        t, scen = outputs(pulsed)
        with np.errstate(invalid="ignore"):
            gains.append([100 * (a / b - 1).mean(axis=-2) for a, b in zip(scen, base, strict=True)])
        times.append(t)
    return [np.array(metric) for metric in zip(*gains, strict=True)], base_t, np.array(times)


def _temperature_function(stock):
    CTM, CTO, CQ = stock.max_temperature, stock.optimal_temperature, stock.temperature_rate
    V = (CTM - np.array(stock.temperature)) / (CTM - CTO)  # T2.17
    Y = np.log(CQ) * (CTM - CTO + 2)  # T2.19
    Z = np.log(CQ) * (CTM - CTO)  # T2.20
    X = Z**2 * (1 + (1 + 40 / Y) ** 0.5) ** 2 / 400  # T2.18
    return V**X * np.exp(X * (1 - V))  # T2.16


def _attack_rates(stock):
    alpha = np.empty((len(stock.attack_scale), len(stock.selectivity), 4))
    for j, a, s in np.ndindex(alpha.shape):
        terms = 1 + np.exp(
            -stock.attack_slope[j] * (a + s / 4 - np.array(stock.attack_inflection[j]))
        )
        alpha[j, a, s] = stock.attack_scale[j] / terms[0]  # T2.23
        if len(terms) == 2:
            alpha[j, a, s] *= 1 - 1 / terms[1]  # T2.24
    return alpha
