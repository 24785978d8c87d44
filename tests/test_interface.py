"""What later releases must keep."""

import inspect
import json
import re
from dataclasses import fields
from operator import attrgetter
from typing import get_args

import pytest
from pydantic import BaseModel, TypeAdapter

import bladefe
from bladefe.case.keys import case_keys
from bladefe.output.record import plain
from bladefe.study.plan import StudyKeys, load_study
from tests.support import ROOT, command

STORED = ROOT / "tests" / "data" / "format1"
RELEASE_2 = ROOT / "tests" / "data" / "release2"
SIGNATURES = {
    "register_rule": "(rule)",
    "build_case": "(keys, folder='.')",
    "check": "(case)",
    "compare": "(runs, file=None)",
    "export": "(case, file)",
    "load_case": "(path, overrides=None)",
    "load_results": "(folder)",
    "optimise": "(case, folder, overrides=None, *, workers=None, scheduler=None, wait=None, tls=None, "
    "pictures=True, progress=None)",
    "open_water": "(case)",
    "run": "(case, *, progress=None)",
    "run_study": "(path, folder, *, workers=None, scheduler=None, pictures=False, progress=None, "
    "overrides=None, wait=None, tls=None)",
    "save": "(results, folder, *, pictures=True, pdf=False)",
}
FLAGS = {
    "run": "output set no-pictures json strict pdf",
    "check": "set json strict",
    "compare": "output json",
    "export": "set",
    "open-water": "output set json",
    "optimise": "output set workers scheduler wait tls no-pictures json require-pass",
    "study": "output workers scheduler pictures strict set wait tls",
    "new": "from series blades area-ratio pitch-ratio diameter rpm advance-speed power ship-speed "
    "wake-fraction max-diameter hub-ratio thickness",
    "view": "",
    "doctor": "",
}
METHODS = {
    "Case.vary": "(self, overrides)",
    "Case.ready": "(self)",
    "Estimate.table": "(self, name)",
    "Estimate.findings": "(self, rule)",
    "SavedResults.surface": "(self, condition=None, *, ice=None)",
    "SavedResults.volume": "(self, condition=None, *, ice=None)",
    "SavedResults.stress_at": "(self, condition=None, *, r_R=None, x_c=None, side=None, point=None, "
    "ice=None)",
    "PointStress.stress_along": "(self, degrees)",
    "PointStress.strain_along": "(self, degrees)",
    "Comparison.table": "(self)",
    "OpenWaterResults.table": "(self, name='curves')",
    "Optimum.table": "(self)",
    "StudyRows.table": "(self)",
    "Check.at_least": "(id, name, value, limit, detail)",
    "Check.at_most": "(id, name, value, limit, detail)",
    "Check.under": "(self, condition)",
    "Check.citing": "(self, source)",
    "Check.within": "(self, error=0.0, *, mesh=0.0)",
    "Source.at": "(self, clause)",
}
# Those of the results are held by the stored files.
FIELDS = {
    "PointStress": "side r_R x_c point normal radial chordwise displacement stress strain von_mises "
    "principal principal_strain singular is_mean alternating",
    "StudyRow": "name case values status reason passed figures verdict warnings",
    "Optimum": "case results start",
    "Caveat": "text on condition",
}
COLUMNS = {
    "checks": "id condition name status value limit upper error detail source",
    "unchecked": "id reason",
    "conditions": "condition rpm advance_speed thrust nozzle_thrust torque power beam_root_stress "
    "root_von_mises root_error root_load_error clear_of_clamp clear_of_clamp_error alternating "
    "max_displacement max_displacement_error spindle_torque",
    "sections": "condition r_R beam_face beam_back face_von_mises back_von_mises",
    "modes": "medium mode frequency error kind",
    "bolts": "condition bolt angle force stress yield_safety",
}
KEYS = {
    "case": "format name placeholders project propeller material root flange bolts safety rules mesh "
    "conditions modes response water open_water nozzle optimise flow sizing "
    "cavitation clearance hub struts rina ccs limits life ice",
    "case.project": "ship drawing revision author date units",
    "case.propeller": "kind diameter blades hub_ratio hand table section edge_thickness thickness scale "
    "skew_angle",
    "case.propeller.scale": "chord thickness pitch camber skew rake",
    "case.material": "name youngs_modulus poisson_ratio density proof_strength tensile_strength "
    "fatigue_strength allowed_stress",
    "case.root": "fillet_radius hub_taper",
    "case.flange": "diameter thickness",
    "case.bolts": "model count angles circle size diameter thread_pitch hole_diameter preload grade "
    "yield_strength tensile_strength youngs_modulus tightening tightening_factor "
    "counterbore_diameter head_diameter grip carrier_thickness carrier_modulus "
    "friction dowels",
    "case.bolts.dowels": "count diameter circle yield_strength",
    "case.safety": "proof tensile fatigue bolt_yield bolt_opening bolt_fatigue joint_slip",
    "case.rules": "apply power rpm blade_only",
    "case.mesh": "model resolution solver tolerance file unit shaft_axis spindle_axis origin "
    "hub_taper elements clamp",
    "case.conditions": "pressure_file pressure_array pressure_zones pressure_unit pressure_length_unit "
    "pressure_speed pressure_reference pressure_shaft_axis pressure_origin "
    "pressure_angle scale_pressure rpm thrust torque power load pitch_change "
    "pitch_ratio chordwise harmonics advance_speed ship_speed wake_fraction wake_file "
    "wake_values shaft_inclination hours confirm_load",
    "case.conditions.harmonics": "order amplitude phase",
    "case.modes": "count orders margin wet support",
    "case.response": "enabled damping speed_band",
    "case.water": "density neighbours shaft_depth viscosity",
    "case.open_water": "series area_ratio pitch_ratio table",
    "case.nozzle": "series thrust_share",
    "case.optimise": "aim condition keep_thrust max_mass rounds cluster vary",
    "case.flow": "enabled viscous resolution flexible",
    "case.sizing": "series blades power rpm ship_speed resistance wake_fraction stern ship_length "
    "displacement thrust_deduction shaft_efficiency gear_efficiency "
    "rotative_efficiency max_diameter area_ratio thrust_loading",
    "case.cavitation": "condition",
    "case.clearance": "condition a b c d ship_length waterline_angle rudder_thickness rudder_length",
    "case.hub": "shaft_diameter length",
    "case.struts": "condition arrangement position section chord thickness length barrel vee_angle "
    "offset yield_strength youngs_modulus density shaft_diameter shaft_bore "
    "shaft_yield shaft_span overhang",
    "case.rina": "method conditions material pitch_ratio wide_tip constant_stress_fillet",
    "case.ccs": "material lifted_trailing_edge",
    "case.limits": "source edition clause stress allowed safety on conditions radii",
    "case.life": "scatter variable_amplitude size_effect slopes",
    "case.ice": "class ducted condition position azimuthing shaft_depth ballast_shaft_depth "
    "icebreaker reverses root_factor scatter size_factor variable_amplitude "
    "mean_stress_factor mean_stress slope fatigue_waiver drive bollard_thrust "
    "bollard_rpm bollard_pitch_ratio",
    "study": "format name case cases vary rows sample pictures fields timeout retries cluster",
    "study.sample": "count method seed ranges tolerances deviations",
    "study.cluster": "kind jobs cores memory walltime queue account interface directives tls wait",
}


