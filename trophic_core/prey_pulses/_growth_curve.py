"""A season-by-season growth curve through an assessment's yearly weights, which never falls."""

import numpy as np

from trophic_core.prey_pulses._rates import Array
from trophic_core.prey_pulses._stock import SEASONS

# With appetite rising as weight^0.8, a fish of constant efficiency adds steadily to weight^0.2.
_POWER = 5
_RECRUIT_RANGE = np.array([1.01e-6, 99])  # kg; just inside what a Stock allows
_RECRUIT_SHARE = 0.3  # A recruit's weight over the mean of its first year, about as in flounder.
# Yearly means do not fix the growth in each year: alternately fast and slow years give almost the
# same means. A light penalty on changes of pace rules that out.
_SMOOTHING = 0.08
_LOOSELY = 0.3  # How hard age 0 and the ages without a weight pull, against 1 for the others.
_AIM = 0.09  # Errors beyond this pull harder in the next round.
_ROUNDS = 12


def growth_curve(weight: Array, pace: Array, survival: Array) -> Array:
    """Weights at the end of each season, as [age, season], whose yearly means are near `weight`.

    `weight` starts at age 0, and is NaN for the first ages if they are not known. `pace` is the
    relative speed of growth in each season, and `survival` each age's over a season. The last age
    is a plus group, and its row is for a member of average age.
    """
    from scipy.optimize import least_squares

    ages = len(weight)
    design = _design(ages, pace, survival[-1] ** SEASONS)
    alive = survival[:, None] ** np.arange(SEASONS)
    alive /= alive.sum(axis=1, keepdims=True)
    judged = np.isfinite(weight) & (np.arange(ages) > 0)
    target = _extended(weight)
    size = target ** (1 / _POWER)
    changes_of_pace = np.diff(np.eye(ages + 1)[1:-1], axis=0)  # The plus group goes its own way.
    roughness = _SMOOTHING * _POWER * changes_of_pace / size[1:-1, None]
    recruit = np.log(np.clip(_RECRUIT_SHARE * target[0], *_RECRUIT_RANGE))

    def errors(steps: Array) -> Array:
        return np.log((alive * (design @ steps) ** _POWER).sum(axis=1) / target)

    def residuals(steps: Array, pull: Array) -> Array:
        start = _LOOSELY * (_POWER * np.log(steps[0]) - recruit)
        return np.r_[pull * errors(steps), roughness @ steps, start]

    def slopes(steps: Array, pull: Array) -> Array:
        sizes = design @ steps
        each = alive * sizes ** (_POWER - 1)
        each *= _POWER * (pull / (each * sizes).sum(axis=1))[:, None]
        start = np.eye(1, ages + 1) * _LOOSELY * _POWER / steps[0]
        return np.vstack([np.einsum("as,asu->au", each, design), roughness, start])

    lower, upper = np.zeros(ages + 1), np.full(ages + 1, np.inf)
    lower[0], upper[0] = _RECRUIT_RANGE ** (1 / _POWER)
    steps = np.r_[np.exp(recruit / _POWER), np.full(ages, size.max() / ages)]
    steps[0] = np.clip(steps[0], lower[0], upper[0])
    pull, fits = np.where(judged, 1, _LOOSELY), []
    for _ in range(_ROUNDS):
        steps = least_squares(
            residuals, steps, slopes, (lower, upper), args=(pull,), x_scale="jac", max_nfev=60
        ).x
        fits.append(steps)
        miss = np.abs(np.expm1(errors(steps))) * judged
        if miss.max() <= _AIM or (len(fits) == 1 and _deepest_fall(weight[judged]) > 1.1 / 0.9):
            break
        pull = pull * np.clip(miss / (0.85 * _AIM), 1, 2) ** 2
    # Where no curve comes close, the plain fit is the more honest picture.
    return (design @ fits[-1 if miss.max() < 0.1 else 0]) ** _POWER


def _deepest_fall(weight: Array) -> float:
    return float(np.max(np.maximum.accumulate(weight) / weight))


def _design(ages: int, pace: Array, plus_survival: float) -> Array:
    """How weight^0.2 is made of the recruit's and of each year's step, as [age, season, step]."""
    age, step = np.arange(ages)[:, None, None], np.arange(ages)
    done = np.cumsum(pace) / np.sum(pace)
    design = np.where(step == age, done[:, None], step < age)
    design[:, :, 0] -= done[0]  # Recruits arrive at the end of the first winter.
    design[-1, :, -1] += plus_survival / (1 - plus_survival)  # Mean years already spent in it.
    return np.concatenate([np.ones((ages, SEASONS, 1)), design], axis=-1)


def _extended(weight: Array) -> Array:
    """The weights, with those of the first ages filled in by a power of age."""
    age = np.arange(len(weight)) + 0.5
    known = np.flatnonzero(np.isfinite(weight))[:3]
    power = np.polyfit(np.log(age[known]), np.log(weight[known]), 1)[0] if len(known) > 1 else 2
    guess = weight[known[0]] * (age / age[known[0]]) ** np.clip(power, 1, 3)
    return np.where(np.isfinite(weight), weight, np.maximum(guess, 10 * _RECRUIT_RANGE[0]))
