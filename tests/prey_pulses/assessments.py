"""Invented assessment tables, shaped like real ones, as the arguments of `fit_stock`."""

import numpy as np


def bertalanffy(first, last, heaviest, k, mature_at, caught_at, deaths, noise=0.0, seed=0):
    age = np.arange(first, last + 1)
    weight = heaviest * (1 - np.exp(-k * (age + 0.7))) ** 3
    weight *= np.exp(noise * np.random.default_rng(seed).standard_normal(len(age)))
    return {
        "first_age": first,
        "weight": weight.tolist(),
        "maturity": (1 / (1 + np.exp(-6 * (age / mature_at - 1)))).round(2).tolist(),
        "selectivity": (1 / (1 + np.exp(-6 * (age / caught_at - 1)))).round(2).tolist(),
        "natural_mortality": np.broadcast_to(deaths, age.shape).tolist(),
    }


def _table(first_age, weight, maturity, selectivity, natural_mortality):
    return dict(locals())


TABLES = {
    "cod": _table(
        1,
        [0.3, 0.9, 1.9, 3.3, 4.9, 6.5, 8.1, 9.5, 10.7, 13.1],
        [0.01, 0.1, 0.4, 0.75, 0.95, 1, 1, 1, 1, 1],
        [0.1, 0.55, 0.9, 1, 1, 1, 1, 1, 1, 1],
        [1.0, 0.6, 0.3, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2, 0.2],
    ),
    "late cod": _table(
        3,
        [0.27, 0.7, 1.35, 2.3, 3.5, 5.1, 7.0, 9.2, 11.0, 12.7, 14.3, 15.1, 17.5],
        [0, 0, 0.05, 0.3, 0.6, 0.85, 0.95, 1, 1, 1, 1, 1, 1],
        [0.02, 0.15, 0.45, 0.8, 1.05, 1.2, 1.3, 1.3, 1.1, 1, 1, 1, 1],
        [0.35, 0.25, *[0.2] * 11],
    ),
    "herring": _table(
        0,
        [0.006, 0.047, 0.125, 0.165, 0.195, 0.21, 0.232, 0.226, 0.245],
        [0, 0, 0.75, 0.96, 1, 1, 1, 1, 1],
        [0.1, 0.1, 0.35, 0.6, 0.8, 0.95, 1, 1, 1],
        [0.9, 0.6, 0.38, 0.34, 0.32, 0.31, 0.3, 0.3, 0.3],
    ),
    "dipping sprat": _table(
        1,
        [0.0052, 0.0089, 0.0101, 0.0111, 0.0104, 0.0113, 0.0102, 0.0098],
        [0.17, 0.93, 1, 1, 1, 1, 1, 1],
        [0.4, 0.75, 1, 1, 1, 1, 1, 1],
        [0.5, 0.45, 0.43, 0.42, 0.41, 0.4, 0.4, 0.4],
    ),
    "anchovy": _table(
        0, [None, 0.016, 0.028, 0.036], [0, 1, 1, 1], [0, 0.6, 1, 1], [2, 0.8, 1.2, 1.2]
    ),
    "early flatfish": _table(
        0,
        [0.15, 0.35, 0.55, 0.8, 1.1, 1.5, 1.9, 2.7],
        [0.38, 0.72, 0.9, 1, 1, 1, 1, 1],
        [0, 0.1, 0.5, 1, 1, 1, 1, 1],
        [0.25] * 8,
    ),
    "two ages": _table(0, [0.1, 0.6], [0, 1], [0.5, 1], [0.5, 0.4]),
    "rockfish": bertalanffy(2, 100, 2.5, 0.06, 20, 16, 0.045, noise=0.02),
    "tuna": bertalanffy(1, 25, 450, 0.11, 6, 5, 0.14),
    "dolphinfish": bertalanffy(0, 4, 25, 1.2, 1, 1, 1.5),
    "goby": bertalanffy(0, 3, 0.0008, 0.9, 1, 1, 1.4),
}  # fmt: skip
