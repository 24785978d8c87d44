"""What can be chosen on the turntable. Values and scales are the still pictures' own, so the two agree."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from bladefe.analysis.results import Results
from bladefe.arrays import Floats
from bladefe.figures import hz
from bladefe.output.names import file_stems
from bladefe.output.pictures.scene import Scene
from bladefe.output.pictures.scenes import mode_reach
from bladefe.output.units import units_of
from bladefe.output.wording import peak_stress, place
from bladefe.results.fields import StaticField

Stills = Mapping[str, Scene]


@dataclass(frozen=True, eq=False)
class View:
    """One `field` of a `subject`, such as a condition, which is listed under `group`.

    `scene` gives the values, scale, note and marker. `shift` moves each node, in metres: a mode swings
    through it. Only a view that has no shift shows a stress, which may be singular.
    """

    group: str
    subject: str
    field: str
    scene: Scene
    shift: Floats | None = None
    swings: bool = False


def views(results: Results, stills: Stills) -> list[View]:
    """`stills` are the run's scenes, by their files."""
    found = [*_conditions(results, stills), *_ice(results, stills)]
    if damage := stills.get("damage.png"):
        found.append(View("Fatigue life", damage.title, "Damage", damage))
    return [*found, *_modes(results, stills)]


def _conditions(results: Results, stills: Stills) -> Iterator[View]:
    mesh, units = results.fields.mesh, units_of(results.case)
    for name, stem in file_stems(results.conditions).items():
        face, peak = stills[f"{stem}-face.png"], results.conditions[name].max_von_mises
        assert face.values is not None
        note = f"Greatest {peak_stress(peak, units)} at {place(peak)}"
        if results.conditions[name].root.singular:
            note += ". Stress on the clamp is singular, so the scale ends at the greatest stress clear of it"
        worst = mesh.surface_nodes[face.values[mesh.surface_nodes].argmax()]
        stress = replace(face, note=note, marker=mesh.body.nodes[worst])
        yield View("Conditions", name, "Von Mises stress", stress)
        if root := stills.get(f"{stem}-root.png"):
            note = f"Root {root.note}. The scale ends at the greatest root stress of any condition"
            yield View("Conditions", name, "Root stress", replace(root, note=note))
        yield View(
            "Conditions", name, "Deflection", *_deflected(results, results.fields.conditions[name], face)
        )
        for kind, field in (("alternating", "Alternating stress"), ("fatigue", "Safety on fatigue")):
            if cyclic := stills.get(f"{stem}-{kind}.png"):
                yield View("Conditions", name, field, replace(cyclic, note=f"Worst {cyclic.note}"))


def _ice(results: Results, stills: Stills) -> Iterator[View]:
    for number, field in results.fields.ice.items():
        if still := stills.get(f"ice-stress-{number}.png"):
            stress = replace(still, note=f"Greatest {still.note}")
            yield View("Ice", still.title, "Von Mises stress", stress)
            yield View("Ice", still.title, "Deflection", *_deflected(results, field, still))


def _deflected(results: Results, field: StaticField, still: Scene) -> tuple[Scene, Floats]:
    """The scene of a deflection, and its exaggerated shift."""
    length, greatest = units_of(results.case).length, field.max_displacement
    times = exaggeration(greatest, mode_reach(results.fields.mesh))
    values = np.linalg.norm(field.displacement, axis=1) / length.size
    drawn = "at its true size" if times == 1 else f"{times:,} times its true size"
    scene = replace(
        still,
        note=f"Greatest {length.of(greatest)}. The deflection is drawn {drawn}",
        values=values,
        legend=f"Deflection, {length}",
        limits=(0, greatest / length.size),
        marker=still.points[values.argmax()],
    )
    return scene, times * field.displacement


def exaggeration(deflection: float, reach: float) -> int:
    """The greatest of 1, 2, 5, 10, 20 and so on that keeps a deflection within `reach`, or else 1."""
    if not 0 < deflection < reach:
        return 1
    power: int = 10 ** math.floor(math.log10(reach / deflection))
    return next((step * power for step in (5, 2) if step * power * deflection <= reach), power)


def _modes(results: Results, stills: Stills) -> Iterator[View]:
    fields, reach = results.fields, mode_reach(results.fields.mesh)
    for stem, medium, shapes, frequencies in (
        ("wet-mode", "water", fields.wet_shapes, results.modes.wet),
        ("mode", "air", fields.dry_shapes, results.modes.dry),
    ):
        for number, (shape, frequency) in enumerate(zip(shapes, frequencies, strict=True), start=1):
            still = stills[f"{stem}-{number}.png"]
            subject = f"{still.title}, {hz(frequency)} Hz in {medium}"
            note = f"{still.note}. A mode has a shape but no size, so the swing is not to scale"
            yield View(
                f"Modes in {medium}", subject, "Mode shape", replace(still, note=note), reach * shape, True
            )
