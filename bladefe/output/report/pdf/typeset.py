"""Compile the report with typst, from memory and with no package or font from elsewhere."""

import json
from collections.abc import Mapping
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import typst
from PIL import Image

from bladefe.errors import AnalysisError
from bladefe.output.fonts import BASE_FONT, font_warnings, further_fonts
from bladefe.output.names import printable
from bladefe.output.report.pdf.content import KNOWN_TAGS, blocks
from bladefe.output.report.pdf.tree import Element, parse

_TEMPLATE = Path(__file__).with_name("report.typ")


def pdf_warnings(html: str, images: Mapping[str, bytes]) -> list[str]:
    """What the PDF cannot show as the HTML does."""
    body = _first(parse(html), "body")
    found = font_warnings(body.text)
    if unknown := sorted({element.tag for element in body.walk()} - KNOWN_TAGS):
        found.append(
            f"The PDF has no layout for the HTML tags {', '.join(unknown)} of a rule's or load model's "
            "template, and gives their text alone."
        )
    if any(element.tag == "img" and element.attributes.get("src") not in images for element in body.walk()):
        found.append(
            "A template has a picture that is not one of the run's. The PDF gives its caption alone."
        )
    return found


def typeset(html: str, images: Mapping[str, bytes]) -> bytes:
    """Each picture's `src` in `html` is its name in `images`."""
    page = parse(html)
    body = _first(page, "body")
    shown = {e.attributes.get("src") for e in body.walk() if e.tag == "img" and "moving" not in e.classes}
    files = {name: f"picture-{i}.jpg" for i, name in enumerate(images) if name in shown}
    fonts, families = _fonts(body.text)
    data = {
        "title": printable(_first(page, "title").text),
        "margins": {
            meta.attributes["name"]: printable(meta.attributes["content"])
            for meta in page.walk()
            if meta.tag == "meta" and "name" in meta.attributes
        },
        "fonts": families,
        "pictures": files,
        "blocks": blocks(body),
    }
    with TemporaryDirectory(prefix="bladefe-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        (folder / _TEMPLATE.name).write_bytes(_TEMPLATE.read_bytes())
        (folder / "report.json").write_text(json.dumps(data), "utf-8")
        for picture, file in files.items():
            # typst takes a JPEG as it is, but unpacks a PNG and packs it again, which is much slower.
            Image.open(BytesIO(images[picture])).convert("RGB").save(folder / file, quality=90, subsampling=0)
        try:
            pdf = typst.Compiler(folder / _TEMPLATE.name, font_paths=fonts).compile(pdf_tags=False)
        except typst.TypstError as error:
            raise AnalysisError(f"The PDF could not be set: {error}. Run without --pdf.") from error
    assert isinstance(pdf, bytes)
    return pdf


def _first(root: Element, tag: str) -> Element:
    return next(element for element in root.walk() if element.tag == tag)


def _fonts(text: str) -> tuple[typst.Fonts, list[str]]:
    """The fonts to search, and the families in the order in which a letter is looked for."""
    files = [BASE_FONT, *further_fonts(text)]
    fonts = typst.Fonts(False, False, list(dict.fromkeys(file.parent for file in files)))
    family = {
        Path(font.path).resolve(): font.family for font in fonts.fonts() if font.path and not font.index
    }
    if unread := [file for file in files if file.resolve() not in family]:
        raise AnalysisError(f"{unread[0]}: the PDF needs this font, and cannot use it. Install another.")
    return fonts, [family[file.resolve()] for file in files]
