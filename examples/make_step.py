"""Write propeller.step: the tug's four blades on a boss, with the shaft along z, as a maker might send it."""

import math
from pathlib import Path

import gmsh

import bladefe

bladefe.export(bladefe.load_case(Path(__file__).parent / "tug"), "blade.step")

gmsh.initialize()
gmsh.option.setNumber("General.Verbosity", 1)
cad = gmsh.model.occ
blade = cad.importShapes("blade.step")  # in millimetres, with the shaft along x
for quarter in (1, 2, 3):
    cad.rotate(cad.copy(blade), 0, 0, 0, 1, 0, 0, quarter * math.pi / 2)
cad.addCylinder(-400, 0, 0, 800, 0, 0, 240)
cad.rotate(cad.getEntities(3), 0, 0, 0, 0, 1, 0, math.pi / 2)
cad.synchronize()
gmsh.write("propeller.step")
gmsh.finalize()
