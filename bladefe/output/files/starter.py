"""Write a new case: case.toml and its tables."""

import json
import re
from functools import partial
from math import degrees
from pathlib import Path
from typing import Any

from bladefe.design.starter import draft_case
from bladefe.errors import InputError
from bladefe.geometry.sections import SECTION_NAMES
from bladefe.inputs.units import normalised
from bladefe.meshing.shafting import UNITS, unit_name
from bladefe.meshing.taking import FileFindings
from bladefe.output.files.blade_files import offsets_csv, table_csv
from bladefe.output.folder import staged
from bladefe.output.names import one_line
from bladefe.output.pictures.found import found_picture
from bladefe.output.report.page import templates
from bladefe.output.units import SI


def new_case(folder: Path, source: Path | None, options: dict[str, Any]) -> tuple[str, ...]:
    """Returns the warnings. `options` holds the flags that were given. No file is replaced."""
    draft = draft_case(source, options)
    section, about = draft.propeller.section, re.sub(r"[^ -~]", "?", draft.about)
    named = section.name in SECTION_NAMES
    inches = _is_in_inches(options.get("diameter") or options.get("max_diameter") or "")
    case = (
        templates()
        .get_template("case.toml")
        .render(
            name=folder.resolve().name,
            draft=draft,
            about=about,
            section=section.name if named else "sections.csv",
            findings=_findings(draft.taken.found) if draft.taken else {},
            toml=_toml,
            inches=inches,
            length=partial(_length, inches=inches),
        )
    )
    files = {"case.toml": (case + "\n").encode()}
    if draft.taken:
        # CAD that lies in the folder already is used where it is.
        there = source and (source if source.is_dir() else source.parent).resolve() == folder.resolve()
        files |= {**({} if there else draft.files), "found.png": found_picture(draft.taken, SI)()}
    else:
        files["blade.csv"] = table_csv(draft.propeller, about).encode()
        if not named:
            files["sections.csv"] = offsets_csv(section, f"Sections: {one_line(section.name)}").encode()
    with staged(folder) as stage:
        for name, content in files.items():
            if (folder / name).exists():
                raise InputError(
                    f"{folder / name} is there already, and is left as it is. Choose a new folder."
                )
            (stage / name).write_bytes(content)
    return draft.warnings


def _is_in_inches(length: str) -> bool:
    """Of a length as it was typed. Feet count too."""
    return bool(re.search(r"""(?i)(in|inch|inches|ft|foot|feet|["'])\.?$""", normalised(length)))


def _length(metres: float, digits: int, *, inches: bool) -> str:
    return f"{metres / UNITS['in']:.{digits}g} in" if inches else f"{metres * 1000:.{digits}g} mm"


def _findings(found: FileFindings) -> dict[str, Any]:
    """As keys of [mesh]."""
    return {
        "unit": unit_name(found.unit),
        "shaft_axis": [round(share, 6) + 0.0 for share in found.shaft_axis],
        "spindle_axis": [round(share, 6) + 0.0 for share in found.spindle_axis],
        "origin": [f"{round(1e3 * length, 2) + 0.0:g} mm" for length in found.origin],
        "hub_taper": f"{round(degrees(found.hub_taper), 2) + 0.0:g} deg",
    }


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_toml(key)} = {_toml(item)}" for key, item in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", " ")
