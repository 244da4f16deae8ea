"""Each method against closed forms, and on the limit states that defeat naive implementations."""

from functools import reduce

import numpy as np
import pytest
from scipy import integrate, special, stats

from firebeta import InputError, analyse
from firebeta.probability.problem import METHODS

NORMAL = {"distribution": "normal", "mean": 0, "std": 1}
XY = {"x": NORMAL, "y": NORMAL}
TRUE_PF_METHODS = ("form", "sorm", "monte_carlo", "importance", "subset", "auto")


def lognormal(mean, cov):
    return {"distribution": "lognormal", "mean": mean, "cov": cov}


def beta_of(pf):
    return -special.ndtri(pf)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("rho", [0.0, 0.6])
def test_correlated_normal_margin(method, rho):
    variables = {"r": {**NORMAL, "mean": 6, "std": 2}, "s": {**NORMAL, "mean": 2}}
    result = analyse(lambda r, s: r - s, variables, method, correlation=[("r", "s", rho)])
    assert result.status == "ok"
    assert result.beta == pytest.approx(4 / np.sqrt(5 - 4 * rho), abs=max(4 * (result.beta_error or 0), 1e-6))
    assert result.pf == pytest.approx(special.ndtr(-result.beta))
    assert (result.beta_error is None) == (method in ("fosm", "form", "sorm"))


def test_second_moment_methods_use_the_variables_own_correlation():
    variables = {"r": lognormal(10, 0.5), "s": lognormal(4, 0.5)}
    pearson = np.expm1(0.7 * np.log(1.25)) / 0.25
    for method in ("fosm", "moments"):
        result = analyse(lambda r, s: r - s, variables, method, correlation=[[1, 0.7], [0.7, 1]])
        assert result.beta == pytest.approx(6 / np.sqrt(25 + 4 - 20 * pearson), abs=2e-3)


def test_fosm_linearises_where_moments_does_not():
    variables = {"x": {**NORMAL, "mean": 2}}
    assert analyse(lambda x: x**2, variables, "fosm").beta == pytest.approx(1)
    assert analyse(lambda x: x**2, variables, "moments").beta == pytest.approx(5 / np.sqrt(18), abs=1e-3)


HARD = {
    "mean in the failure region": (lambda x, y: -2.5 - (x + y) / np.sqrt(2), XY, -2.5),
    "beta near 7": (lambda x, y: 7 - (x + y) / np.sqrt(2), XY, 7.0),
    "beta near -6": (lambda x, y: -6 - x, XY, -6.0),
    "unused variables": (lambda **v: 4 - v["x0"], {f"x{i}": NORMAL for i in range(30)}, 4.0),
    "a jump": (lambda x, y: np.where(x > 3, -1.0, 1 + 0.01 * y**2), XY, 3.0),
    "zero gradient at the mean": (lambda x, y: 9 - x**2 + 0 * y, XY, beta_of(2 * special.ndtr(-3))),
    "a sphere": (lambda x, y: 16 - x**2 - y**2, XY, beta_of(np.exp(-8))),
    "a corner": (lambda x, y: np.maximum(2 - x, 2.5 - y), XY, beta_of(special.ndtr(-2) * special.ndtr(-2.5))),
    "a misleading slope": (
        lambda x, y: np.minimum(np.where(x < 3.5, 5, 3.6 - x), 1 - 0.2 * y),
        XY,
        beta_of(special.ndtr(-3.6) + special.ndtr(-5)),
    ),
}


@pytest.mark.parametrize("name", HARD)
@pytest.mark.parametrize("method", TRUE_PF_METHODS)
def test_hard_limit_states_are_right_or_say_why_not(name, method):
    function, variables, beta = HARD[name]
    result = analyse(function, variables, method, seed=3)
    if method == "auto":
        assert result.status == "ok"
    if result.status == "ok":
        assert result.beta == pytest.approx(beta, abs=max(0.03, 4 * (result.beta_error or 0)))
    else:
        assert result.status.partition(": ")[2]


@pytest.mark.parametrize("method", TRUE_PF_METHODS)
@pytest.mark.parametrize("sign", [1, -1])
def test_impossible_and_certain_failure_are_never_ok(method, sign):
    result = analyse(lambda x, y: sign * (1 + x**2 + y**2), XY, method)
    if method in ("form", "sorm"):
        assert result.status.startswith(("not_converged", "zero_gradient"))
    else:
        assert (result.beta, result.pf) == (sign * np.inf, (1 - sign) / 2)
        assert result.status.startswith("no_failure_found" if sign > 0 else "certain_failure")


@pytest.mark.parametrize("method", METHODS)
def test_all_inputs_fixed(method):
    result = analyse(lambda r, s: r - s, {"r": 1, "s": 2.0}, method)
    assert (result.beta, result.pf) == (-np.inf, 1)
    assert result.status.startswith("deterministic")


@pytest.mark.parametrize("method", [m for m in METHODS if m != "fosm"])
@pytest.mark.parametrize("sign", [1, -1])
def test_nan_in_some_samples_is_named(method, sign):
    assert analyse(lambda x, y: sign * (np.sqrt(x + 1.5) + 2 - y), XY, method).status.startswith("undefined")


