import numpy as np
import pytest
from openpyxl import Workbook

import bladefe
from bladefe.inputs.formats import cells
from bladefe.output.files.starter import new_case
from tests.support import CASES, SIMPLE, simple, unchecked

COLUMNS = SIMPLE["propeller"]["table"]
ROWS = [list(COLUMNS), *([str(value) for value in row] for row in zip(*COLUMNS.values(), strict=True))]


def text(rows=ROWS, mark=",", end="\n"):
    return "".join(mark.join(row) + end for row in rows)


def headed(*names):
    return text([names, *ROWS[1:]])


def table_of(path):
    return np.array(list(vars(simple({"propeller.table": str(path)}).propeller.table).values()))


FORMS = {
    "tabs": text(mark="\t"),
    "aligned": text([[cell.rjust(12) for cell in row] for row in ROWS], ""),
    "decimal commas": text(mark=";").replace(".", ","),
    "quoted decimal commas": text([[f'"{cell.replace(".", ",")}"' for cell in row] for row in ROWS]),
    "Windows": text(end="\r\n"),
    "old Mac": text(end="\r"),
    "titles, blanks and notes": "Blade 7, issue 2\n\n"
    + text(end="\n,,,\n")
    + "Checked, 2026\nSee drawing 12",
    "units row": text([[*ROWS[0][:5], "skew", "rake/D"], ["-"] * 5 + ["(deg)", "-"], *ROWS[1:]]),
    "case and spacing": headed("R/r", " C / d", "p/d ", "T/D", "F/C", "SKEW ( DEG )", "Rake / D"),
    "synonyms": headed("r/R", "c/D", "P/D", "tmax/D", "f0/c", "theta_s (deg)", "rake/D"),
    "Greek": headed("r/R", "c/D", "P/D", "t0/D", "f/c", "θs [°]", "rake/D"),
    "percent heading": text(
        [
            [*ROWS[0][:3], "t/D [%]", *ROWS[0][4:]],
            *([*r[:3], f"{100 * float(r[3]):g}", *r[4:]] for r in ROWS[1:]),
        ]
    ),
    "percent cells": text([ROWS[0], *([f"{100 * float(r[0]):g}%", *r[1:]] for r in ROWS[1:])]),
    "tip first": text([ROWS[0], *ROWS[:0:-1]]),
    "radii across": "Blade 7\n" + text(zip(*ROWS, strict=True)),
    "radii across, aligned": text(zip(*ROWS, strict=True), "  "),
    "header in a comment": "# Blade 7\n# " + text(mark=" "),
}


@pytest.fixture
def clean():
    return pytest.approx(np.array(list(vars(simple().propeller.table).values())), rel=1e-14)


@pytest.mark.parametrize("form", FORMS)
def test_form_gives_the_clean_table(tmp_path, form, clean):
    (tmp_path / "blade.txt").write_bytes(FORMS[form].encode())
    assert table_of(tmp_path / "blade.txt") == clean


@pytest.mark.parametrize(
    ("encoding", "title"),
    [
        ("utf-8-sig", "날개"),
        ("utf-16", "날개"),
        ("utf-16-le", "x"),
        ("utf-16-be", "x"),
        ("cp1252", "Flügel"),
        ("cp949", "날개"),
    ],
)
def test_encoding_gives_the_clean_table(tmp_path, encoding, title, clean):
    (tmp_path / "blade.csv").write_bytes(f"{title}\n{text().replace('deg', '°')}".encode(encoding))
    assert table_of(tmp_path / "blade.csv") == clean


def test_workbook_gives_the_clean_table_from_the_sheet_that_holds_it(tmp_path, clean):
    book = Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet("Blade")
    for row in [
        ["Blade 7"],
        [],
        [None, *COLUMNS],
        *([None, *row] for row in zip(*COLUMNS.values(), strict=True)),
    ]:
        sheet.append(row)
    sheet["E4"].number_format = "0.0%"
    book.save(tmp_path / "blade.xlsx")
    assert table_of(tmp_path / "blade.xlsx") == clean
    book.copy_worksheet(sheet)
    book.save(tmp_path / "blade.xlsx")
    with pytest.raises(bladefe.InputError, match="both hold"):
        table_of(tmp_path / "blade.xlsx")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (text().replace(".", ","), "decimal commas"),
        (headed("r/R", "c/D", "P/D", "t/D", "f/c", "skew", "rake/D"), "no unit"),
        (text().replace("0.5,", "#N/A,"), "#N/A"),
        (headed("r/R", "c/D", "P/D", "t/D", "t/c", "skew [deg]", "rake/D"), "same thing"),
    ],
)
def test_what_could_mean_two_things_is_refused(tmp_path, content, cause):
    (tmp_path / "blade.csv").write_text(content)
    with pytest.raises(bladefe.InputError, match=cause):
        table_of(tmp_path / "blade.csv")


def test_too_many_rows_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(cells, "MOST_ROWS", 10)
    (tmp_path / "blade.csv").write_text(text(ROWS * 50))
    with pytest.raises(bladefe.InputError, match="may have 10 rows"):
        table_of(tmp_path / "blade.csv")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_case_file_saved_on_windows_opens(tmp_path, encoding):
    (tmp_path / "tables").mkdir()
    (tmp_path / "tables" / "blade.csv").write_bytes((CASES / "vp1304" / "blade.csv").read_bytes())
    case = (CASES / "vp1304" / "case.toml").read_text().replace('"blade.csv"', r"'tables\blade.csv'")
    (tmp_path / "case.toml").write_text(f"# Flügel\n{case}", encoding, newline="\r\n")
    assert bladefe.load_case(tmp_path).propeller == bladefe.load_case(CASES / "vp1304").propeller


