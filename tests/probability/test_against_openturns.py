import numpy as np
import pytest

from firebeta import analyse

ot = pytest.importorskip("openturns")

LAWS = {
    "normal": ot.Normal,
    "lognormal": lambda mean, std: ot.LogNormalMuSigma(mean, std).getDistribution(),
    "gumbel": lambda mean, std: ot.GumbelMuSigma(mean, std).getDistribution(),
    "gamma": lambda mean, std: ot.GammaMuSigma(mean, std).getDistribution(),
    "weibull": lambda mean, std: ot.WeibullMinMuSigma(mean, std).getDistribution(),
}
PROBLEMS = [
    ("a + 2*b - 5*c", {"a": ("lognormal", 120, 12), "b": ("lognormal", 150, 15), "c": ("lognormal", 45, 9)}, 0),
    ("2.5 - (a + b)/2^0.5 + 0.1*(a - b)^2", {"a": ("normal", 0, 1), "b": ("normal", 0, 1)}, 0),
    ("a*b - c", {"a": ("weibull", 40, 4), "b": ("gamma", 50, 3), "c": ("gumbel", 1000, 200)}, 0),
    ("a - b", {"a": ("lognormal", 300, 30), "b": ("gumbel", 150, 30)}, 0.4),
]


@pytest.mark.parametrize(("formula", "laws", "rho"), PROBLEMS)
def test_form_and_breitung_agree_to_a_thousandth(formula, laws, rho):
    matrix = ot.CorrelationMatrix(len(laws))
    matrix[0, 1] = rho
    joint = ot.JointDistribution(
        [LAWS[family](mean, std) for family, mean, std in laws.values()], ot.NormalCopula(matrix)
    )
    margin = ot.CompositeRandomVector(ot.SymbolicFunction(list(laws), [formula]), ot.RandomVector(joint))
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(joint.getMean())
    peer = ot.SORM(solver, ot.ThresholdEvent(margin, ot.Less(), 0.0))
    peer.run()
    variables = {name: {"distribution": family, "mean": mean, "std": std} for name, (family, mean, std) in laws.items()}
    form, sorm = (
        analyse(
            lambda **x: eval(formula.replace("^", "**"), {"np": np}, x),
            variables,
            method,
            correlation=[("a", "b", rho)],
        )
        for method in ("form", "sorm")
    )
    assert (form.status, sorm.status) == ("ok", "ok")
    assert form.beta == pytest.approx(peer.getResult().getHasoferReliabilityIndex(), abs=1e-3)
    assert sorm.beta == pytest.approx(peer.getResult().getGeneralisedReliabilityIndexBreitung(), abs=1e-3)
