"""A member of your own: an insulated steel hanger with a one-line heating rule. Its data are assumed."""

import numpy as np

from firebeta import DesignVariable, Input, Member


class Hanger(Member):
    """An insulated steel hanger in tension."""

    design = DesignVariable("board_thickness_mm", range(5, 51, 5), unit="mm", safer="higher")
    inputs = (
        Input("area_mm2", 1200, unit="mm²", valid=(10, 1e5)),
        Input("yield_strength_mpa", {"distribution": "lognormal", "mean": 390, "cov": 0.07}, unit="MPa"),
        Input("fire_duration_min", {"distribution": "gumbel", "mean": 45, "cov": 0.3}, unit="min"),
        Input("load_kn", {"distribution": "gumbel", "mean": 170, "cov": 0.2}, unit="kN"),
    )
    effect_unit = "kN"

    def resistance(self, x):
        temperature = 20 + 900 * (1 - np.exp(-0.2 * x.fire_duration_min / x.board_thickness_mm))
        reduction = np.interp(temperature, [400, 500, 600, 700, 800, 1200], [1, 0.78, 0.47, 0.23, 0.11, 0])
        return x.area_mm2 * x.yield_strength_mpa * reduction / 1000

    def load_effect(self, x):
        return x.load_kn

    def cost(self, x):
        """As a share of the base construction cost."""
        return 4e-4 * x.board_thickness_mm
