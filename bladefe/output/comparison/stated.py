"""A run's case, put back under the keys of a case file."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from hashlib import sha256
from typing import Any

from bladefe.case.case import Case
from bladefe.output.plain import plain

Key = tuple[str, ...]

# From where a `Case` keeps a value to the key that gives it. A star stands for a user's name, and None for
# what is no input. The first that fits is taken, and what none fits keeps its place.
_PLACES: dict[str, str | None] = {
    "name": None,
    "warnings": None,
    "notes": None,
    "propeller.table.r_R": "propeller.table.r/R",
    "propeller.table": None,
    "material.grade": None,
    "material.specimen_fatigue_strength": None,
    "root.flange.bolts.given_tightening_factor": "bolts.tightening_factor",
    "root.flange.bolts.contact": "bolts",
    "root.flange.bolts": "bolts",
    "root.flange": "flange",
    "mesh.spots": None,
    "mesh.file.find_shaft": None,
    "mesh.file.find_unit": None,
    "mesh.file.files": "mesh.file",
    "mesh.file": "mesh",
    "conditions.*.wake": "conditions.*.wake_file",
    "ice.ice_class": "ice.class",
    "ship.cavitation": "cavitation.condition",
    "ship.hub.bore": "hub.shaft_diameter",
    "ship.sizing.shaft_depth": None,
    "ship.sizing.water_density": None,
    "ship.struts.*.material.proof_strength": "struts.*.yield_strength",
    "ship.struts.*.material": "struts.*",
    "tables.rina.ducted_for_ice": None,
    "tables.rina.fillet_known": "root.fillet_radius_given",
    "tables.limits.*.source.rule": "limits.*.source",
    "tables.limits.*.source": "limits.*",
    "ship": "",
    "tables": "",
}
# What the first release kept of a condition, which does not tell what was given from what was found.
_AS_FOUND = (
    *("rpm", "thrust", "torque", "pitch_change", "chordwise", "harmonics", "advance_speed", "ship_speed"),
    *("wake", "load", "shaft_inclination", "hours", "open_water"),
)


@dataclass(frozen=True)
class Content:
    """A table or a file, known by a digest of what it holds."""

    name: str
    digest: str


def stated(case: Case, *, as_found: bool) -> dict[Key, Any]:
    """Each value in SI, but for the radial table's columns. `as_found` takes the conditions as worked out."""
    record = plain(case)
    if propeller := record["propeller"]:
        propeller["section"] = _content(propeller["section"])
    if (root := record["root"]) and (upper := root.pop("upper_radius")):
        root["fillet_radius"] = [upper, root["fillet_radius"]]
    if root["flange"] and (bolts := root["flange"]["bolts"]):
        bolts["model"] = "contact" if bolts["contact"] else "rigid"
    if source := case.mesh.file:
        record["mesh"]["file"] |= {
            "files": _content({"name": source.name, "digests": [file.sha256 for file in source.files]}),
            "unit": None if source.find_unit else source.unit,
            "shaft_axis": None if source.find_shaft else plain(source.shaft_axis),
        }
        if propeller:
            del propeller["edge_thickness"]
    if rina := record["tables"].get("rina"):
        rina["method"] = "direct" if rina.pop("direct") else "formulas"
    if case.nozzle and case.nozzle.thrust_share is None:
        record["nozzle"] = "by its curves"
    curves = record["open_water"]
    record["open_water"] = None if as_found else curves | {"table": _content(curves["table"])}
    record["conditions"] = {name: _condition(c, as_found) for name, c in record["conditions"].items()}
    return {key: value for place, value in _leaves(record, ()) if (key := _key(place))}


def _condition(found: dict[str, Any], as_found: bool) -> dict[str, Any]:
    given = {key: found[key] for key in _AS_FOUND} if as_found else found["given"]
    if pressure := (found if as_found else given).pop("pressure"):
        given["pressure_file"] = Content(pressure.pop("name"), pressure.pop("sha256")[:8])
        given["scale_pressure"] = pressure.pop("scaled")
        given |= {} if as_found else {f"pressure_{key}": value for key, value in pressure.items()}
    harmonics = {} if given["wake"] else {f"order {h.pop('order')}": h for h in given["harmonics"]}
    for harmonic in harmonics.values():
        if harmonic["torque_amplitude"] == harmonic["amplitude"]:
            del harmonic["torque_amplitude"]
    tables = {key: _content(given.get(key)) for key in ("wake", "curves", "open_water")}
    return given | tables | {"harmonics": harmonics}


def _content(table: dict[str, Any] | None) -> Content | None:
    if table is None:
        return None
    held = json.dumps({key: part for key, part in table.items() if key != "name"})
    rounded = json.loads(held, parse_float=lambda text: f"{float(text):.10g}")
    return Content(table["name"], sha256(json.dumps(rounded).encode()).hexdigest()[:8])


def _leaves(value: Any, place: Key) -> Iterator[tuple[Key, Any]]:
    if isinstance(value, dict):
        for name, part in value.items():
            yield from _leaves(part, (*place, str(name)))
    elif value not in (None, "", []):
        yield place, value


def _key(place: Key) -> Key | None:
    for old, new in _PLACES.items():
        start = old.split(".")
        if len(start) <= len(place) and all(a in ("*", b) for a, b in zip(start, place, strict=False)):
            if new is None:
                return None
            head = (place[start.index("*")] if part == "*" else part for part in new.split(".") if part)
            return (*head, *place[len(start) :])
    return place
