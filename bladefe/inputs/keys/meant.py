"""The key or the choice that was meant, from the words that people type before they read the manual."""

import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches

# For each key, other words for it. A word counts only where that key is allowed.
_SYNONYMS = {
    "propeller": "prop screw blade geometry particulars",
    "conditions": "condition cases case load_cases load_case loadcases loads load operating operation",
    "material": "materials alloy metal",
    "flange": "palm foot blade_foot blade_flange",
    "bolts": "bolt studs screws fasteners blade_bolts",
    "root": "fillet",
    "water": "fluid sea seawater environment",
    "modes": "modal vibration frequencies",
    "safety": "safety_factors factors criteria factor",
    "nozzle": "duct kort",
    "rules": "class classification society class_rules class_society",
    "apply": "class society societies name rule rules classification",
    "limits": "allowables stress_limits",
    "allowed": "max maximum limit allowable allowed_stress allowable_stress permissible_stress max_stress",
    "source": "rule reference standard society",
    "project": "title_block titleblock report document header",
    "ship": "vessel hull yard_number name",
    "revision": "rev issue",
    "author": "designer engineer by prepared_by",
    "ice": "polar polar_class ice_class",
    "ducted": "nozzle duct",
    "dowels": "pins dowel_pins",
    "kind": "type",
    "hand": "rotation handedness direction sense direction_of_rotation rotation_direction turning",
    "diameter": "d dia size nominal_diameter",
    "blades": "z number_of_blades no_of_blades num_blades n_blades nblades blade_count blade_number number",
    "hub_ratio": "hub boss_ratio hub_diameter_ratio dh_d",
    "table": "file geometry blade blade_file blade_table csv data path curves",
    "file": "path cad step stl geometry",
    "section": "profile foil airfoil aerofoil section_type",
    "name": "title alloy grade preset material type",
    "youngs_modulus": "e modulus elastic_modulus modulus_of_elasticity e_modulus young",
    "poisson_ratio": "nu poisson",
    "density": "rho",
    "viscosity": "nu kinematic_viscosity",
    "proof_strength": "yield yield_strength yield_stress proof_stress rp02 rp0_2 sigma_y",
    "yield_strength": "yield yield_stress proof_strength proof_stress",
    "tensile_strength": "uts rm ultimate ultimate_strength ultimate_tensile_strength",
    "fatigue_strength": "endurance_limit fatigue_limit",
    "allowed_stress": "allowable_stress permissible_stress",
    "fillet_radius": "radius fillet r root_radius",
    "thickness": "height t",
    "count": "number n quantity qty num no number_of_bolts number_of_modes",
    "circle": "pcd bcd bolt_circle pitch_circle pitch_circle_diameter",
    "thread_pitch": "pitch",
    "preload": "pretension prestress tension clamp_force",
    "rpm": "n speed shaft_speed rotational_speed revolutions revs rate_of_revolutions rated_rpm",
    "ship_speed": "speed v vs boat_speed vessel_speed velocity",
    "advance_speed": "va speed_of_advance inflow inflow_speed",
    "thrust": "t",
    "torque": "q",
    "power": "p pd delivered_power shaft_power engine_power mcr",
    "wake_fraction": "wake w wake_factor",
    "wake_file": "wake wake_field wake_table",
    "pitch_ratio": "pitch p_d pd pitch_setting",
    "pitch_change": "pitch pitch_angle blade_angle pitch_setting",
    "area_ratio": "ear bar ae_a0 blade_area_ratio",
    "pressure_file": "pressure pressures cfd",
    "shaft_depth": "depth immersion submergence shaft_immersion",
    "resolution": "size density fineness refinement quality",
    "model": "type element elements",
    "class": "ice_class",
    "damping": "zeta damping_ratio",
}
# Where the value must change too: the keys that stand in its place, and how to give them.
ADVICE: Mapping[tuple[str, str], tuple[tuple[str, ...], str]] = {
    ("bolts", "thread"): (("size",), 'Write it as in size = "M72x6".'),
    **dict.fromkeys(
        (("bolts", "class"), ("bolts", "property_class"), ("bolts", "material")),
        (("grade",), 'Give a grade, as in grade = "8.8", or else yield_strength.'),
    ),
    ("ice", "dowels"): ((), "Give them in [bolts.dowels]."),
    ("bolts", "torque"): (("preload",), 'Give the force in one bolt, as in preload = "200 kN".'),
    ("propeller", "skew"): (
        (),
        'The skew comes from propeller.table. To scale it, give skew_angle = "30 deg".',
    ),
    ("propeller", "radius"): (("diameter",), "Give diameter, which is twice as much."),
    **dict.fromkeys(
        (("propeller", "hub_diameter"), ("propeller", "boss_diameter"), ("propeller", "hub_radius")),
        (("hub_ratio",), "Give hub_ratio, the hub's diameter over the propeller's."),
    ),
    **dict.fromkeys(
        (("propeller", key) for key in ("pitch", "pitch_ratio", "rake", "area_ratio", "chord")),
        ((), "The blade's shape comes from propeller.table."),
    ),
}
_CHOICES = {
    "cpp": "cp controllable controllable_pitch variable_pitch",
    "fpp": "fp fixed fixed_pitch monobloc",
    "right": "r rh cw clockwise right_hand right_handed",
    "left": "l lh ccw anticlockwise counterclockwise left_hand left_handed",
    "normal": "medium default standard",
    "wageningen-b": "b b_series wageningen troost",
    "centre": "center",
    "us": "imperial inch english customary",
    "si": "metric",
    "direct": "fe fem fea finite_elements direct_analysis",
    "proof": "yield",
    "tensile": "ultimate uts rm",
    "von-mises": "mises vm equivalent",
    "cu3": "nab nial nibral nickel_aluminium_bronze",
    "IA Super": "1a_super 1as ias 1a* ia*",
    "IA": "1a",
    "IB": "1b",
    "IC": "1c",
    "nickel-aluminium-bronze": "nab nial nibral nial_bronze ni_al_bronze cual10ni cual10fe5ni5 c95800 ab2",
    "manganese-aluminium-bronze": "mab mnal mnal_bronze c95700",
    "manganese-bronze": "mn_bronze high_tensile_brass",
    "nickel-manganese-bronze": "nimn_bronze",
}


def _letters(word: str) -> str:
    """A star stays, as 1A* is a higher ice class than 1A."""
    return re.sub(r"[^\w*]|_", "", word.casefold())


def _listed(word: str, known: Sequence[str], synonyms: Mapping[str, str]) -> list[str]:
    same = [key for key in known if _letters(key) == _letters(word)]
    return same or [key for key in known if _letters(word) in map(_letters, synonyms.get(key, "").split())]


def named_keys(word: str, known: Sequence[str]) -> list[str]:
    """The known keys that this is another word for, with or without a unit at its end."""
    bare = re.sub(r"(?i)[_ ](mm|m|in|kw|hp|kn|knm|kts?|knots|mpa|gpa|deg|rpm)$", "", word)
    return _listed(word, known, _SYNONYMS) or _listed(bare, known, _SYNONYMS)


def similar(word: str, known: Sequence[str]) -> list[str]:
    return get_close_matches(word.lower(), known, n=1, cutoff=0.6)


def meant_choice(word: str, known: Sequence[str]) -> str | None:
    return next(iter(_listed(word, known, _CHOICES)), None)
