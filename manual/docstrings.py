"""A docstring in Google's style, as Markdown."""

from collections.abc import Iterator
from typing import Any

import griffe

from manual.source import one_line


def markdown(docstring: str) -> str:
    """All but its Attributes, which `attributes` gives."""
    return "\n\n".join(text for section in _sections(docstring) for text in _paragraphs(section))


def attributes(docstring: str) -> dict[str, str]:
    listed = (part.value for part in _sections(docstring) if part.kind.value == "attributes")
    return {entry.name: one_line(entry.description) for entries in listed for entry in entries}


def _sections(docstring: str) -> list[griffe.DocstringSection]:
    return griffe.parse_google(
        griffe.Docstring(docstring), warnings=False, returns_multiple_items=False, returns_named_value=False
    )


def _paragraphs(section: Any) -> Iterator[str]:
    match section.kind.value:
        case "text":
            yield section.value
        case "parameters":
            yield "\n".join(f"- `{one.name}`: {one_line(one.description)}" for one in section.value)
        case "returns":
            yield from (f"**Returns:** {one_line(one.description)}" for one in section.value)
        case "raises" | "warns" as verb:
            for one in section.value:
                yield f"**{verb.capitalize()} `{one.annotation}`:** {one_line(one.description)}"
        case "attributes":
            pass
        case kind:
            raise ValueError(f"The manual cannot show a docstring's section of the kind {kind}. Use prose.")
