"""The parts of the summary that results print as."""

from collections import Counter
from collections.abc import Mapping, Sequence

from bladefe.display import Rows
from bladefe.figures import figure, hz, kilo, mm, mpa, plus_minus
from bladefe.results.conditions import BeamCondition, ConditionResult
from bladefe.results.modes import ModeResults
from bladefe.verdicts import Check, Unchecked


def judged(checks: Sequence[Check], unchecked: Sequence[Unchecked]) -> list[str]:
    counts = Counter(check.status for check in checks)
    lines = [f"checks: {counts['pass']} pass, {counts['marginal']} marginal, {counts['fail']} fail"]
    if unchecked:
        lines.append(f"not checked: {', '.join(dict.fromkeys(item.id for item in unchecked))}")
    return lines


def missed(checks: Sequence[Check]) -> Rows:
    return Rows(
        {"check": check.name, "status": check.status, "value": figure(check.value), "limit": check.limit}
        for check in sorted(checks, key=lambda check: check.status != "fail")
        if check.status != "pass"
    )


def conditions(found: Mapping[str, BeamCondition]) -> Rows:
    return Rows({"condition": name, **_condition(one)} for name, one in found.items())


def frequencies(modes: ModeResults) -> list[str]:
    media = {"air": modes.dry, "water": modes.wet}
    return [f"lowest modes in {name}: {', '.join(map(hz, of[:4]))} Hz" for name, of in media.items() if of]


def _condition(found: BeamCondition) -> dict[str, str]:
    loads = {"rpm": f"{found.rpm:g}", "thrust [kN]": kilo(found.thrust), "torque [kN m]": kilo(found.torque)}
    if not isinstance(found, ConditionResult):
        return loads | {"root, by beam [MPa]": mpa(found.beam_root.greatest_stress)}
    root, clear = found.root, found.clear_of_clamp
    return loads | {
        "root [MPa]": "singular" if root.singular else _with_bar(root.von_mises, root.error, root.load_error),
        "clear of clamp [MPa]": _with_bar(clear.value, clear.error, clear.load_error),
        "deflection [mm]": mm(found.max_displacement),
    }


def _with_bar(stress: float, mesh: float | None, load: float | None) -> str:
    return mpa(stress) if mesh is None else f"{mpa(stress)} {plus_minus(mesh + (load or 0.0))}"
