"""Set a rendered view between its title and its colour scale, where the blade cannot hide them."""

from functools import cache
from itertools import groupby
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from bladefe.arrays import Floats
from bladefe.output.fonts import BASE_FONT, font_with
from bladefe.output.names import printable
from bladefe.output.pictures.colours import COLOURS
from bladefe.output.pictures.scene import Scene

VIEW = (900, 580)
_ABOVE, _BELOW = 70, 80


@cache
def _font(file: Path = BASE_FONT) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(file, 22)


def _write_title(pen: ImageDraw.ImageDraw, title: str) -> None:
    """It holds a user's name, and each letter is taken from a font that has it."""
    left = 12.0
    for file, letters in groupby(title, lambda letter: font_with(letter) or BASE_FONT):
        text = "".join(letters)
        pen.text((left, 27), text, fill="black", font=_font(file), anchor="ls")
        left += _font(file).getlength(text)


def captioned(view: Image.Image, scene: Scene, marker: Floats | None) -> Image.Image:
    """`marker` is a place in the view, in pixels."""
    page = Image.new("RGB", (VIEW[0], _ABOVE + VIEW[1] + _BELOW), "white")
    page.paste(view, (0, _ABOVE))
    pen, font = ImageDraw.Draw(page), _font()
    _write_title(pen, printable(scene.title[:200]))
    pen.text((12, 32), scene.note, fill="black", font=font)
    if marker is not None:
        pen.circle((marker[0], marker[1] + _ABOVE), 14, outline="magenta", width=4)
    if scene.legend:
        top, ends = _ABOVE + VIEW[1], np.linspace(0.15, 0.85, len(COLOURS) + 1) * VIEW[0]
        pen.text((VIEW[0] / 2, top + 2), scene.legend, fill="black", font=font, anchor="ma")
        for left, right, colour in zip(ends, ends[1:], COLOURS.tolist(), strict=False):
            pen.rectangle((left, top + 32, right, top + 50), fill=tuple(colour))
        for place, tick in zip(ends[::5], scene.ticks, strict=True):
            pen.text((place, top + 52), tick, fill="black", font=font, anchor="ma")
    return page


def with_view(page: Image.Image, view: Image.Image) -> Image.Image:
    """Another view under the same caption. Both may be reduced alike."""
    other = page.copy()
    other.paste(view, (0, _ABOVE * page.width // VIEW[0]))
    return other
