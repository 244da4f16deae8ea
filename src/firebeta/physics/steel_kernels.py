"""Compiled time-stepping of EN 1993-1-2 eqs 4.25 and 4.27.

Every loop over ``i`` runs over a block of samples in float32, so that it compiles to vector instructions.
Heat is in kJ per kg of steel: ``conductance`` is λ_p/d_p·(A_p/V)/ρ_a, ``storage`` is c_p·ρ_p·d_p·(A_p/V)/ρ_a,
and the standard's φ is ``storage``/c_a.
"""

import numpy as np

from firebeta.physics.compiled import kernel
from firebeta.physics.fires import AMBIENT_C, PARAMETRIC_RATES, PARAMETRIC_RISE_C, PARAMETRIC_SHARES
from firebeta.physics.steel_enthalpy import temperature_and_slope

f32 = np.float32
_BLOCK = 128
# Rows of one scratch array. With constant offsets the compiler can see that they do not overlap.
_HEAT, _GAIN, _GAS, _STEP, _STORAGE, _PEAK, _LEFT, _DECAY, _DRIVE = (
    row * _BLOCK for row in (0, 1, 2, 3, 4, 5, 6, 9, 12)
)
_ROWS = 13

_STAGES = np.array([4, 2, 2, 2, 3, 4, 5, 6, 8, 10, 28])
"""The steps in each stage of heating. The step doubles from one stage to the next."""
_FIRST_STEP = 1 / float(np.sum(_STAGES * 2.0 ** np.arange(len(_STAGES))))
_COOLING_STEPS = 28
_HOTTEST = f32(AMBIENT_C + PARAMETRIC_RISE_C)


@kernel(inline="always", fastmath=True)
def _lag(storage: f32, slope: f32) -> f32:
    """c_a·(exp(φ/10) − 1), by its series, which holds to 0.1 % up to φ = 20."""
    x = f32(0.1) * storage * slope
    series = f32(1 / 120) + x * (f32(1 / 720) + x * f32(1 / 4000))
    return f32(0.1) * storage * (f32(1) + x * (f32(1 / 2) + x * (f32(1 / 6) + x * (f32(1 / 24) + x * series))))


@kernel(inline="always", fastmath=True)
def _gain(steel: f32, slope: f32, guess: f32, gas: f32, rise: f32, transfer: f32, storage: f32) -> f32:
    """The enthalpy gained in one step, by the implicit midpoint rule, which thin insulation needs.

    ``steel`` and ``slope`` belong to the middle of a step that gains ``guess``. ``gas`` is the step's mean,
    ``rise`` its change, and ``transfer`` is the conductance times the step's length.
    """
    inertia = f32(1) + f32(1 / 3) * storage * slope
    driving = transfer * (gas - steel + f32(0.5) * slope * guess) - inertia * _lag(storage, slope) * rise
    return driving / (inertia + f32(0.5) * transfer * slope)


@kernel(fastmath=True)
def _heat(s: np.ndarray, steps: int) -> None:
    for _ in range(steps):
        for i in range(_BLOCK):
            rise, mean = f32(0), _HOTTEST
            for term in range(3):
                # Eq. A.1's exponentials advance by multiplication; the floor keeps them clear of denormals.
                left, decay = s[_LEFT + term * _BLOCK + i], s[_DECAY + term * _BLOCK + i]
                drop = left * decay
                rise += drop
                mean -= left - drop * (f32(0.5) + decay * (f32(1 / 12) + decay * f32(1 / 16)))
                s[_LEFT + term * _BLOCK + i] = max(left - drop, f32(1e-6))
            guess = s[_GAIN + i]
            steel, slope = temperature_and_slope(s[_HEAT + i] + f32(0.5) * guess)
            gain = max(_gain(steel, slope, guess, mean, rise, s[_STEP + i], s[_STORAGE + i]), f32(0))
            s[_HEAT + i] += gain
            s[_GAIN + i] = gain


@kernel(fastmath=True)
def _double_step(s: np.ndarray) -> None:
    for i in range(_BLOCK):
        s[_STEP + i] *= f32(2)
        s[_GAIN + i] *= f32(2)
    for i in range(3 * _BLOCK):
        s[_DECAY + i] *= f32(2) - s[_DECAY + i]


