"""The time to failure of a charring joist, and the duration of a ventilation-controlled fire.

After Woeste and Schaffer, as recalled: their paper was not available. Units: N, mm, min.
"""

import numpy as np

from firebeta.arrays import Array, Numbers
from firebeta.physics.roots import bisect


def time_to_failure(
    width: Numbers, depth: Numbers, moment: Numbers, strength: Numbers, charring: Numbers, weakening: Numbers
) -> Array:
    """When the stress in a section that chars on three sides reaches its falling strength; 0 if it fails cold."""

    def overstress(time: Array) -> Array:
        modulus = (width - 2 * charring * time) * (depth - charring * time) ** 2 / 6
        return moment * (1 + weakening * time * (width + 2 * depth) / (width * depth)) - strength * modulus

    consumed = np.minimum(width / 2, depth) / charring
    time = bisect(overstress, 0.0, consumed, halvings=36)
    return np.where(np.isnan(time), consumed, np.where(overstress(np.zeros(1)) >= 0, 0.0, time))


def fire_duration(wood_kg_m2: Numbers, floor_m2: Numbers, window_m2: Numbers, window_height_m: Numbers) -> Array:
    """For wood that burns at 5.5·A·√H kg a minute."""
    return wood_kg_m2 * floor_m2 / (5.5 * window_m2 * np.sqrt(window_height_m))
