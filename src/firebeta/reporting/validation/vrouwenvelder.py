"""Our values for Vrouwenvelder's results. Each method is a ``measure`` of data/papers/vrouwenvelder.yaml."""

from typing import Any

import numpy as np
import pandas as pd

from firebeta.reporting.validation.lookup import Lookup, interpolated

_THICKNESS = "insulation_thickness_mm"
_TIE = {"fire_load_mj_m2__mean": 670, "section_factor_per_m": 150}
_COST = {"method": "fosm", "flashover_probability": 0.005}
_SLENDERNESSES = [50, 60, 90, 120]
_VARIABLES = {
    "q": "fire_load_mj_m2",
    "b": "duration_factor",
    "u₀": "initial_bow_mm",
    "f": "flange_thickness_mm",
    "α₁": "yield_scatter",
    "α₂": "proportional_limit_scatter",
    "α₃": "modulus_scatter",
    "α₄": "tangent_modulus_scatter",
}


def _case(slenderness: float | None) -> tuple[str, dict[str, Any]]:
    return ("tie", _TIE) if slenderness is None else ("column", {"slenderness": slenderness})


class Vrouwenvelder:
    """A slenderness of ``None`` means the tie."""

    def __init__(self, lookup: Lookup) -> None:
        self.lookup = lookup

    def _optimum(self, slenderness: float | None, r: float, basis: str = "held") -> pd.Series:
        study, case = _case(slenderness)
        return self.lookup.one(study, "optimum", **case, **_COST, loss_ratio=r, loss_basis=basis)

    def thickness(self, slenderness: float | None, r: float) -> float:
        return self._optimum(slenderness, r)[_THICKNESS]

    def literal_thickness(self, r: float) -> float:
        return self._optimum(None, r, "literal")[_THICKNESS]

    def rule_constant(self, slenderness: float | None, r: float) -> float:
        row = self._optimum(slenderness, r)
        return 1 / (row["pf"] * r * row["flashover_probability"])

    def literal_rule_constant(self, r: float) -> float:
        row = self._optimum(None, r, "literal")
        return 1 / (row["pf"] * r * row["flashover_probability"])

    def safety_factor(self, r: float, thickness: float) -> float:
        return interpolated(self.lookup.rows("tie", "nominal", **_TIE), _THICKNESS, thickness, "safety_factor")

    def _share(self, slenderness: float | None, symbol: str, thickness: float) -> float:
        study, case = _case(slenderness)
        rows = self.lookup.rows(
            study, "sensitivity", **case, measure="resistance_variance", variable=_VARIABLES[symbol]
        )
        return 100 * interpolated(rows, _THICKNESS, thickness, "share")

    def tie_share(self, symbol: str, r: float, thickness: float) -> float:
        return self._share(None, symbol, thickness)

    def column_share(self, symbol: str, slenderness: float) -> float:
        return self._share(slenderness, symbol, self.thickness(slenderness, 5000))

    def code_thickness(self, slenderness: float | None, height: str) -> float:
        study, case = _case(slenderness)
        return self.lookup.one(study, "code_designs", **case, method="fosm", rule=f"dutch_{height}_rise")[_THICKNESS]

    def _fires(self, study: str, r: float) -> pd.DataFrame:
        fires = {"fire_load_mj_m2__mean": [400, 670, 1000], "section_factor_per_m": [100, 150, 250]}
        return self.lookup.rows(study, "optimum", **fires, **_COST, loss_ratio=r, loss_basis="held")

    def pf_spread(self, study: str, r: float) -> float:
        pf = self._fires(study, r)["pf"]
        return pf.max() / pf.min()

    def safety_factor_spread(self, study: str) -> float:
        return float(np.ptp(self._fires(study, 5000)["safety_factor"]))

    def pf_spread_over_slenderness(self) -> float:
        pf = [self._optimum(slenderness, 5000)["pf"] for slenderness in (60, 70, 90, 120, 150)]
        return max(pf) / min(pf)

    def sensitivity_to_loss(self) -> float:
        column, tie = (self.thickness(case, 50000) - self.thickness(case, 500) for case in (60, None))
        return column / tie

    def column_over_tie_pf(self) -> float:
        return (
            max(self._optimum(slenderness, 5000)["pf"] for slenderness in _SLENDERNESSES)
            / self._optimum(None, 5000)["pf"]
        )

    def code_excess(self) -> float:
        pairs = [(case, height, r) for case in (None, 50, 90, 120) for height, r in (("low", 5000), ("high", 50000))]
        return float(
            np.median([self.code_thickness(case, height) - self.thickness(case, r) for case, height, r in pairs])
        )
