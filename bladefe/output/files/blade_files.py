"""A blade as text: the radial table and offsets that a case reads, and the IST standard format."""

from collections.abc import Iterable, Mapping

import numpy as np

from bladefe.arrays import cosine_spaced
from bladefe.geometry.blade import Blade
from bladefe.geometry.propeller import Propeller
from bladefe.geometry.properties import area_ratio
from bladefe.geometry.sections import Section
from bladefe.output.names import one_line


def _line(values: Iterable[float], mark: str = ",") -> str:
    return mark.join(f"{value + 0.0:.8g}" for value in values)


def columns_csv(columns: Mapping[str, list[float]], title: str) -> str:
    return "\n".join([f"# {title}", ",".join(columns), *map(_line, zip(*columns.values(), strict=True)), ""])


def table_csv(propeller: Propeller, title: str) -> str:
    return columns_csv(table_columns(propeller), title)


def offsets_csv(section: Section, title: str) -> str:
    return columns_csv(offsets_columns(section), title)


def table_columns(propeller: Propeller) -> dict[str, list[float]]:
    table, diameter = propeller.table, propeller.diameter
    chord = np.array(table.chord)
    columns = {
        "r/R": np.array(table.r_R),
        "c/D": chord / diameter,
        "P/D": np.divide(table.pitch, diameter),
        "t/D": np.divide(table.thickness, diameter),
    }
    if table.camber:
        columns["f/c"] = np.divide(table.camber, np.where(chord > 0, chord, np.inf))
    columns |= {"skew [deg]": np.degrees(table.skew), "rake/D": np.divide(table.rake, diameter)}
    return {heading: values.round(7).tolist() for heading, values in columns.items()}


def offsets_columns(section: Section) -> dict[str, list[float]]:
    """Over the greatest thickness. Where the table gives a camber, only the mean line's shape counts."""
    rows = []
    for r_R, profile in zip(section.r_R or (1.0,), section.profiles, strict=True):
        mean, half = profile.camber_ratio * np.array(profile.camber), np.array(profile.thickness) / 2
        rows.append(np.column_stack([r_R + 0 * half, profile.x_c, mean + half, mean - half]))
    return dict(zip(("r/R", "x/c", "back", "face"), np.concatenate(rows).round(7).T.tolist(), strict=True))


def ist_text(blade: Blade, name: str) -> str:
    """The format holds no hand, fillet or edge thickness."""
    propeller, diameter = blade.propeller, blade.propeller.diameter
    r_R, x_c = np.array(propeller.table.r_R), cosine_spaced(41)
    # A tip of no chord has no ratios of its own, and takes those of the row before.
    known = np.where(np.array(propeller.table.chord) > 0, r_R, r_R[-2])
    thickness, camber = blade.thickness(known) / blade.chord(known), blade.camber(known) / blade.chord(known)
    outline = np.array([propeller.table.chord, propeller.table.pitch, blade.total_rake(r_R)]) / diameter
    rows = np.column_stack([r_R, *outline, np.degrees(propeller.table.skew), thickness, camber]).tolist()
    for radius, t_c, f_c in zip(known, thickness, camber, strict=True):
        mean = f_c * propeller.section.camber(radius, x_c)
        half = t_c / 2 * propeller.section.thickness(radius, x_c)
        rows += np.column_stack([x_c, mean + np.maximum(half, 0), mean - np.maximum(half, 0)]).tolist()
    sizes = _line([diameter, 2 * propeller.hub_radius, propeller.blades, round(area_ratio(blade), 4)], " ")
    head = [
        "PROPGEOM",
        one_line(name),
        f"Written by bladefe; {propeller.hand}-handed",
        sizes,
        f"{len(r_R)} {len(x_c)}",
    ]
    return "\n".join([*head, *(_line(row, " ") for row in rows), ""])
