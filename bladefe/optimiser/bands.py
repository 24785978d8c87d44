"""A check on the greatest stress, as one margin for each band of radius.

The greatest stress alone tells nothing of the places that are next in line, so a search would thin those
until they failed. The bands are read off the envelope of the plausible loads, whose peak sets the load's
error bar. This runs beside the solver, where the fields are.
"""

import json
import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from bladefe.analysis.results import Results
from bladefe.arrays import Floats
from bladefe.fem.stress import von_mises
from bladefe.optimiser.margins import Margin, margin_of, name_of
from bladefe.output.record import results_json
from bladefe.results.fields import StaticField
from bladefe.rules.greatest import Greatest, measured, nodes_between
from bladefe.rules.ice.classes import STRENGTH_SAFETY
from bladefe.rules.strength import strength_limits
from bladefe.solution.accuracy import stress_error
from bladefe.verdicts import Check

BANDS_FILE = "bands.json"
_BANDS = 16
# A band whose stress is low may have any relative jump, which tells nothing of it as a peak.
_MOST_JUMP = 0.15
# Inside this r/R the ice rule's own formula may pass a blade that the elements would not.
_ICE_ROOT = 0.5


def search_files(results: Results) -> dict[str, bytes]:
    """What is kept of a blade that the search tries."""
    bands = [vars(margin) for margin in (*_strength(results), *_ice(results), *_others(results))]
    return {"results.json": results_json(results).encode(), BANDS_FILE: json.dumps(bands).encode()}


def _strength(results: Results) -> Iterator[Margin]:
    """These checks are listed only when they lead or fail, so they are worked out here from their limits."""
    mesh, limits = results.fields.mesh, strength_limits(results.case).items()
    for name, found in results.conditions.items():
        field, peak = results.fields.conditions[name], found.outer or found.clear_of_clamp
        outer, envelope = (
            np.isin(np.arange(len(field.stress)), mesh.outer_nodes),
            results.fields.envelopes[name],
        )
        tops, reach = list(_tops(results, outer * envelope)), peak.value * (1 + (peak.load_error or 0))
        for kind, allowed in ((kind, strength / safety) for kind, (strength, safety) in limits if strength):
            for place, top in tops:
                error = _error(results, field, top, reach, peak.error)
                safety = allowed / peak.value * reach / top.value
                check = Check.at_least(f"strength.outer.{kind}", "", safety, 1, "").under(name)
                margin = margin_of(check.within(peak.load_error or 0, mesh=error))
                yield replace(margin, place=place, trend=-math.log(top.value))
            for section in (found.beam_root, *found.sections) if found.root.singular else ():
                if stress := section.greatest_stress:
                    place = f"at {section.r_R:.3f} R"
                    yield Margin(f"strength.beam.{kind} ({name})", math.log(allowed / stress), 0, place)


def _ice(results: Results) -> Iterator[Margin]:
    if not (ice := results.ice):
        return
    for case in ice.cases:
        field, id = results.fields.ice[case.number], f"ice.case{case.number}.strength"
        stress, peak = von_mises(field.stress), case.max_von_mises
        for radii, least in (((0.0, _ICE_ROOT), ice.root_safety), ((_ICE_ROOT, 1.0), 0.0)):
            for place, top in _tops(results, stress, radii):
                formula = 0.0 if results.fields.mesh.in_flange[top.node] else least
                safety = ice.reference_stress / top.value
                known = peak if top.value >= peak.value else case.outer
                sure = safety * (1 - _error(results, field, top, known.value, known.error))
                if formula and results.fields.mesh.plain_clamp:
                    safety = sure = formula
                safety, sure = max(safety, formula), max(sure, formula)
                check = Check.at_least(id, "", safety, STRENGTH_SAFETY, "").within(mesh=1 - sure / safety)
                yield replace(margin_of(check), place=place)


def _others(results: Results) -> Iterator[Margin]:
    """Each band has the check's own margin, and as much more as its field is lower there."""
    for check in results.checks:
        values, radii = _field_of(check, results)
        tops = [] if values is None else list(_tops(results, values, radii))
        margin = margin_of(check)
        for place, top in tops:
            spare = math.log(max(other.value for _, other in tops) / top.value)
            trend = -math.log(top.value) if check.id.startswith("limits.") else None
            yield Margin(name_of(check), margin.value + spare, margin.bar, place, trend)


def _field_of(check: Check, results: Results) -> tuple[Floats | None, tuple[float, float]]:
    fields, condition, whole = results.fields, check.condition or "", (0.0, 1.0)
    if check.id.startswith("limits."):
        limit = results.case.settings("limits")[check.id.removeprefix("limits.")]
        if limit.stress == "alternating":
            return fields.cyclic[condition].alternating, limit.radii
        stress = fields.conditions[condition].stress
        spread = fields.envelopes[condition] / np.maximum(von_mises(stress), 1e-9)
        return spread * measured(stress, limit.stress), limit.radii
    if check.id in ("fatigue.goodman", "fatigue.resonant"):
        return fields.cyclic[condition].usage, whole
    if check.id == "strength.peak.proof":
        return fields.cyclic[condition].mean + fields.cyclic[condition].alternating, whole
    return None, whole


def _tops(
    results: Results, values: Floats, radii: tuple[float, float] = (0.0, 1.0)
) -> Iterator[tuple[str, Greatest]]:
    """The greatest value in each band. What lies under the hub's radius is a band of its own."""
    mesh, hub = results.fields.mesh, results.case.blade.propeller.hub_ratio
    edges = np.clip(np.append(0.0, np.linspace(hub, 1, _BANDS + 1)), *radii).tolist()
    # A band's greatest value often lies on its edge, which passes between the nodes.
    skin = mesh.skin.part(~np.asarray(mesh.singular[mesh.skin.faces].any(axis=1)))
    on_edge = {r: skin.cut(mesh.r_R - r, values[:, None]).max(initial=0) for r in edges if 0 < r < 1}
    for number, (inner, outer) in enumerate(pairwise(edges)):
        nodes = nodes_between(mesh, (inner, outer))
        inside = values[nodes].max(initial=0)
        if inner < outer and (top := max(inside, on_edge.get(inner, 0), on_edge.get(outer, 0))):
            # A coarse mesh may have no node in the band.
            node = nodes[values[nodes].argmax()] if len(nodes) else np.abs(mesh.r_R - inner).argmin()
            r_R = float(np.clip(mesh.r_R[node], inner, outer))
            yield f"band {number} from {radii[0]:g} R", Greatest(float(top), r_R, int(node))


def _error(results: Results, field: StaticField, top: Greatest, peak: float, of_peak: float | None) -> float:
    """The peak's own bar where it lies, and elsewhere the one that the jump between elements gives."""
    if math.isclose(top.value, peak, rel_tol=0.01):
        return of_peak or 0.0
    jump = min(float(field.jump[top.node]), _MOST_JUMP * top.value)
    return stress_error(top.value, top.value, jump, results.fields.mesh.fineness)
