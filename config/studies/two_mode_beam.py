"""A heavily reinforced concrete beam in the standard fire. All its data are assumed."""

from firebeta import DesignVariable, Input, Member


def lognormal(mean, cov):
    return {"distribution": "lognormal", "mean": mean, "cov": cov}


class TwoModeBeam(Member):
    """A concrete beam whose hot bars yield or whose concrete crushes. An illustration."""

    design = DesignVariable(
        "bar_area_mm2", range(1500, 4501, 250), unit="mm²", description="bar area", symbol="A_s", valid=(100, 5000)
    )
    inputs = (
        Input("width_mm", 250, unit="mm", description="width cooler than 500 °C", source="assumed"),
        Input("depth_mm", 450, unit="mm", description="effective depth", source="assumed"),
        Input("concrete_strength_mpa", lognormal(25, 0.18), unit="MPa", symbol="f_c", source="assumed"),
        Input("hot_yield_strength_mpa", lognormal(330, 0.15), unit="MPa", symbol="f_s,T", source="assumed"),
        Input("moment_knm", {"distribution": "gumbel", "mean": 190, "cov": 0.15}, unit="kNm", source="assumed"),
    )
    effect_unit = "kNm"
    caveat = "An illustration on assumed data."

    def limit_states(self):
        return ("bars", "concrete")

    def resistance(self, x):
        # With a rectangular stress block the two are equal at the balanced ratio, where it is 0.45 d deep.
        lever = 0.775 * x.depth_mm / 1e6
        return {
            "bars": x.bar_area_mm2 * x.hot_yield_strength_mpa * lever,
            "concrete": 0.45 * x.depth_mm * x.width_mm * x.concrete_strength_mpa * lever,
        }

    def load_effect(self, x):
        return x.moment_knm