def surface(case):
    return case.blade.point(np.array([[0.25], [0.5], [0.7], [0.9]]), np.linspace(0, 1, 9), 1.0)


def test_ist_file_holds_total_rake_and_reads_back_as_the_same_blade(tmp_path):
    bladefe.export(simple(), path := tmp_path / "BLADE.DAT")
    assert float(path.read_text().splitlines()[9].split()[3]) == pytest.approx(0.025 + 26 / 360 * 0.9)
    assert surface(simple({"propeller.table": str(path)})) == pytest.approx(surface(simple()), abs=2e-5)
    new_case(tmp_path / "new", path, {})
    assert surface(bladefe.load_case(tmp_path / "new")) == pytest.approx(surface(simple()), abs=2e-5)
    for key, value in (("diameter", "2.1 m"), ("blades", 5)):
        with pytest.raises(bladefe.InputError, match=f"{key}.*says"):
            simple({"propeller.table": str(path), f"propeller.{key}": value})


def test_case_written_round_a_table_cannot_pass_while_it_has_placeholders(tmp_path):
    (tmp_path / "blade.csv").write_text(text())
    new_case(tmp_path / "new", tmp_path / "blade.csv", {"diameter": "2 m", "blades": 4, "hub_ratio": 0.25})
    case = tmp_path / "new" / "case.toml"
    results = bladefe.run(bladefe.load_case(case, {"mesh.resolution": "coarse"}))
    assert "delete placeholders = true" in unchecked(results)["placeholders"]
    bladefe.save(results, tmp_path / "run")
    assert "placeholders" in unchecked(bladefe.load_results(tmp_path / "run"))
    lines = case.read_text("utf-8").splitlines(keepends=True)
    case.write_text("".join(line for line in lines if not line.startswith("placeholders")), "utf-8")
    assert "placeholders" not in unchecked(bladefe.check(bladefe.load_case(case)))


def test_openprop_table_is_read_past_its_traps(tmp_path, clean):
    rows = [
        [r, c, t / c if c else 1.8e13, f, p, 45.0, s, k]
        for r, c, p, t, f, s, k in zip(*COLUMNS.values(), strict=True)
    ]
    head = (
        "\t Propeller Geometry Table\n\nPropeller Diameter \t = 2.0000 m\nNumber of Blades \t = "
        "4\nThickness Type: NACA 65A010\n"
    )
    names = " r/R\t  c/D\t  t0/c\t f0/c\t P/D\t pitch\t skew \t rake/D\n \t \t \t \t \t (deg)\t (deg)\t\n"
    (path := tmp_path / "g.txt").write_text(
        head + names + text([map(repr, row) for row in rows], "  ") + "\nr/R \t [ ], radial position"
    )
    case = simple({"propeller.table": str(path)})
    assert surface(case)[:3] == pytest.approx(surface(simple({"propeller.section": "naca65a"}))[:3])
    assert any('"pitch" was not used' in warning for warning in case.warnings)


def test_bladex_file_needs_a_thickness(tmp_path, clean):
    words = {"c/D": "chord", "P/D": "pitch", "rake/D": "rake", "skew [deg]": "skew", "f/c": "camber"}
    keys = {
        "r/R": "Radial sections",
        **{name: f"Radial distribution of {word}" for name, word in words.items()},
    }
    lines = [f"{key} = " + "\n    ".join(map(str, COLUMNS[name])) for name, key in keys.items()]
    (path := tmp_path / "blade.prm").write_text("\n".join(["[Original parameters]", *lines]))
    with pytest.raises(bladefe.InputError, match="holds no thickness"):
        table_of(path)
    case = simple(
        {
            "propeller.table": str(path),
            "propeller.thickness": {name: COLUMNS[name] for name in ("r/R", "t/D")},
        }
    )
    assert np.array(list(vars(case.propeller.table).values())) == clean


@pytest.mark.parametrize(
    ("changes", "quoted"),
    [
        ({"propeller.scale.thickness": 0.1}, "diameter is 0.004"),
        ({"propeller.scale.chord": 0.1}, "chords give is 0.04"),
        ({"propeller.scale.skew": np.pi / 180}, "0.49 degrees, which looks like radians"),
        ({"conditions.ahead.torque": "35 N*m"}, "efficiency of 358"),
        ({"conditions.ahead.rpm": 3000}, "314 m/s"),
        ({"material.youngs_modulus": "120 MPa"}, "0.12 GPa"),
    ],
)
def test_slip_is_warned_of_with_its_value(changes, quoted):
    assert not any(quoted in warning for warning in simple().warnings)
    assert len(simple().warnings) == 2
    assert any(quoted in warning for warning in simple(changes).warnings)


def test_deflection_beyond_linear_theory_is_warned_of():
    results = bladefe.run(
        simple({"mesh.model": "shell", "modes.wet": False, "material.youngs_modulus": "10 GPa"})
    )
    assert any("Linear theory" in warning for warning in results.warnings)
