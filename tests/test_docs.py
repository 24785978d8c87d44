"""The manual's examples, as they are printed."""

import re
import shlex
import tomllib

import pytest

import bladefe
from bladefe.study.plan import load_study
from tests.support import CASES, ROOT, command, simple


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text("utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", ["README.md", "docs/design.md"])
def test_commands(page, tmp_path):
    lines = re.findall(r"(?m)^    bladefe (.*)", (ROOT / page).read_text("utf-8").replace("\\\n", ""))
    assert len(lines) >= 3
    for words in (shlex.split(line, comments=True) for line in lines):
        quick = ["--no-pictures", "--set", "mesh.model=shell"] if words[0] == "run" else []
        done = command(*words, *quick, cwd=tmp_path)
        assert done.returncode == 0, done.stderr
    assert (tmp_path / "boat-results" / "report.html").exists()


def test_python(tmp_path, monkeypatch, capsys):
    (tmp_path / "cases").symlink_to(CASES)
    monkeypatch.chdir(tmp_path)
    (example,), names = blocks("commands.md", "python"), {}
    exec(example, names)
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