def test_nan_where_nothing_ever_falls_does_no_harm():
    result = analyse(lambda x, y: np.where(x < -9, np.nan, 2 - y), XY)
    assert (result.status, result.beta) == ("ok", pytest.approx(2, abs=0.01))


def test_form_names_a_second_design_point_and_keeps_the_nearer():
    result = analyse(lambda x, y: np.minimum(3.2 - x, 5 * (3 + y)), XY, "form")
    assert result.beta == pytest.approx(3, abs=1e-4)
    assert result.status.startswith("several_design_points: another lies at β = 3.20")


def test_form_names_a_surface_far_from_its_tangent_plane():
    variables = {f"x{i}": {"distribution": "exponential", "mean": 1} for i in range(20)}
    assert analyse(lambda **v: sum(v.values()) - 8.951, variables, "form").status.startswith("strongly_curved")


def test_the_budget_is_kept_and_named():
    result = analyse(lambda x, y: 4 - x * y, XY, tolerance=1e-5, samples=50_000)
    assert result.evaluations <= 50_000
    assert result.status.startswith("budget_spent")
    tight = analyse(lambda x, y: 4 - x * y, XY, tolerance=0.001)
    assert (tight.status, tight.beta_error <= 0.001) == ("ok", True)


@pytest.mark.parametrize("method", ["monte_carlo", "importance", "subset", "auto", "moments"])
def test_the_seed_decides_the_result(method):
    first, again, other = (analyse(lambda x, y: 2 - x - 0.1 * y**2, XY, method, seed) for seed in (1, 1, 2))
    assert first == again
    assert first.beta != other.beta


def integral(function):
    return integrate.quad(lambda t: stats.norm.pdf(t) * function(t), -9, 9, points=[0], epsabs=0)[0]


COVERAGE = {
    "lognormal ratio": (
        lambda r, s: r - s,
        {"r": lognormal(3, 0.2), "s": lognormal(1, 0.2)},
        np.log(3) / np.sqrt(2 * np.log(1.04)),
    ),
    "parabola": (lambda x, y: 2.5 - x + 0.2 * y**2, XY, beta_of(integral(lambda t: special.ndtr(-2.5 - 0.2 * t**2)))),
    "four regions": (
        lambda x, y: 12.5 - np.abs(x * y),
        XY,
        beta_of(integral(lambda t: 2 * special.ndtr(-12.5 / abs(t)))),
    ),
    "corner": HARD["a corner"],
    "failing mean": (lambda x, y: x - 1.2 + 0.5 * y, XY, -1.2 / np.sqrt(1.25)),
}


@pytest.mark.parametrize("name", COVERAGE)
def test_two_errors_cover_the_truth_about_95_times_in_100(name):
    function, variables, beta = COVERAGE[name]
    results = [analyse(function, variables, seed=seed) for seed in range(200)]
    assert 0.90 <= np.mean([abs(r.beta - beta) <= 2 * r.beta_error for r in results]) <= 0.99


def test_every_reference_problem_with_no_settings(reference):
    names = {"sqrt": np.sqrt, "exp": np.exp, "abs": np.abs, "pi": np.pi, "where": np.where}
    names.update(min=lambda *a: reduce(np.minimum, a), max=lambda *a: reduce(np.maximum, a))
    for problem in reference("reliability-problems.json")["problems"]:
        code = compile(problem["limit_state"], problem["name"], "eval")
        result = analyse(lambda code=code, **x: eval(code, names, x), problem["variables"])
        assert (problem["name"], result.status) == (problem["name"], "ok")
        assert result.beta == pytest.approx(beta_of(problem["pf"]), abs=0.03), problem["name"]
        assert result.evaluations <= 3_000_000


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"correlation": [("x", "y", 0.9), ("x", "z", 0.9), ("y", "z", -0.9)]}, "x, y, z is not positive definite"),
        ({"correlation": [("x", "w", 0.5)]}, "'w' is not a random input"),
        ({"correlation": [("x", "y", 1.5)]}, "x with y"),
        ({"method": "from"}, "Did you mean 'form'"),
        ({"seed": -1}, "seed"),
        ({"tolerance": 0}, "tolerance"),
    ],
)
def test_bad_arguments_are_refused_by_name(arguments, cause):
    with pytest.raises(InputError, match=cause):
        analyse(lambda x, y, z: 3 - x - y - z, {**XY, "z": NORMAL}, **arguments)


def test_a_limit_state_that_returns_booleans_or_lacks_a_variable_is_refused():
    with pytest.raises(InputError, match="one number for each sample"):
        analyse(lambda x, y: x > y, XY)
    with pytest.raises(InputError, match=r"^z: "):
        analyse(lambda x, z: x - z, XY)


@pytest.mark.parametrize("seed", range(3))
def test_failure_that_needs_many_variables_to_be_small_at_once(seed):
    variables = {f"x{i}": NORMAL for i in range(60)}
    result = analyse(lambda **x: sum(value**2 for value in x.values()) - 28, variables, seed=seed)
    assert (result.status, result.beta) == ("ok", pytest.approx(beta_of(special.chdtr(60, 28)), abs=0.015))
    assert result.evaluations < 500_000
