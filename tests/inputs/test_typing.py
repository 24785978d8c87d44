"""Case files as people type them."""

import json
import math

import pytest

import bladefe
from bladefe.inputs import units
from bladefe.inputs.formats.toml_file import read_toml
from bladefe.inputs.origin import Origin
from bladefe.study.rows import variant_rows
from tests.support import CASES, invoke, simple

INCH, POUND_FORCE = 0.0254, 4.4482216


@pytest.mark.parametrize(
    ("texts", "kind", "si"),
    [
        (
            ['16"', "16″", "16”", "16''", "16 in.", "16 Inches", "1' 4\"", "1'-4\"", "1 ft 4 in"],
            units.LENGTH,
            16 * INCH,
        ),
        (["1 1/2 in", '1-1/2"', "1½ in", "3/2 in", "38,1 mm", "38.1 MM"], units.LENGTH, 1.5 * INCH),
        (["1/32 in"], units.LENGTH, INCH / 32),
        (["4 200 mm", "4\xa0200\xa0mm", "4,200.0 mm", "4200 millimetres"], units.LENGTH, 4.2),
        (["-12°30'", "-12.5º", "-12.5 Degrees"], units.ANGLE, -math.radians(12.5)),
        (["40 mph"], units.SPEED, 17.8816),
        (["36 kts", "36 knots", "36 KN"], units.SPEED, 18.52),
        (["1250 lbs", "1250 lb", "1.25 kips"], units.FORCE, 1250 * POUND_FORCE),
        (["12 t", "12 mt", "12 tonnes", "12000 kg"], units.FORCE, 117679.8),
        (["1 ft-lb", "1 ft-lbs", "1 lb-ft", "1 ft·lbf", "12 in-lb", "1 ftlb"], units.TORQUE, 1.3558179),
        (["3 KNm", "3 kN.m", "3 knm"], units.TORQUE, 3000),
        (["28 Msi"], units.MODULUS, 28e6 * POUND_FORCE / INCH**2),
        (["245 Mpa", "245 mpa", "245 MN/m2"], units.STRESS, 245e6),
        (["110 dhp", "110 bhp", "110 SHP"], units.POWER, 110 * 745.69987),
        (["110 mhp", "110 ps", "110 CV"], units.POWER, 110 * 735.49875),
        (["5400 KW", "5400 kw"], units.POWER, 5.4e6),
        (["12 mt", "12 MT", "12 Mg"], units.MASS, 12e3),
        (["7.6 g/cm3", "7.6 kg/dm³"], units.DENSITY, 7600),
        (["1.19 cSt", "1.19 mm²/s"], units.VISCOSITY, 1.19e-6),
        (["165 r/min", "165 1/min", "165 min⁻¹", "165 Rpm"], units.SHAFT_SPEED, 165),
    ],
)
def test_unit_means_what_the_trade_means(texts, kind, si):
    assert [units.quantity(text, kind) for text in texts] == pytest.approx([si] * len(texts), rel=1e-7)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("5 mW", units.POWER),
        ("110 ehp", units.POWER),
        ("4200 Mm", units.LENGTH),
        ("4 min", units.LENGTH),
        ("1/0 in", units.LENGTH),
        ("2 mn", units.FORCE),
        ("12 tons", units.FORCE),
        ("10³ kN", units.FORCE),
        ("12 kN", units.SPEED),
    ],
)
def test_unit_in_doubt_is_refused(text, kind):
    with pytest.raises(ValueError, match=r"Write|Use"):
        units.quantity(text, kind)


def test_choices_take_any_letter_case_and_numbers_may_be_quoted():
    typed = {"propeller.kind": "CPP", "propeller.hand": "Right", "mesh.resolution": "COARSE"}
    typed |= {"propeller.section": "NACA 66", "conditions.ahead.rpm": "300", "propeller.blades": "4"}
    typed |= {"conditions.ahead.load": "Schoenherr", "conditions.ahead.chordwise": "A = 0.8"}
    assert simple(typed) == simple()
    ice = {"ice.shaft_depth": "3 m"}
    assert simple({**ice, "ice.class": "ia super"}).ice == simple({**ice, "ice.class": "IA Super"}).ice


