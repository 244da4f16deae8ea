"""All the figures that a study can have. Each kind draws nothing where the study's tables do not fit it."""

from collections.abc import Iterator
from dataclasses import replace

from firebeta.reporting.figures import classes, costs, fires, procedures, reliability
from firebeta.reporting.figures.style import Drawing
from firebeta.reporting.results import StudyResults

_ALONG_DESIGN = (
    reliability.curves,
    costs.cost_curves,
    costs.against_loss,
    costs.against_axis,
    procedures.required_designs,
    procedures.code_rules,
    procedures.partial_factors,
    reliability.second_moment_indices,
    reliability.standard_normal_space,
    reliability.modes,
    reliability.shares,
    fires.temperatures,
)


def study_figures(results: StudyResults) -> Iterator[Drawing]:
    for design in results.designs:
        for kind in _ALONG_DESIGN:
            for drawing in kind(results, design):
                yield (drawing if len(results.designs) == 1 else replace(drawing, name=f"{drawing.name}_{design}"))
    for other in (classes.overspending, classes.ranges_and_classes, fires.equivalent_times):
        yield from other(results)
