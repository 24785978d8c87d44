"""The manual's examples, as they are printed."""

import re
import shlex
import tomllib

import pytest

import bladefe
from bladefe.study.plan import load_study
from tests.support import CASES, ROOT, invoke, simple


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", ["README.md", "docs/design.md"])
def test_commands(page, tmp_path):
    lines = re.findall(r"(?m)^    bladefe (.*)", (ROOT / page).read_text("utf-8").replace("\\\n", ""))
    assert len(lines) >= 3
    for words in (shlex.split(line, comments=True) for line in lines):
        quick = ["--no-pictures", "--set", "mesh.model=shell"] if words[0] == "run" else []
        done = invoke(*words, *quick, cwd=tmp_path)
        assert done.returncode == 0, done.stderr
    assert (tmp_path / "boat-results" / "report.html").exists()


def test_python(tmp_path, monkeypatch, capsys):
    (tmp_path / "cases").symlink_to(CASES)
    monkeypatch.chdir(tmp_path)
    names = {}
    exec("".join(blocks("python.md", "python")), names)
    names["plt"].close("all")
    assert names["strains"][0] > names["strains"][1] > names["strains"][2] > 0
    assert str(names["results"].modes.dry) in capsys.readouterr().out


def test_study_and_cluster(tmp_path):
    study, cluster = blocks("studies.md", "toml")[0], blocks("clusters.md", "toml")[0]
    (tmp_path / "case.toml").touch()
    (tmp_path / "study.toml").write_text(study + cluster)
    found = load_study(tmp_path)
    assert (len(found.variants), found.keys.cluster.jobs) == (6, 10)
    assert all(simple(variant.values) for variant in found.variants)


def test_samples(tmp_path):
    case = f'case = "{(CASES / "cpp2795" / "plain.toml").as_posix()}"\n'
    (tmp_path / "study.toml").write_text(case + blocks("studies.md", "toml")[1])
    variants = load_study(tmp_path).variants
    assert len(variants) == 200
    assert bladefe.load_case(variants[0].path, variants[0].values)


def test_harmonics():
    example = blocks("loads.md", "toml")[-1]
    case = simple({"conditions.ahead.harmonics": tomllib.loads(example)["harmonics"]})
    assert [harmonic.order for harmonic in case.conditions["ahead"].harmonics] == [1, 2]


@pytest.mark.parametrize("page", ["case-file.md", "design.md"])
def test_whole_case_absorbs_its_rated_power_and_meets_its_rule(page):
    case = bladefe.build_case(tomllib.loads(blocks(page, "toml")[0]))
    found = bladefe.check(case)
    assert found.conditions["ahead"].power == pytest.approx(case.rules.power, rel=0.1)
    assert [item.id for item in found.unchecked] == ["elements"]
    assert {check.status for check in found.checks} == {"pass"}


def test_drawing_is_of_the_blade_in_the_whole_case(tmp_path):
    keys = tomllib.loads(blocks("case-file.md", "toml")[0])
    inline = bladefe.build_case(keys).propeller.table
    for name, text in zip(("table", "section"), blocks("tables.md", "csv"), strict=False):
        (tmp_path / name).write_text(text)
        keys["propeller"][name] = name
    drawn = bladefe.build_case(keys, tmp_path).propeller.table
    assert drawn.chord == pytest.approx(inline.chord)
    assert drawn.skew == pytest.approx(inline.skew, abs=0.002)
