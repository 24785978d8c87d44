"""The short summary for a terminal."""

import math
from collections.abc import Iterator

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from bladefe.analysis.results import Estimate, Results
from bladefe.figures import figure, hz, knots, plus_minus
from bladefe.loads.condition import Condition
from bladefe.output.digest import input_digest
from bladefe.output.names import printable
from bladefe.output.units import Unit, units_of
from bladefe.output.wording import (
    against_limit,
    bearing,
    deflection,
    meaning,
    peak_stress,
    place,
    root_place,
    root_stress,
    status,
)
from bladefe.rules.registry import RULES

_STYLES = {"pass": "green", "marginal": "bold yellow", "incomplete": "bold yellow", "fail": "bold red"}


def summary(results: Estimate) -> RenderableType:
    blade, kumai, units = results.blade, results.modes.kumai, units_of(results.case)
    about = f"Mass {units.mass.of(blade.mass, 4)}"
    if blade.skew_angle is not None:
        about += f" a blade, area ratio {blade.area_ratio:.3f}, mean P/D {blade.mean_pitch_ratio:.3f}"
        about += f", skew {math.degrees(blade.skew_angle):.1f} deg"
    parts: list[RenderableType] = [Text(printable(results.name), style="bold"), Text(about)]
    parts.append(Text(f"Digest of the inputs: {input_digest(results.case)}"))
    if units.note:
        parts.append(Text(units.note))
    if isinstance(results, Results):
        mesh = results.mesh
        parts.append(Text(f"Mesh: {mesh.model}, {mesh.elements:,} elements, {mesh.dofs:,} unknowns"))
        parts += [*_operation(results), *_conditions(results), *_modes(results)]
    else:
        parts += [*_operation(results), *_beams(results)]
    if kumai:
        parts.append(
            Text(f"Kumai's first frequency: {hz(kumai.air)} Hz in air, {hz(kumai.water)} Hz in water")
        )
    lines = (rule.summary(found) for rule in RULES if (found := results.findings(rule.name)) is not None)
    return Group(*parts, *(Text(printable(line)) for line in lines if line), Text(), *_verdicts(results))


def _verdicts(results: Estimate) -> Iterator[Text]:
    numbers = bearing(results)
    for check in results.checks:
        notes = f" [{', '.join(str(numbers[text]) for text in check.warnings)}]" if check.warnings else ""
        mark = (f"{status(check.status):9}", _STYLES[check.status])
        yield Text.assemble(mark, f" {printable(check.name)}: {against_limit(check)}{notes}")
    for item in results.unchecked:
        yield Text.assemble(("UNCHECKED", _STYLES["incomplete"]), f" {printable(item.reason)}")
    yield from (Text(f"[{number}] {printable(text)}") for text, number in numbers.items())
    yield Text()
    yield Text.assemble(
        "Verdict: ", (status(results.verdict), _STYLES[results.verdict]), f". {meaning(results)}"
    )


def table_of(rows: list[list[str]]) -> list[RenderableType]:
    """The first row holds the headings."""
    table = Table(box=None, pad_edge=False)
    for heading in rows[0]:
        table.add_column(Text(printable(heading)), overflow="fold")
    for row in rows[1:]:
        table.add_row(*(Text(printable(cell)) for cell in row))
    return [Text(), table]


def _spaced(unit: Unit) -> str:
    """With no raised dot, which some terminals lack."""
    return unit.symbol.replace("·", " ")


def _operation(results: Estimate) -> list[RenderableType]:
    units = units_of(results.case)
    rows = [
        [
            "Condition",
            "rpm",
            "Ship speed, kn",
            f"Advance speed, {units.speed}",
            "Pitch change, deg",
            f"Thrust, {units.force}",
            f"Torque, {_spaced(units.moment)}",
            f"Power, {units.power}",
            "Load",
        ]
    ]
    for name, found in results.conditions.items():
        given = results.case.conditions[name]
        speeds = [figure(found.rpm), knots(found.ship_speed), units.speed(found.advance_speed)]
        loads = units.force(found.thrust), units.moment(found.torque), units.power(found.power)
        rows.append([name, *speeds, f"{math.degrees(given.pitch_change):z.1f}", *loads, _load(given)])
    nozzles = [
        Text(f"In {printable(name)} the nozzle's own thrust is {units.force.of(found.nozzle_thrust)}.")
        for name, found in results.conditions.items()
        if found.nozzle_thrust
    ]
    return [*table_of(rows), *nozzles] if results.conditions else []


def _beams(estimate: Estimate) -> list[RenderableType]:
    stress, length = units_of(estimate.case).stress, units_of(estimate.case).length
    rows = [
        ["Beam theory", f"Root face, {stress}", f"Root back, {stress}", f"Least root thickness, {length}"]
    ]
    for name, condition in estimate.conditions.items():
        root = condition.beam_root
        rows.append([name, stress(root.beam_face), stress(root.beam_back), length(root.least_thickness)])
    return table_of(rows) if estimate.conditions else []


def _conditions(results: Results) -> list[RenderableType]:
    found, units = results.conditions.values(), units_of(results.case)
    rows = [
        ["", *results.conditions],
        ["Root von Mises", *(root_stress(c.root, units) for c in found)],
        ["  at", *(root_place(c.root.von_mises_at, units) for c in found)],
        ["Greatest von Mises", *(peak_stress(c.max_von_mises, units) for c in found)],
        ["  at", *(place(c.max_von_mises) for c in found)],
        [
            "Beam face / back",
            *(
                f"{units.stress(c.beam_root.beam_face)} / {units.stress.of(c.beam_root.beam_back)}"
                for c in found
            ),
        ],
        ["Deflection", *(deflection(c, units) for c in found)],
        ["Spindle torque", *(f"{units.moment(c.spindle_torque)} {_spaced(units.moment)}" for c in found)],
    ]
    if any(c.response for c in found):
        rows.append(
            [
                "Alternating stress",
                *(units.stress.of(c.response.alternating) if c.response else "" for c in found),
            ]
        )
        tuned = (c.response and c.response.tuned for c in found)
        rows.append(
            ["  in resonance", *(units.stress.of(worst.alternating) if worst else "" for worst in tuned)]
        )
    return table_of(rows) if found else []


def _modes(results: Results) -> list[RenderableType]:
    modes = results.modes
    rows = [
        [
            "Free mode" if results.case.modes.free else "Mode",
            "In air, Hz",
            "In water, Hz",
            "Kind in water" if modes.wet else "Kind",
            "" if results.case.modes.free else "Margin to blade rate",
        ]
    ]
    for i, frequency in enumerate(modes.dry):
        margins = [c.margins[i] for c in results.conditions.values() if c.margins]
        least = min(margins, key=lambda margin: margin.margin, default=None)
        kinds = modes.wet_character or modes.dry_character
        rows.append(
            [
                str(i + 1),
                f"{hz(frequency)} {plus_minus(modes.dry_error[i])}",
                f"{hz(modes.wet[i])} {plus_minus(modes.wet_error[i])}" if modes.wet else "",
                kinds[i].kind if kinds else "",
                f"{least.margin:.0%} from {least.order}×" if least else "",
            ]
        )
    return table_of(rows)


def _load(condition: Condition) -> str:
    return f"{condition.load}: {condition.flow.method}" if condition.flow else condition.load
