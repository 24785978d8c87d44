"""A figure and its change in words, the same in the terminal and on the page."""

from bladefe.figures import figure, plus_minus
from bladefe.output.comparison.figures import Figure
from bladefe.output.units import Unit

_REACHES = {
    "within mesh error": "inside the mesh's bars",
    "within load error": "inside only with the load's bars",
    "beyond error": "beyond the bars",
    "no error bar": "no bar",
}


def amount(found: Figure, unit: Unit) -> str:
    text = f"{figure(found.value / unit.size, 4 if unit.symbol in ('Hz', 'kg', 'lb') else 3)} {unit}".strip()
    if found.singular:
        return f"{text} (singular)"
    text += "" if found.error is None else f" {plus_minus(found.error)}"
    text += f", load {plus_minus(found.load_error)}" if found.load_error else ""
    return text + (f", {found.remark}" if found.remark else "")


def change(found: Figure) -> str:
    """Empty where there is nothing to set it against."""
    if found.reach in (None, "same"):
        return found.reach or ""
    reach = _REACHES[str(found.reach)]
    if found.change is None:
        return f"from zero, {reach}"
    return f"{'+' if found.change > 0 else '-'}{figure(100 * abs(found.change), 2)}%, {reach}"
