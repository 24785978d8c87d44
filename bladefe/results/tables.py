"""Results as flat rows, in SI. A stress that is singular is None."""

from collections.abc import Mapping, Sequence
from typing import Any

from bladefe.display import Rows
from bladefe.results.conditions import BeamCondition, ConditionResult
from bladefe.results.modes import ModeResults
from bladefe.verdicts import Check

_CHECK = ("id", "condition", "name", "status", "value", "limit", "upper", "error", "detail")
_LOADS = ("rpm", "advance_speed", "thrust", "nozzle_thrust", "torque", "power")


def checks(found: Sequence[Check]) -> Rows:
    return Rows(_taken(check, _CHECK) | {"source": str(check.source or "")} for check in found)


def conditions(found: Mapping[str, BeamCondition]) -> Rows:
    return Rows({"condition": name, **_taken(one, _LOADS), **_stresses(one)} for name, one in found.items())


def sections(found: Mapping[str, BeamCondition]) -> Rows:
    return Rows(
        {"condition": name, **vars(section)} for name, one in found.items() for section in one.sections
    )


def bolts(found: Mapping[str, ConditionResult]) -> Rows:
    return Rows(
        {"condition": name, "bolt": number, **vars(bolt)}
        for name, one in found.items()
        for number, bolt in enumerate(one.bolts, start=1)
    )


def modes(found: ModeResults) -> Rows:
    """Each medium numbers its own modes from the lowest, as water may change their order."""
    media = {
        "air": zip(found.dry, found.dry_error, found.dry_character, strict=True),
        "water": zip(found.wet, found.wet_error, found.wet_character, strict=True),
    }
    return Rows(
        {"medium": medium, "mode": number, "frequency": frequency, "error": error, "kind": character.kind}
        for medium, listed in media.items()
        for number, (frequency, error, character) in enumerate(listed, start=1)
    )


def _stresses(found: BeamCondition) -> dict[str, Any]:
    beam = {"beam_root_stress": found.beam_root.greatest_stress}
    if not isinstance(found, ConditionResult):
        return beam
    return beam | {
        "root_von_mises": None if found.root.singular else found.root.von_mises,
        "root_error": found.root.error,
        "root_load_error": found.root.load_error,
        "clear_of_clamp": found.clear_of_clamp.value,
        "clear_of_clamp_error": found.clear_of_clamp.error,
        "alternating": found.response.alternating if found.response else None,
        **_taken(found, ("max_displacement", "max_displacement_error", "spindle_torque")),
    }


def _taken(value: object, names: Sequence[str]) -> dict[str, Any]:
    return {name: getattr(value, name) for name in names}
