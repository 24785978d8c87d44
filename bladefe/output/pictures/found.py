"""The user's file, with the blade that is taken from it, its hub and its axes."""

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from bladefe.arrays import Floats
from bladefe.output.pictures.plots import figure_png, new_figure
from bladefe.output.pictures.plotter import Chart

# The process that draws needs neither.
if TYPE_CHECKING:
    from bladefe.meshing.taking import TakenBlade
    from bladefe.output.units import Units

_BRONZE, _GREY, _LINE = np.array([0.85, 0.62, 0.28]), np.array([0.82, 0.84, 0.86]), "#1d4ed8"
# From astern and from port: right, up, and towards the eye.
_VIEWS = np.array([[(0, 1, 0), (0, 0, 1), (1, 0, 0)], [(1, 0, 0), (0, 0, 1), (0, -1, 0)]], float)


def found_picture(taken: "TakenBlade", units: "Units") -> Chart:
    """As shaded dots, the nearest last: a file may hold millions of triangles."""
    scale, hub = 1 / units.length.size, taken.stand.hub
    whole, blade = taken.whole.cloud, taken.stand.blade.cloud
    free = taken.stand.alone | (hub.heights(blade.points[::2]) > 0)
    others = blade.nearest(whole.points, 0.01 * taken.radius)[0] > 2e-3 * taken.radius
    points = scale * np.vstack([whole.points[others], blade.points[::2][free]])
    normals = np.vstack([whole.normals[others], blade.normals[::2][free]])
    colours = np.where(np.arange(len(points))[:, None] < others.sum(), _GREY, _BRONZE)
    dots = []
    for view in _VIEWS:
        shaded = colours * (0.5 + 0.5 * np.abs(normals @ view.T @ (0.3, 0.4, 0.866)))[:, None]
        order = np.argsort(points @ view[2])
        dots.append((points[order] @ view[:2].T, shaded[order].clip(0, 1)))
    along = taken.stand.blade.points[:, 0]
    x = np.linspace(max(hub.span[0], along.min()), min(hub.span[1], along.max()), 30)
    size, tip = max((380 * whole.spacing / taken.radius) ** 2, 1.5), scale * taken.radius
    surface = scale * np.array([x, hub.at(x)])
    return partial(_draw, dots, size, tip, taken.hub_ratio, surface, taken.survey.hand, units.length.symbol)


def _draw(
    dots: Sequence[tuple[Floats, Floats]],
    size: float,
    tip: float,
    hub_ratio: float,
    hub_surface: Floats,
    hand: str,
    unit: str,
) -> bytes:
    figure = new_figure(9, 4.8)
    margins = {"left": 0.1, "right": 0.99, "wspace": 0.04, "top": 0.95, "bottom": 0.09}
    astern, side = figure.subplots(1, 2, sharey=True, gridspec_kw=margins)
    around = np.exp(1j * np.linspace(0, 2 * np.pi, 181))
    for radius in (tip, tip * hub_ratio):
        astern.plot(radius * around.real, radius * around.imag, color=_LINE, lw=0.7, ls="--")
    side.plot(*hub_surface, color="#b91c1c", lw=1.6, label="the hub's surface")
    side.axhline(0, color=_LINE, lw=0.8, ls="-.", label="shaft and spindle")
    for axes, (places, colours) in zip((astern, side), dots, strict=True):
        axes.scatter(*places.T, c=colours, s=size, linewidths=0)
        axes.plot((0, 0), (0, 1.07 * tip), color=_LINE, lw=0.8, ls="-.")
        axes.set(xlim=(-1.1 * tip, 1.1 * tip), ylim=(-1.1 * tip, 1.1 * tip), aspect="equal")
    astern.set(xlabel=f"y, to starboard, {unit}", ylabel=f"z, {unit}")
    astern.set_title(f"From astern: {hand}-handed. The blade in bronze is taken", fontsize=10, loc="left")
    side.set(xlabel=f"x, aft, {unit}")
    side.set_title("From port", fontsize=10, loc="left")
    side.legend(fontsize=8, loc="lower right")
    return figure_png(figure)
