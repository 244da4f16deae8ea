"""Sobol indices of the safety margin, by Saltelli's and Jansen's estimators."""

import numpy as np

from firebeta.arrays import Array
from firebeta.probability.points import normal_points, power_of_two
from firebeta.probability.problem import CurveProblem
from firebeta.probability.space import Space

_SECONDS = 3.0


def sobol_indices(problem: CurveProblem, designs: Array, seed: int) -> tuple[dict[str, Array], dict[str, Array]]:
    """First-order and total indices of each independent variable, shaped (limit states, designs)."""
    space = Space(problem)
    d = space.dimension
    if d == 0:
        return {}, {}
    count = power_of_two(_SECONDS / (len(designs) * (d + 2) * problem.seconds_per_sample), 1024, 16384)
    z = normal_points(2 * d, seed, range(1), 0, count)
    first, second = space.physical(z[:, :d]), space.physical(z[:, d:])
    mixed = [{**first, name: second[name]} for name in space.names]
    indices = np.empty((2, d, problem.limit_states, len(designs)))
    for j in range(len(designs)):
        a, b, *swapped = (
            np.subtract(*space.sides(designs[j : j + 1], x, count))[:, 0] for x in (first, second, *mixed)
        )
        both = np.concatenate([a, b], axis=1)
        change = np.array(swapped) - a
        with np.errstate(invalid="ignore", divide="ignore"):
            indices[0, ..., j] = np.mean((b - both.mean(axis=1, keepdims=True)) * change, axis=-1) / both.var(axis=1)
            indices[1, ..., j] = np.mean(change**2, axis=-1) / 2 / both.var(axis=1)
    main, total = np.clip(indices, 0, 1)
    return dict(zip(space.names, main, strict=True)), dict(zip(space.names, total, strict=True))
