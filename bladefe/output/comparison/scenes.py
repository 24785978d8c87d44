"""The blades under stress. All have one colour scale, and each row has one view and one length scale."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bladefe.arrays import Floats
from bladefe.errors import InputError
from bladefe.output.comparison.runs import Run
from bladefe.output.comparison.skins import Skin, skin_of
from bladefe.output.pictures.scene import Scene
from bladefe.output.units import Units
from bladefe.output.wording import peak_stress, place, root_place, root_stress

# A close-up of the root reaches this far above the hub, in r/R.
_ROOT_HEIGHT = 0.12
_SIDES = {"face": -1, "back": 1}


@dataclass(frozen=True, eq=False)
class SceneRow:
    """One view in one condition. `scenes` has one for each run that can be drawn there."""

    condition: str
    view: str
    scenes: tuple[Scene, ...]


def scene_rows(runs: Sequence[Run], units: Units) -> tuple[list[SceneRow], list[str]]:
    """Returns the rows, and notes on what is mirrored or left out."""
    skins: dict[str, dict[Run, Skin]] = {}
    notes = []
    for run in runs:
        for name in run.results.conditions:
            try:
                skin = skin_of(run, name)
            except InputError as error:
                notes.append(f"The stress of {run.letter} is not drawn: {error}")
            else:
                skins.setdefault(name, {})[run] = skin
    drawn = [run for run in runs if any(run in found for found in skins.values())]
    if not drawn:
        return [], notes
    if mirrored := [run.letter for run in drawn if _mirror(run, drawn[0])[1] < 0]:
        notes.append(f"The pictures of {', '.join(mirrored)} are mirrored, to the hand of {drawn[0].letter}.")
    top = max(_greatest(run, name) for name, found in skins.items() for run in found) / units.stress.size
    rows = [row for name, found in skins.items() for row in _rows(name, found, drawn[0], units, top)]
    return [
        replace(row, scenes=tuple(replace(scene, file=f"{i}-{scene.file}") for scene in row.scenes))
        for i, row in enumerate(rows)
    ], notes


def _greatest(run: Run, condition: str) -> float:
    """A singular peak would leave every blade in one colour."""
    found = run.results.conditions[condition]
    return max(found.clear_of_clamp.value, 0 if found.root.singular else found.root.von_mises)


def _mirror(run: Run, lead: Run) -> Floats:
    """The factors on x, y and z that give a run the hand of the leading one."""
    own, wanted = (one.results.case.blade.propeller.handedness for one in (run, lead))
    return np.array([1, own * wanted, 1])


def _section_axes(run: Run, r_R: float) -> tuple[Floats, Floats]:
    """Towards the section's trailing edge, and towards its back."""
    blade = run.results.case.blade
    _, trailing, back = blade.section_axes(np.array([0, 0, r_R * blade.propeller.radius]))
    return trailing, back


def _rows(name: str, skins: Mapping[Run, Skin], lead: Run, units: Units, top: float) -> Iterator[SceneRow]:
    found = {run: run.results.conditions[name] for run in skins}
    hubs = {run: run.results.case.blade.propeller.hub_ratio for run in (lead, *skins)}
    points = {run: skin.points * _mirror(run, lead) for run, skin in skins.items()}

    def row(view: str, eye: Floats, framed: Floats, notes: Mapping[Run, str]) -> SceneRow:
        scenes = (
            Scene(
                f"{run.letter}.png",
                run.label + (" (mirrored)" if _mirror(run, lead)[1] < 0 else ""),
                points[run],
                skin.triangles,
                eye,
                notes[run],
                skin.von_mises / units.stress.size,
                f"von Mises stress, {units.stress}",
                (0, top),
                framed=framed,
            )
            for run, skin in skins.items()
        )
        return SceneRow(name, view, tuple(scenes))

    whole = np.vstack(list(points.values()))
    peaks = {run: one.clear_of_clamp for run, one in found.items()}
    notes = {
        run: f"Clear of the clamp {peak_stress(peak, units)}: {place(peak)}" for run, peak in peaks.items()
    }
    for side, sign in _SIDES.items():
        yield row(f"the {side}", sign * _section_axes(lead, (1 + hubs[lead]) / 2)[1], whole, notes)
    low = np.vstack([points[run][skin.r_R <= hubs[run] + _ROOT_HEIGHT] for run, skin in skins.items()])
    roots = {run: one.root for run, one in found.items()}
    notes = {
        run: f"Root {root_stress(root, units)}: {root_place(root.von_mises_at, units)}"
        for run, root in roots.items()
    }
    places = [root.von_mises_at for root in roots.values()]
    for side, sign in _SIDES.items():
        if along := [at.x_c for at in places if (at.side == "back") == (side == "back")]:
            # The view turns towards an edge where the peaks lie near one.
            trailing, back = _section_axes(lead, hubs[lead])
            eye = sign * back + 5 * (np.mean(along) - 0.5) ** 3 * trailing + (0, 0, 0.35)
            yield row(f"the root, from the {side}", eye, low if len(low) else whole, notes)
