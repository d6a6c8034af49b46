"""The unknowns as a unit cube, and the ways of moving through it towards the targets.

The cost has cliffs, where cod mature a year earlier, and noise, where the dynamics are irregular.
Least squares alone stalls on both, so most of the work is done by an evolution strategy, CMA-ES.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from trophic_core.size_structure._parameters import Parameters
from trophic_core.size_structure._targets import Target, Unknown, declaration

_OFFSPRING = 14
_OUTSIDE_PENALTY = 100.0
_GIVEN_UP = 1e9
_VALLEY_WIDTH = 0.35  # How far a random step may move a smooth residual.
_DIGITS = 5


def cost(residual: float) -> float:
    """A residual's part in the cost: half its square if small, and its size if large."""
    return math.sqrt(1.0 + residual * residual) - 1.0


def minimise(
    score: Callable[[np.ndarray, float], float],
    centre: np.ndarray,
    covariance: np.ndarray,
    random: np.random.Generator,
    generations: int,
) -> np.ndarray:
    """The best point that CMA-ES meets in the unit cube, from a cloud around `centre`.

    `score` takes a point and a bound, and may return infinity once it is sure to pass the bound.
    """
    import cma

    options = {
        "popsize": _OFFSPRING,
        "CMA_on": 2,  # Runs are short, so the covariance learns at twice the usual rate.
        "CMA_active": False,  # The worse half is not ranked, so nothing is learnt from it.
        "randn": lambda *shape: random.standard_normal(shape),
        "seed": math.nan,  # Leaves NumPy's global generator alone.
        "verbose": -9,
    }
    # The strategy's own coordinates are those in which the first cloud is round.
    stretch = np.linalg.cholesky(covariance)
    strategy = cma.CMAEvolutionStrategy(np.zeros(len(centre)), 1.0, options)
    parents = _OFFSPRING // 2
    lowest, best = math.inf, centre
    for _ in range(generations):
        steps = strategy.ask()
        scores: list[float] = []
        for step in steps:
            point = centre + stretch @ step
            inside = point.clip(0.0, 1.0)
            bound = sorted(scores)[parents - 1] if len(scores) >= parents else math.inf
            own = score(inside, bound)
            if own < lowest:
                lowest, best = own, inside
            scores.append(min(own, _GIVEN_UP) + _OUTSIDE_PENALTY * ((point - inside) ** 2).sum())
        strategy.tell(steps, scores)
    return best


class Space:
    """Some unknowns as a point in the unit cube. Every other parameter is as in `base`."""

    def __init__(self, base: Parameters, unknowns: Sequence[Unknown]) -> None:
        self.base, self.unknowns = base, unknowns

    def values(self, point: np.ndarray) -> dict[str, float]:
        values: dict[str, float] = {}
        for unknown, share in zip(self.unknowns, point, strict=True):
            value = unknown.low * (unknown.high / unknown.low) ** share
            values[unknown.name] = _rounded(value + values.get(unknown.above, 0.0))
        return values

    def point(self, values: dict[str, float]) -> np.ndarray:
        shares = [u.share(values[u.name] - values.get(u.above, 0.0)) for u in self.unknowns]
        return np.clip(shares, 0.0, 1.0)

    def cost(
        self, targets: Sequence[Target], point: np.ndarray, give_up_at: float = math.inf
    ) -> float:
        parameters = self.base.replace(self.values(point))
        total = 0.0
        for target in targets:
            total += cost(_residual(target, parameters))
            if total >= give_up_at:
                return math.inf
        return total

    def residuals(self, point: np.ndarray, targets: Sequence[Target]) -> np.ndarray:
        parameters = self.base.replace(self.values(point))
        return np.array([_residual(target, parameters) for target in targets])

    def jacobian(self, point: np.ndarray, targets: Sequence[Target]) -> np.ndarray:
        here = self.residuals(point, targets)
        steps = np.diag(np.where(point < 0.5, 0.004, -0.004))
        slopes = [(self.residuals(point + step, targets) - here) / step.sum() for step in steps]
        return np.column_stack(slopes)

    def least_squares(self, targets: Sequence[Target], point: np.ndarray, steps: int) -> np.ndarray:
        from scipy.optimize import least_squares

        options = {"loss": "soft_l1", "ftol": 3e-3, "max_nfev": steps, "args": (targets,)}
        return least_squares(self.residuals, point, self.jacobian, (0, 1), **options).x

    def valley(self, targets: Sequence[Target], point: np.ndarray, wander: float) -> np.ndarray:
        """A covariance that is narrow where the targets change, and `wander` wide elsewhere."""
        slopes = self.jacobian(point, targets) / _VALLEY_WIDTH
        return np.linalg.inv(slopes.T @ slopes + np.eye(len(point)) / wander**2)

    def evolve(
        self,
        targets: Sequence[Target],
        point: np.ndarray,
        covariance: np.ndarray,
        random: np.random.Generator,
        generations: int,
    ) -> np.ndarray:
        return minimise(partial(self.cost, targets), point, covariance, random, generations)

    def draw(self, random: np.random.Generator, halvings: int) -> np.ndarray:
        """A random point, except that an unknown which solves a target is put at its root."""
        point = np.array([random.uniform(*unknown.start_shares()) for unknown in self.unknowns])
        solvers = [index for index, unknown in enumerate(self.unknowns) if unknown.solves]
        point[solvers] = 0.7  # Well fed, so that each is solved with the fish alive.
        targets = {target.name: target for target in declaration()[1]}
        for index in solvers:
            target = targets[self.unknowns[index].solves]
            sign = -1.0 if self.unknowns[index].lowers else 1.0
            low, high = 0.0, 1.0
            for _ in range(halvings):
                point[index] = 0.5 * (low + high)
                too_much = sign * _residual(target, self.base.replace(self.values(point))) > 0
                low, high = (low, point[index]) if too_much else (point[index], high)
            point[index] = high
        return point


def _residual(target: Target, parameters: Parameters) -> float:
    return target.residual(target.measured(parameters))


def _rounded(value: float) -> float:
    """As a parameter file stores it, so that a stored fit is exactly the one that was scored."""
    return float(f"{value:.{_DIGITS}g}")