@kernel(fastmath=True)
def _cool(s: np.ndarray) -> None:
    """On entry the row _DRIVE holds the conductance over the cooling rate; then, the gas's fall per step."""
    for i in range(_BLOCK):
        gas = _HOTTEST - s[_LEFT + i] - s[_LEFT + _BLOCK + i] - s[_LEFT + 2 * _BLOCK + i]
        steel = temperature_and_slope(s[_HEAT + i])[0]
        # The steel peaks before the gas is this far below it, even with the lowest c_a.
        storage, per_kelvin = s[_STORAGE + i], s[_DRIVE + i]
        margin = _lag(storage, f32(2.3)) * (f32(1) + f32(2.3 / 3) * storage) / per_kelvin
        fall = max(gas - max(steel - margin, f32(AMBIENT_C)), f32(1e-3)) * f32(1 / _COOLING_STEPS)
        s[_GAIN + i] *= min(per_kelvin * fall / s[_STEP + i], f32(4))
        s[_GAS + i], s[_DRIVE + i], s[_STEP + i], s[_PEAK + i] = gas, fall, per_kelvin * fall, s[_HEAT + i]
    for _ in range(_COOLING_STEPS):
        for i in range(_BLOCK):
            guess, fall = s[_GAIN + i], s[_DRIVE + i]
            steel, slope = temperature_and_slope(s[_HEAT + i] + f32(0.5) * guess)
            gain = _gain(steel, slope, guess, s[_GAS + i] - f32(0.5) * fall, -fall, s[_STEP + i], s[_STORAGE + i])
            s[_GAS + i] -= fall
            s[_HEAT + i] += gain
            s[_GAIN + i] = gain
            s[_PEAK + i] = max(s[_PEAK + i], s[_HEAT + i])
    for i in range(_BLOCK):
        s[_PEAK + i] = temperature_and_slope(s[_PEAK + i])[0]


@kernel(inline="always", fastmath=True)
def _one_less_exp(x: float) -> float:
    return x * (1 - x * (0.5 - x / 6)) if x < 0.02 else -np.expm1(-x)


@kernel(fastmath=True)
def parametric_peaks(samples: np.ndarray) -> np.ndarray:
    """The rows of ``samples`` are Γ, the heating time, the cooling rate, the conductance and the storage."""
    count = samples.shape[1]
    peaks, s = np.empty(count), np.zeros(_ROWS * _BLOCK, dtype=f32)
    for start in range(0, count, _BLOCK):
        for i in range(_BLOCK):
            j = min(start + i, count - 1)
            step = samples[1, j] * _FIRST_STEP
            for term in range(3):
                s[_LEFT + term * _BLOCK + i] = PARAMETRIC_RISE_C * PARAMETRIC_SHARES[term]
                s[_DECAY + term * _BLOCK + i] = _one_less_exp(PARAMETRIC_RATES[term] / 3600 * samples[0, j] * step)
            s[_HEAT + i], s[_GAIN + i] = 0, 0
            s[_STEP + i], s[_STORAGE + i] = samples[3, j] * step, samples[4, j]
            s[_DRIVE + i] = samples[3, j] / samples[2, j]
        for stage in range(len(_STAGES)):
            if stage:
                _double_step(s)
            _heat(s, _STAGES[stage])
        _cool(s)
        for i in range(min(_BLOCK, count - start)):
            peaks[start + i] = s[_PEAK + i]
    return peaks


@kernel(fastmath=True)
def histories(steps: np.ndarray, gas: np.ndarray, members: np.ndarray) -> np.ndarray:
    """Steel temperatures for any fire: ``steps`` is (m, n) in seconds and ``gas`` is (m + 1, n).

    The rows of ``members`` are the conductance, the storage, and ε·σ·(A_m/V)/ρ_a for bare steel.
    """
    count = gas.shape[1]
    result = np.full(gas.shape, AMBIENT_C, dtype=f32)
    heat, rate = np.zeros(count, dtype=f32), np.zeros(count, dtype=f32)
    conductance, storage, radiation = members[0], members[1], members[2]
    for k in range(len(steps)):
        step, before, after, out = steps[k], gas[k], gas[k + 1], result[k + 1]
        for i in range(count):
            guess, mean, rise = rate[i] * step[i], f32(0.5) * (before[i] + after[i]), after[i] - before[i]
            steel, slope = temperature_and_slope(heat[i] + f32(0.5) * guess)
            hot, warm = mean + f32(273.15), steel + f32(273.15)
            transfer = step[i] * (conductance[i] + radiation[i] * (hot * hot + warm * warm) * (hot + warm))
            gain = _gain(steel, slope, guess, mean, rise, transfer, storage[i])
            # Eq. 4.27 allows no fall in the temperature of protected steel while the gas heats.
            gain = max(gain, f32(0)) if (rise > 0) & (storage[i] > 0) else gain
            heat[i] += gain
            rate[i] = gain / step[i] if step[i] > 0 else rate[i]
            out[i] = temperature_and_slope(heat[i])[0]
    return result
