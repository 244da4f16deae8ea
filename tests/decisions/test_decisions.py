"""Decisions on curves whose answers are known in closed form, or by brute force."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special, stats

from firebeta.decisions.classes import TENTHS, find_classes
from firebeta.decisions.curve import Curve, Scale
from firebeta.decisions.fire_risk import conditional_target
from firebeta.decisions.optimum import find_optimum
from firebeta.decisions.overspending import Acceptance, Criterion, overspending
from firebeta.decisions.refinement import coarse_intervals
from firebeta.decisions.rules_of_thumb import optimal_beta
from firebeta.decisions.targets import required_design, rounded_design

CRITERION = Criterion(0.001, 0.1, 0.3)


def curve_of(designs, beta, cost, scale=None, **options):
    designs = np.asarray(designs, dtype=float)
    return Curve(
        scale or Scale(),
        designs,
        np.asarray(beta, dtype=float),
        np.asarray(cost, dtype=float),
        ["ok"] * len(designs),
        **options,
    )


def line(price=0.002, start=0.0, **options):
    """β equals the design, and each unit of it costs ``price``."""
    designs = np.linspace(start, 6, 25)
    return curve_of(designs, designs, price * designs, **options)


@given(price=st.floats(1e-4, 1e-2), ratio=st.floats(10, 1e6))
def test_every_interior_optimum_lies_on_the_hand_formula(price, ratio):
    found = find_optimum(line(price), {"damage_parameter": ratio * price})
    assert found.status == "interior"
    assert found.beta == pytest.approx(optimal_beta(ratio), abs=2e-3)
    assert found.marginal_cost == pytest.approx(price)


def test_the_global_minimum_wins_over_a_local_one():
    curve = line(start=-3)
    assert optimal_beta(5.0) > 1  # a local minimum exists
    assert find_optimum(curve, {"damage_parameter": 0.008}).status == "at_lower_bound"
    assert find_optimum(curve, {"damage_parameter": 1e12}).status == "at_upper_bound"


def test_bounds_are_named_by_value_when_lower_is_safer():
    kappa = np.geomspace(500, 8000, 9)
    curve = curve_of(kappa, np.log(8000 / kappa), 10 / kappa, Scale("lower", logarithmic=True))
    assert [find_optimum(curve, {"damage_parameter": eta}).status for eta in (1e-6, 1e6)] == [
        "at_upper_bound",
        "at_lower_bound",
    ]
    assert required_design(curve, 1.0).design == pytest.approx(8000 / np.e)
    assert rounded_design(curve, 8000 / np.e, 1.0, 100) == 2900


def test_a_held_loss_is_a_fixed_point():
    curve, weight = line(start=0.2), 25.0
    best = find_optimum(curve, {"loss_ratio": 5000, "flashover_probability": 0.005, "loss_basis": "held"})
    assert stats.norm.pdf(best.beta) * weight * best.design == pytest.approx(1, rel=0.01)
    assert best.design > 2


def test_required_design_statuses_and_a_dip():
    curve = curve_of([0, 1, 2, 3, 4], [1.0, 0.2, 1.0, 2.0, 2.5], np.zeros(5))
    assert [required_design(curve, t).status for t in (0.5, 2.0, 3.0, None)] == [
        "met_at_bound",
        "ok",
        "unreachable",
        "no_requirement",
    ]
    assert required_design(curve, 2.0).design == pytest.approx(3)
    assert rounded_design(curve, 0.1, 0.9, 0.5) == 2


def test_the_error_in_beta_is_carried_into_the_design():
    shifts = 0.01 * np.array([[1.0], [-1.0]]) * np.ones(25)
    curve = line(error=np.full(25, 0.01), deviations=shifts)
    assert required_design(curve, 3.0).design_error == pytest.approx(0.01)
    found = find_optimum(curve, {"damage_parameter": 1.0})
    assert found.design_error == pytest.approx(0.01, abs=0.002)
    assert found.beta_error < 0.002  # a shift of the whole curve moves the design, but not the optimal β
    assert np.isnan(find_optimum(line(), {"damage_parameter": 1.0}).design_error)


@given(st.lists(st.floats(-5, 8), min_size=2, max_size=12))
def test_interpolation_never_overshoots(values):
    curve = curve_of(np.arange(len(values)), values, np.zeros(len(values)))
    left = np.minimum(curve.design.astype(int), len(values) - 2)
    ends = np.array([np.array(values)[left], np.array(values)[left + 1]])
    assert np.all((curve.beta >= ends.min(axis=0) - 1e-9) & (curve.beta <= ends.max(axis=0) + 1e-9))


def test_unsound_points_warn_the_results_that_rest_on_them():
    curve = Curve(
        Scale(),
        np.arange(4.0),
        np.array([1, 2, np.inf, np.nan]),
        np.zeros(4),
        ["ok", "ok", "no_failure_found: x", "undefined: y"],
    )
    assert curve.warning(1.5).startswith("no_failure_found")
    assert curve.warning(0.5).startswith("gaps: 1 design values")


def test_only_coarse_intervals_near_a_result_are_refined():
    assert not len(coarse_intervals(line(), [(3, 3)], 0.01))
    designs = np.linspace(0, 6, 25)
    kinked = curve_of(designs, np.minimum(designs, 3.1 + 0.1 * (designs - 3.1)), designs)
    assert 12 in coarse_intervals(kinked, [(3.1, 3.1)], 0.01)
    assert not len(coarse_intervals(kinked, [(0.5, 0.5)], 0.01))


def test_the_exceedance_probability_matches_sampling_eta():
    curve, targets, scale = line(), np.array([2.0, 2.6, 3.0, 3.7]), 0.3 * np.sqrt(6) / np.pi
    etas = 0.5 * stats.gumbel_r.ppf((np.arange(2000) + 0.5) / 2000, 1 - np.euler_gamma * scale, scale)
    counted = np.mean(overspending(curve, targets, etas) > 0.001, axis=0)
    assert Acceptance(curve, CRITERION).exceedance(targets, 0.5)[0] == pytest.approx(counted, abs=0.002)


def test_without_scatter_a_range_ends_where_the_overspending_reaches_its_limit():
    low, high, status = Acceptance(line(), Criterion(0.001, 0.1, 0.0)).ranges(np.array([0.5]))
    assert overspending(line(), np.array([low[0], high[0]]), np.array([0.5]))[0] == pytest.approx(0.001, rel=0.05)
    assert status == ["ok"]


def test_classes_tile_eta_and_each_target_is_acceptable_for_every_curve():
    curves = {"cheap": line(0.0015), "dear": line(0.0025)}
    classes = find_classes(curves, 0.05, 10, CRITERION)
    assert [c.damage_to for c in classes] == [10, *(c.damage_from for c in classes[:-1])]
    assert classes[-1].damage_from == 0.05
    assert len(classes) > len(find_classes({"": curves["cheap"]}, 0.05, 10, CRITERION))
    for found in classes:
        etas = np.geomspace(found.damage_from, found.damage_to / 1.006, 7)
        assert found.status == "ok"
        for curve in curves.values():
            assert (
                Acceptance(curve, CRITERION)
                .exceedance(np.array([found.beta_target, found.beta_target_max]), etas)
                .max()
                <= 0.1
            )


def test_a_conflict_names_its_cases_and_gives_the_least_worst_target():
    curves = {"cheap": line(0.002), "dear": line(0.02)}
    (found,) = find_classes(curves, 5, 10, CRITERION)
    assert found.status.startswith("no_joint_target")
    assert "for cheap and at most" in found.status
    assert "for dear" in found.status
    worst = np.max([overspending(curve, TENTHS, np.linspace(5, 10, 9)) for curve in curves.values()], axis=(0, 1))
    assert (found.beta_target, found.worst_overspend) == pytest.approx((TENTHS[np.nanargmin(worst)], np.nanmin(worst)))


def test_a_class_on_an_optimum_at_a_bound_is_flagged():
    assert find_classes({"": line(start=2.5)}, 0.01, 0.02, CRITERION)[0].status.startswith("at_bound")


def test_the_target_from_a_reliability_class():
    assert special.ndtr(-conditional_target("RC2", 1e-3)) * 1e-3 == pytest.approx(special.ndtr(-4.7))
    assert conditional_target("RC1", 1e-5) is None
