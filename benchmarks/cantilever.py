"""A flat strip under Schoenherr's thrust, whose lightest taper is known: it is fully stressed."""

import numpy as np
import tomli_w
from scipy.integrate import cumulative_trapezoid

RADIUS, HUB, CHORD = 1.0, 0.5, 0.032
THRUST, ALLOWED, DENSITY, LEAST = 1000.0, 100e6, 7800.0, 0.001


def write_cantilever(path, thickness=(0.03, 0.012)):
    """At the start it tapers evenly, from the first thickness to the second."""
    keys = {
        "name": "Cantilever",
        "propeller": {
            "kind": "fpp",
            "diameter": f"{2 * RADIUS} m",
            "blades": 2,
            "hub_ratio": HUB,
            "table": {
                "r/R": [HUB, 1.0],
                "chord [m]": [CHORD, CHORD],
                "P/D": [0.0, 0.0],
                "thickness [m]": list(thickness),
            },
            "section": {"x/c": [0.0, 0.5, 1.0], "thickness": [1.0, 1.0, 1.0]},
        },
        "material": {
            "youngs_modulus": "200 GPa",
            "poisson_ratio": 0.0,
            "density": f"{DENSITY} kg/m^3",
            "proof_strength": f"{2 * ALLOWED} Pa",
            "tensile_strength": f"{4 * ALLOWED} Pa",
        },
        "safety": {"tensile": 4},
        "mesh": {"model": "shell", "resolution": "fine"},
        "modes": {"count": 2, "wet": False},
        "conditions": {
            "bent": {
                "rpm": 1,
                "thrust": f"{2 * THRUST} N",
                "torque": "0 N*m",
                "chordwise": "uniform",
                "confirm_load": True,
            }
        },
        "optimise": {"vary": {"thickness": [f"{LEAST} m", "0.1 m"]}},
    }
    path.write_text(tomli_w.dumps(keys), "utf-8")
    return path


def least_mass(mesh_error=0.0):
    """By beam theory, in which a stress is 6 M / (c t²) and the lightest t follows at each radius.

    A check must pass beyond its load's error bar. That is the share by which the greatest stress rises
    when the load is moved outwards by a factor r/R, and to a quarter of the chord, where it twists the strip.
    Any `mesh_error` is added to that bar.
    """
    x = np.linspace(1, HUB, 4001)

    def shear_and_moment(power):
        shear = cumulative_trapezoid(x**power * np.sqrt(1 - x), -x, initial=0)
        shear *= THRUST / shear[-1]
        return shear, RADIUS * cumulative_trapezoid(shear, -x, initial=0)

    (_, given), (shear, moved) = shear_and_moment(2), shear_and_moment(3)
    moved = np.hypot(moved, np.sqrt(3) / 2 * shear * CHORD / 4)
    # The moved load's stress is even, so the given one's is greatest at the root, where the two are nearest.
    bar = moved[-1] / given[-1] - 1
    thickness = np.sqrt(6 * moved / (CHORD * ALLOWED * (1 - bar - mesh_error) * (1 + bar)))
    return DENSITY * CHORD * RADIUS * np.trapezoid(np.maximum(thickness, LEAST), -x)