FIRST_TRY = """
[propeller]
type = "CPP"
diameter = "4200 mm"
blades = 4
hub_ratio = 0.32
rotation = "left"
table = "gone.csv"
[material]
name = "NiAl bronze"
[palm]
dia = "950 mm"
thickness = 200
[bolts]
number = 8
thread = "M72x6"
pcd = "740 mm"
class = "8.8"
[conditions.MCR]
power = "5400 kW"
rpm = 165
ship_speed = "19 knots"
wake = 0.22
[conditions.bollard]
rpm = 165
pitch = "-7 deg"
wake = "gone.csv"
density = "1025 kg/m3"
[conditions.stop]
rpm = 165
ship_speed = "19 kn"
pitch = -0.5
"""


def faults_of(folder, text):
    (folder / "case.toml").write_text(text, "utf-8")
    with pytest.raises(bladefe.InputError) as refusal:
        bladefe.load_case(folder)
    return str(refusal.value).split("\n")


def test_every_fault_is_told_at_once_with_the_key_that_was_meant(tmp_path):
    expected = {
        "propeller.type": '"kind"',
        "propeller.rotation": '"hand"',
        "propeller.table": "no file",
        "material.name": '"nickel-aluminium-bronze"',
        "palm": '"flange"',
        "flange.dia": '"diameter"',
        "flange.thickness": "no unit",
        "bolts.number": '"count"',
        "bolts.thread": "size",
        "bolts.pcd": '"circle"',
        "bolts.class": "grade",
        "bolts.preload": "missing",
        "conditions.MCR.wake": '"wake_fraction"',
        "conditions.bollard.pitch": '"pitch_change"',
        "conditions.bollard.wake": '"wake_file"',
        "conditions.bollard.wake_file": "no file",
        "conditions.bollard.density": '"water.density"',
        "conditions.stop.pitch": '"pitch_ratio"',
        "conditions.stop.ship_speed": "wake_fraction",
    }
    found = dict(line.split("case.toml, ")[1].split(": ", 1) for line in faults_of(tmp_path, FIRST_TRY))
    assert set(found) == set(expected)
    assert not [key for key in expected if expected[key] not in found[key]]


def test_every_line_that_is_not_toml_is_told_at_once(tmp_path):
    first, second, third = faults_of(tmp_path, 'a = 4200 mm\nb = 1\nc = "16""\nd = True\n')
    assert ("line 1" in first, 'c = "16 in"' in second, "small letters" in third) == (True, True, True)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp932", "可変ピッチプロペラ 表"),
        ("euc_jp", "フェリーのプロペラ"),
        ("gbk", "渡轮调距螺旋桨"),
        ("cp950", "台灣渡輪的可調螺距螺旋槳"),
        ("cp949", "가변 피치 프로펠러"),
        ("cp1252", "Größe für Fähre, 5°"),
    ],
)
def test_case_file_in_a_code_page_keeps_its_name(tmp_path, encoding, name):
    (tmp_path / "case.toml").write_text(f'name = "{name}"\n', encoding)
    assert read_toml(tmp_path / "case.toml") == {"name": name}


def test_word_processors_spaces_and_quotes_are_read_outside_strings(tmp_path):
    (tmp_path / "case.toml").write_text('a\xa0=\xa0“4 m”\n\u3000b ＝ −5\nc = "x\xa0“y”"', "utf-8")
    assert read_toml(tmp_path / "case.toml") == {"a": "4 m", "b": -5, "c": "x\xa0“y”"}


def test_study_rows_settle_their_decimal_mark(tmp_path):
    (tmp_path / "rows.csv").write_text("conditions.a.rpm;Root.Fillet radius [mm]\n1.200;40,5\n1 350;2,125")
    assert variant_rows("rows.csv", Origin("study", tmp_path)) == [
        {"conditions.a.rpm": 1200, "root.fillet_radius": "40.5 mm"},
        {"conditions.a.rpm": 1350, "root.fillet_radius": "2.125 mm"},
    ]


def test_terminal_escapes_in_users_text_are_never_printed():
    name = r"A\u001b]0;title\u0007\u001b[2J\u009b31m\u202e\rB"
    case = [CASES / "cpp2795" / "plain.toml", "--set", f'name="{name}"', "--set"]
    condition = f'conditions."{name}"={{rpm = -200, thrust = "-100 kN", torque = "60 kNm"}}'
    runs = [invoke("check", *case, *rest) for rest in ([condition], [condition, "--json"], [f'"{name}"=1'])]
    assert [run.returncode for run in runs] == [0, 0, 2]
    for run in runs:
        assert not set(run.stdout + run.stderr) & set("\x1b\x07\x9b\u202e")
        assert "AB" in run.stderr
    assert runs[0].stdout.startswith("AB\n")
    assert json.loads(runs[1].stdout)["name"] == json.loads(f'"{name}"')
