import numpy as np
import pytest
from scipy import optimize


def test_cornells_index(evaluated):
    table = evaluated("{member: heated_beam, method: moments, design: [20, 300, 500, 600, 650, 680, 700]}")[
        "reliability"
    ]
    assert list(table["beta"]) == pytest.approx([7.683, 7.357, 6.249, 4.513, 3.049, 1.627, 0.270], abs=0.002)


def test_form_keeps_the_lognormal_shape(evaluated):
    median, spread = 628 * 0.235 * 0.35 * np.exp(0.16), np.sqrt(0.01 + 0.052**2)
    nearest = optimize.minimize_scalar(
        lambda u: np.hypot(u, (median * np.exp(spread * u) - 38.7) / (4.5 * np.hypot(0.3, 0.45)))
    )
    assert evaluated("{member: heated_beam, method: form, design: 650}")["reliability"]["beta"][0] == pytest.approx(
        nearest.fun, abs=1e-4
    )


def test_critical_temperatures(evaluated):
    tables = evaluated(
        "{member: heated_beam, method: moments, code_rules: all, target: {reliability_class: [RC1, rc2, RC 3], round_up_to: 5}}"
    )
    required = tables["required"]
    assert list(required["target_beta"]) == pytest.approx([-0.971, 1.396, 2.499], abs=0.001)
    assert list(required["steel_temperature_c"]) == pytest.approx([727.9, 683.9, 663.1], abs=0.1)
    assert list(required["rounded_design"]) == [725, 680, 660]
    assert tables["code_designs"]["steel_temperature_c"][0] == pytest.approx(671.0, abs=0.1)


def test_rare_fires_set_no_requirement(evaluated):
    required = evaluated(
        "{member: heated_beam, method: fosm, target: {reliability_class: RC2, sprinklers_fail: [0, 0.02, 1]}}"
    )["required"]
    assert list(required["status"]) == ["no_requirement", "no_requirement", "ok"]
