"""Steel temperature as a function of enthalpy, in a form that the compiler can vectorise.

The specific heat has a sharp peak at 735 °C that a step in temperature can jump over. A step in enthalpy
cannot. Each branch of EN 1993-1-2 eq. 3.2 is inverted by a polynomial: a table would need scattered reads.
"""

import numpy as np

from firebeta.physics.compiled import kernel
from firebeta.physics.steel import specific_heat

f32 = np.float32
_DEGREE = 7


def _fit() -> tuple[np.ndarray, np.ndarray]:
    """The enthalpy above 20 °C, in kJ/kg, at which each branch starts, and its polynomial from there."""
    starts, polynomials = [0.0], []
    for low, high in ((20, 600), (600, 735), (735, 900)):
        temperature = np.linspace(low, high, 4001)
        heat = specific_heat((temperature[1:] + temperature[:-1]) / 2) * np.diff(temperature) / 1000
        enthalpy = np.concatenate([[0], np.cumsum(heat)])
        nodes = enthalpy[-1] * (1 - np.cos(np.linspace(0, np.pi, 200))) / 2
        polynomials.append(np.polynomial.polynomial.polyfit(nodes, np.interp(nodes, enthalpy, temperature), _DEGREE))
        starts.append(starts[-1] + enthalpy[-1])
    polynomials.append(np.pad([900, 1000 / 650], (0, _DEGREE - 1)))
    return np.array(starts, dtype=f32), np.array(polynomials, dtype=f32)


_STARTS, _POLYNOMIALS = _fit()


@kernel(inline="always", fastmath=True)
def _for_branch(enthalpy: f32, first: f32, second: f32, third: f32, fourth: f32) -> f32:
    low = first if enthalpy < _STARTS[1] else second
    high = third if enthalpy < _STARTS[3] else fourth
    return low if enthalpy < _STARTS[2] else high


@kernel(inline="always", fastmath=True)
def temperature_and_slope(enthalpy: f32) -> tuple[f32, f32]:
    """The temperature at an enthalpy in kJ/kg, and its derivative, which is 1/c_a."""
    x = enthalpy - _for_branch(enthalpy, _STARTS[0], _STARTS[1], _STARTS[2], _STARTS[3])
    temperature, slope = f32(0), f32(0)
    for power in range(_DEGREE, -1, -1):
        p = _POLYNOMIALS
        slope = slope * x + temperature
        temperature = temperature * x + _for_branch(enthalpy, p[0, power], p[1, power], p[2, power], p[3, power])
    return temperature, slope
