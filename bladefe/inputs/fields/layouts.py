"""Which reader a file goes to. A surface is known by its suffix, and text by what it holds."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from bladefe.errors import InputError
from bladefe.inputs.fields import columns, profiles, tecplot
from bladefe.inputs.fields.surfaces import SURFACES, read_surfaces, suffix_of
from bladefe.inputs.fields.zones import Choice, Zone, name_and_unit, spelling
from bladefe.inputs.formats.packed import read_unpacked
from bladefe.inputs.formats.table import Table, Vocabulary, read_table
from bladefe.inputs.formats.text import MOST_SHAPE_BYTES, decoded
from bladefe.inputs.origin import Origin

PRESSURE_COLUMNS: Vocabulary = {
    **{axis: (f"{axis}-coordinate", f"points:{i}", f"{axis}/R", f"{axis}/D") for i, axis in enumerate("xyz")},
    "pressure": ("p", "static pressure"),
}
_OTHER_PRESSURES: Vocabulary = {"Cp": ("pressure coefficient",), "absolute pressure": ()}
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_zones(path: Path, choice: Choice, origin: Origin) -> list[Zone]:
    if suffix_of(path) in SURFACES:
        return read_surfaces(path, choice)
    data = read_unpacked(path, MOST_SHAPE_BYTES)
    if data.startswith((b"#!TDV", b"#!SZPLT")):
        raise choice.error("this is Tecplot's binary form. Write it as ASCII, with the suffix .dat.")
    if data.startswith(_WORKBOOKS):
        return [_plain_table(path, choice, origin)]
    try:
        text = decoded(data, path)
    except InputError:
        raise choice.error(
            f"this is not text, and no surface of a known suffix ({', '.join(SURFACES)}). Export it as .vtp "
            "or .csv."
        ) from None
    del data
    if tecplot.is_tecplot(text):
        return tecplot.read_tecplot(text, choice)
    if profiles.is_profile(text):
        return profiles.read_profiles(text, choice)
    if columns.is_blocks(text):
        return columns.read_blocks(text, choice)
    header = columns.find_header(text)
    if columns.is_raw(text) or (suffix_of(path) == ".raw" and not header):
        return columns.read_raw(text, choice)
    if header and (choice.pressure(header.headings) is not None or not choice.array):
        choice.columns(header.headings)
        # A program's export is long, and strictly numbers. What a person wrote may have notes and units.
        with suppress(InputError):
            return [columns.read_columns(text, header, choice)]
    del text
    try:
        return [_plain_table(path, choice, origin)]
    except InputError:
        if header and (len(header.headings) > 4 or choice.array):
            # It is an export after all, whose own reader knows better what is wrong.
            columns.read_columns(decoded(read_unpacked(path, MOST_SHAPE_BYTES), path), header, choice)
        raise


def _plain_table(path: Path, choice: Choice, origin: Origin) -> Zone:
    vocabulary = {**PRESSURE_COLUMNS, **_OTHER_PRESSURES}
    known = {spelling(name) for first, others in vocabulary.items() for name in (first, *others)}
    if choice.array and spelling(name := name_and_unit(choice.array)[0]) not in known:
        vocabulary[name] = ()
    table = _table(path, vocabulary)
    origin.warn(*table.notes)
    axes = [table.columns[table.needed(axis)] for axis in "xyz"]
    others = [column for column in table.columns.values() if column not in axes]
    headings = [column.heading for column in others]
    if (chosen := choice.pressure(headings)) is None:
        # With one column of pressures, there is nothing for pressure_array to choose.
        pressure = table.columns[table.needed("pressure")]
        if choice.array and replace(choice, array=None).pressure(headings) is not None:
            origin.warn(f'{path.name} has no column "{choice.array}", so "{pressure.heading}" is used.')
    else:
        pressure = others[chosen]
    found = [*axes, pressure]
    return Zone(
        "",
        tuple(f"{name_and_unit(c.heading)[0]} [{c.unit}]" if c.unit else c.heading for c in found),
        np.column_stack([column.values for column in found]),
    )


def _table(path: Path, vocabulary: Vocabulary) -> Table:
    with path.open("rb") as file:
        if file.read(2) != b"\x1f\x8b":
            return read_table(path, vocabulary)
    with TemporaryDirectory(prefix="bladefe-", ignore_cleanup_errors=True) as folder:
        unpacked = Path(folder, path.name)
        unpacked.write_bytes(read_unpacked(path, MOST_SHAPE_BYTES))
        try:
            table = read_table(unpacked, vocabulary)
        except InputError as error:
            raise InputError(str(error).replace(str(unpacked), str(path))) from None
    notes = tuple(note.replace(str(unpacked), str(path)) for note in table.notes)
    return replace(table, source=str(path), notes=notes)
