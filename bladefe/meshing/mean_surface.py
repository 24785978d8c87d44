"""The blade as a shell: 9-node quadrilaterals on its mean surface."""

from dataclasses import replace

import numpy as np

from bladefe.arrays import Floats, dot
from bladefe.fem.brick import QUAD8, QUAD9
from bladefe.fem.midsurface import Midsurface
from bladefe.fem.surface import Surface
from bladefe.geometry.blade import Blade
from bladefe.meshing import spacing
from bladefe.meshing.blade_mesh import BladeMesh
from bladefe.meshing.layout import EASINGS, LARGE_CAP_EASING, Layout, lay_out

# A shell does not lock, so it needs fewer elements than the solid.
_THINNING = 0.55


def mesh_shell(blade: Blade, fineness: float) -> BladeMesh:
    # It does not lock, so it starts with the larger cap.
    for easing in (easing for easing in EASINGS if easing >= LARGE_CAP_EASING):
        mesh = _on_layout(blade, lay_out(blade, _THINNING * fineness, None, easing), fineness)
        if mesh.jacobians.min() > 0:
            break
    return mesh.checked()


def _on_layout(blade: Blade, layout: Layout, fineness: float) -> BladeMesh:
    def with_centres(values: Floats) -> Floats:
        return np.concatenate(
            [values, np.tensordot(QUAD8.values(np.zeros((1, 2)))[0], values[layout.quads], (0, 1))]
        )

    face, back = (with_centres(blade.point(layout.r_R, layout.x_c, depth)) for depth in (0.0, 1.0))
    quads = np.column_stack([layout.quads, len(layout.r_R) + np.arange(len(layout.quads))])
    surface = Midsurface((face + back) / 2, quads, np.zeros(len(face)))
    if dot(surface.normals, back - face).sum() < 0:
        surface = replace(surface, quads=quads[:, QUAD9.reversal])
    # Sections are laid off on cylinders, so a blade that leans is thinner than its table says.
    surface = replace(surface, thickness=dot(surface.normals, back - face))

    body, top = surface.body, spacing.root_top(blade, None)
    r_R, x_c = (np.repeat(np.clip(with_centres(values), 0, 1), 3) for values in (layout.r_R, layout.x_c))
    skin = Surface(body.nodes, body.boundary(), QUAD9)
    return BladeMesh(
        body=body,
        clamped=np.repeat(np.append(layout.row == 0, np.zeros(len(quads), dtype=bool)), 3),
        r_R=r_R,
        x_c=x_c,
        skin=skin,
        on_face=np.all(skin.faces % 3 == 0, axis=1),
        on_back=np.all(skin.faces % 3 == 2, axis=1),
        singular=r_R <= top,
        root_top=top,
        in_flange=np.zeros(len(r_R), dtype=bool),
        plain_clamp=True,
        fineness=fineness,
        midsurface=surface,
    )
