"""Users' names, made safe for files, decks and terminals."""

import re
import unicodedata
from collections.abc import Iterable

# Windows takes these for devices, also with anything after a dot.
_DEVICES = {"con", "prn", "aux", "nul", *(f"{port}{i}" for port in ("com", "lpt") for i in "0123456789¹²³")}
_RESERVED = {"modes", *(f"ice-{i}" for i in range(1, 6)), *_DEVICES}
# Whole escape sequences; then the other controls, and the marks that turn the direction of writing.
_ESCAPES = re.compile(
    r"(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|(?:\x1b[\]PX^_]|[\x90\x9d])[^\a\x1b\x9c\n]{0,500}(?:\a|\x1b\\|\x9c)"
    r"|[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]"
)


def file_stems(names: Iterable[str]) -> dict[str, str]:
    """A stem for each name: itself where that is safe, and distinct whatever the letter case."""
    stems, taken = {}, set(_RESERVED)
    for name in names:
        base = re.sub(r"[^\w .+=-]", "_", name).strip(" .")[:50] or "_"
        if base.partition(".")[0].rstrip().casefold() in _DEVICES:
            base = base.replace(".", "_")
        stem, count = base, 1
        while _folded(stem) in taken:
            count += 1
            stem = f"{base}-{count}"
        taken.add(_folded(stem))
        stems[name] = stem
    return stems


def _folded(stem: str) -> str:
    """Alike for two names that Windows or macOS takes for one."""
    return unicodedata.normalize("NFD", stem.casefold())


def printable(text: str) -> str:
    """One line, with nothing that a terminal would act on."""
    return re.sub(r"[\t\n]", " ", _ESCAPES.sub("", text))


def printable_json(text: str) -> str:
    """The same data, with the controls that JSON lets stand written as their codes."""
    return re.sub(r"[\x7f-\x9f\u2028-\u202e\u2066-\u2069]", lambda sign: f"\\u{ord(sign[0]):04x}", text)


def one_line(text: str) -> str:
    """Printable ASCII alone, short enough for a comment in a deck."""
    return re.sub(r"[^ -~]", "?", text)[:60]
