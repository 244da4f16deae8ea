"""What the sampling methods average: the probability of failure, given the sampled variables."""

from functools import lru_cache

import numpy as np

from firebeta.arrays import Array
from firebeta.probability.distributions import Distribution
from firebeta.probability.problem import CurveProblem
from firebeta.probability.space import Space, on_grid


class NotLinear(Exception):
    """The load effect turned out not to be linear in the variable that was to be integrated out."""


class Integrand:
    """Gives each sample's own β: failure has the probability Φ(−β) there.

    Where the load effect is linear in a variable that nothing else depends on, that variable (the pivot) is
    integrated out exactly, and the result is smooth. Otherwise the sample fails or not, and β is infinite.
    """

    def __init__(self, problem: CurveProblem, pivot: str | None = None) -> None:
        self.problem = problem
        self.pivot = pivot
        self.space = Space(problem, without=pivot)
        self.evaluations = 0
        """Samples so far, each evaluated at one or more design values."""

    def __call__(self, designs: Array, u: Array) -> Array:
        """Shape (limit states, design values, samples); NaN where the limit state is."""
        self.evaluations += len(u)
        if self.pivot is None:
            margins = self.space.margins(designs, u)
            return np.where(np.isnan(margins), np.nan, np.where(margins < 0, -np.inf, np.inf))
        reach, slope = self._reach(designs, u)
        beta = _standardise(self.problem.variables[self.pivot], reach)
        return beta if (slope > 0).all() else np.where(slope < 0, -beta, beta)

    def score(self, designs: Array, u: Array) -> Array:
        """Falls towards failure, and is below zero where failure is more likely than not."""
        self.evaluations += len(u)
        if self.pivot is None:
            return self.space.margins(designs, u)
        reach, slope = self._reach(designs, u)
        return (reach - self.problem.variables[self.pivot].mean) * np.where(slope < 0, -1, 1)

    def _reach(self, designs: Array, u: Array) -> tuple[Array, Array]:
        """The pivot's value at which the load effect equals the resistance, and the load effect's slope."""
        assert self.pivot is not None
        law, x, count = self.problem.variables[self.pivot], self.space.physical(u), len(u)
        resistance = on_grid(self.problem.resistance, designs, x, count)
        base, slope = _line(self.problem, self.pivot, designs, x, count)
        with np.errstate(all="ignore"):
            reach = law.mean + (resistance - base) / slope
            reach = np.where((slope == 0) & (resistance == base), np.inf, reach)
        return np.broadcast_to(reach, (self.problem.limit_states, len(designs), count)), slope


def _line(problem: CurveProblem, pivot: str, designs: Array, x: dict[str, Array], count: int) -> tuple[Array, Array]:
    """The load effect at the pivot's mean and its slope, checked at points scattered over both tails."""
    law = problem.variables[pivot]
    far = np.resize(_check_points(law), count)
    base, stepped, tested = (
        on_grid(problem.load_effect, designs, {**x, pivot: np.broadcast_to(value, count)}, count)
        for value in (law.mean, law.mean + law.std, far)
    )
    slope = (stepped - base) / law.std + 0.0
    if not np.all(np.abs(base + slope * (far - law.mean) - tested) <= 1e-7 * (np.abs(base) + np.abs(tested))):
        raise NotLinear
    return base, slope


@lru_cache(maxsize=256)
def _check_points(law: Distribution) -> Array:
    return law.from_standard(np.linspace(-8.0, 12.0, 21))


@lru_cache(maxsize=256)
def _quantile_table(law: Distribution) -> tuple[Array, Array]:
    u = np.concatenate([np.linspace(-12, -4, 160, endpoint=False), np.arange(-4, 8, 0.02), np.linspace(8, 36, 141)])
    return law.from_standard(u), u


def _standardise(law: Distribution, x: Array) -> Array:
    if law.family in ("normal", "lognormal") and not law.truncated:
        return law.to_standard(x)
    return np.interp(x, *_quantile_table(law), left=-np.inf, right=np.inf)


def best_pivot(problem: CurveProblem, designs: Array) -> str | None:
    """Of the variables that can be integrated out, the one whose upper tail moves the load effect most."""
    correlated = {name for pair in problem.correlation for name in pair[:2]}
    free = [n for n in problem.load_effect.variables if n not in {*problem.resistance.variables, *correlated}]
    x = {name: np.full(21, problem.variables[name].mean) for name in problem.load_effect.variables}
    effects = {}
    for name in free:
        try:
            slope = _line(problem, name, designs[:1], x, 21)[1]
        except NotLinear:
            continue
        law = problem.variables[name]
        effects[name] = float(np.abs(slope).max() * (law.from_standard(3.0) - law.mean))
    return max(effects, key=effects.__getitem__) if any(effects.values()) else None