def leaves(value, path=""):
    if not isinstance(value, dict | list):
        return {path: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {place: leaf for key, item in items for place, leaf in leaves(item, f"{path}.{key}").items()}


def stored():
    record = json.loads((STORED / "results.json").read_text())
    return {key: part for key, part in record.items() if key not in ("format", "version")}


def test_public_names_and_signatures():
    assert set(bladefe.__all__) == {
        *SIGNATURES,
        "AnalysisError",
        "Case",
        "Comparison",
        "InputError",
        "Optimum",
        "Results",
        *("Caveat", "Check", "ClassRule", "Evidence", "Keys", "Source", "Unchecked"),
        *("Estimate", "OpenWaterResults", "PointStress", "SavedResults", "StudyRow", "StudyRows"),
        "__version__",
    }
    for name, expected in SIGNATURES.items():
        given = inspect.signature(getattr(bladefe, name)).parameters.values()
        assert str(inspect.Signature([p.replace(annotation=p.empty) for p in given])) == expected


@pytest.mark.parametrize("name", FLAGS)
def test_commands_keep_their_flags(name):
    shown = command(name, "--help")
    assert shown.returncode == 0
    assert set(FLAGS[name].split()) <= set(re.findall(r"--([a-z-]+)", shown.stdout))


def test_format_1_results_open_whole():
    assert leaves(stored()).items() <= leaves(plain(bladefe.load_results(STORED))).items()


def test_format_1_case_means_what_it_did():
    expected, found = leaves(stored()["case"]), leaves(plain(bladefe.load_case(STORED)))
    for place, value in expected.items():
        if not place.startswith(".warnings"):
            assert found[place] == (pytest.approx(value) if isinstance(value, float) else value), place


def test_format_1_study_opens():
    study = load_study(STORED)
    assert [variant.values for variant in study.variants] == [
        {"propeller.scale.thickness": t} for t in (0.9, 1.0)
    ]
    assert (study.keys.timeout, study.keys.cluster.kind) == (600, "slurm")


@pytest.mark.parametrize("name", ["run", "check", "study"])
def test_commands_can_require_a_pass(name):
    assert "--require-pass" in command(name, "--help").stdout


def test_format_1_results_gain_ids_and_never_read_as_passed():
    loaded, today = bladefe.load_results(STORED), bladefe.run(bladefe.load_case(STORED))
    ids = {check.name: check.id for check in today.checks}
    assert [check.id for check in loaded.checks] == [ids[check.name] for check in loaded.checks]
    assert loaded.verdict in ("fail", "incomplete")
    assert [item.id for item in loaded.unchecked] == ["release"]
    again = bladefe.run(loaded.case).conditions["ahead"]
    assert again.root.von_mises == pytest.approx(today.conditions["ahead"].root.von_mises)


def test_methods_keep_their_signatures():
    for name, expected in METHODS.items():
        given = inspect.signature(attrgetter(name)(bladefe)).parameters.values()
        assert str(inspect.Signature([p.replace(annotation=p.empty) for p in given])) == expected, name
    assert issubclass(bladefe.Results, bladefe.SavedResults) and issubclass(bladefe.StudyRows, tuple)


def test_values_keep_their_fields_and_tables_their_columns():
    for name, expected in FIELDS.items():
        assert set(expected.split()) <= {field.name for field in fields(getattr(bladefe, name))}
    results = bladefe.load_results(RELEASE_2)
    for name, expected in COLUMNS.items():
        assert set(expected.split()) <= set(results.table(name)[0])


def keys_of(annotation, place):
    if not (isinstance(annotation, type) and issubclass(annotation, BaseModel)):
        return {key for part in get_args(annotation) for key in keys_of(part, place)}
    own = {f"{place}.{field.alias or name}": field for name, field in annotation.model_fields.items()}
    return set(own).union(*(keys_of(field.annotation, key) for key, field in own.items()))


def test_case_and_study_files_keep_their_keys():
    expected = {f"{table}.{key}" for table, keys in KEYS.items() for key in keys.split()}
    assert expected <= keys_of(case_keys(), "case") | keys_of(StudyKeys, "study")


def release_2(name, *left_out):
    record = json.loads((RELEASE_2 / name).read_text("utf-8"))
    return {key: part for key, part in record.items() if key not in ("format", "version", *left_out)}


def test_release_2_results_open_whole():
    loaded = bladefe.load_results(RELEASE_2)
    assert leaves(release_2("results.json", "digest")).items() <= leaves(plain(loaded)).items()
    ahead = loaded.conditions["ahead"]
    assert None not in attrgetter(
        *(
            f"flow.{name}"
            for name in ("method", "J", "KT", "KQ", "efficiency", "advance_speed", "pitch_change")
        ),
        *("flow.circulation", "root.load_error", "max_displacement_error", "shaft_loads"),
        *("mean_shaft_load.order", "mean_shaft_load.force", "mean_shaft_load.moment"),
        *("joint.contact_share", "joint.slip_safety"),
    )(ahead)
    assert {"r_R", "required", "actual"} <= set(vars(loaded.rules["rina"].thickness[0]))


def test_release_2_case_means_what_it_did():
    """What the flow finds may be bettered, so the conditions are held as they were given."""
    expected, found = leaves(release_2("results.json")["case"]), leaves(plain(bladefe.load_case(RELEASE_2)))
    for place, value in expected.items():
        if not place.startswith((".warnings", ".notes", ".conditions")) or ".given." in place:
            assert found[place] == (pytest.approx(value) if isinstance(value, float) else value), place


def test_release_2_study_opens():
    study = load_study(RELEASE_2)
    assert set(study.sampled) == {"propeller.scale.thickness", "root.fillet_radius"}
    assert (len(study.variants), study.keys.cluster.wait, study.keys.fields) == (4, 7200, False)
    assert all(bladefe.load_case(variant.path, variant.values) for variant in study.variants)


def test_release_2_open_water_opens_whole():
    record = release_2("open-water.json")
    found = TypeAdapter(bladefe.OpenWaterResults).validate_python(record)
    assert leaves(record).items() <= leaves(plain(found)).items()
    assert found.table("map")[0]["spindle_torque"] == record["map"][0]["spindle_torque"]


def test_release_2_comparison_is_made_again():
    found = leaves(plain(bladefe.compare({"first": STORED, "second": RELEASE_2})))
    for place, value in leaves(release_2("comparison.json")).items():
        assert place in found
        if isinstance(value, float):
            assert found[place] == pytest.approx(value), place


def test_release_2_optimum_opens_whole():
    record = release_2("optimise.json", "files", "case")
    kinds = {field.name: field.type for field in fields(bladefe.Optimum)}
    found = {name: TypeAdapter(kinds[name]).validate_python(part) for name, part in record.items()}
    results = bladefe.load_results(RELEASE_2)
    optimum = bladefe.Optimum(**found, case=RELEASE_2 / "case.toml", results=results, start=results)
    assert leaves(record).items() <= leaves(plain(optimum)).items()
    assert optimum.table() == record["changes"]
    assert "a blade was found" in repr(optimum)
