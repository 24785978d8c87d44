"""A rule or a load model is one module, one template and one line. Each is added to a copy of the package."""

import json
import os
import shutil

import pytest

from tests.support import CASES, ROOT, command

RULE = """
from dataclasses import dataclass

from bladefe.inputs.keys.values import Keys, Speed
from bladefe.rules.rule import Rule
from bladefe.verdicts import Check


class TipKeys(Keys):
    most: Speed


@dataclass(frozen=True)
class Tip:
    speed: float


class TipRule(Rule):
    name, keys, findings, section = "tip", TipKeys, Tip, "tip.html"

    def estimate(self, settings, evidence):
        fastest = max(abs(condition.angular_speed) for condition in evidence.problem.conditions.values())
        return Tip(fastest * evidence.problem.propeller.radius)

    def judge(self, settings, found, evidence):
        yield Check.at_most("tip.speed", "tip speed", found.speed, settings.most, "In m/s.")
"""
MODEL = """
from dataclasses import replace

import numpy as np

from bladefe.inputs.keys.values import Force, Keys
from bladefe.loads.model import Load, LoadModel, as_given


class PullKeys(Keys):
    force: Force


class Pull(LoadModel):
    name, keys, section = "pull", PullKeys, "pull.html"

    def operate(self, given, site, log):
        thrust = site.blade.propeller.blades * site.tables["pull"].force
        return replace(as_given(given, site.blade), thrust=thrust)

    def load(self, condition, site, mesh, highest_order):
        tip = mesh.r_R > 0.9
        mean = np.outer(tip / tip.sum(), [-site.tables["pull"].force, 0, 0])
        return Load.of(mean, {2: 0.25j * mean} if highest_order >= 2 else {})
"""


def extended(tmp_path, package, name, module, template, line, before):
    # The compiled loops come along, which saves compiling them again.
    shutil.copytree(ROOT / "bladefe", tmp_path / "bladefe")
    folder = tmp_path / "bladefe" / package
    (folder / f"{name}.py").write_text(module)
    (folder / f"{name}.html").write_text(template)
    listed = (folder / "registry.py").read_text()
    (folder / "registry.py").write_text(listed.replace(before, f"{line}\n    {before}"))

    def run(*settings):
        sets = [word for setting in ("mesh.model=shell", *settings) for word in ("--set", setting)]
        options = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(tmp_path)}}
        return command("run", CASES / "dtmb4119", "-o", "out", "--no-pictures", "--json", *sets, **options)

    return run


def test_made_up_rule_has_its_key_verdict_and_section(tmp_path):
    line = '"tip:TipRule",'
    run = extended(
        tmp_path,
        "rules",
        "tip",
        RULE,
        "<h2>Tip at {{ found.speed|figure }} of {{ settings.most }}</h2>",
        line,
        '"ice.rule:',
    )
    results = json.loads(run("tip.most=9 m/s").stdout)
    assert results["rules"]["tip"]["speed"] == pytest.approx(3.14159 * 3.04)
    assert [(c["id"], c["status"]) for c in results["checks"] if c["id"] == "tip.speed"] == [
        ("tip.speed", "fail")
    ]
    assert results["verdict"] == "fail"
    assert "<h2>Tip at 9.55 of 9.0</h2>" in (tmp_path / "out" / "report.html").read_text()
    assert 'tip.mots: this key is not known. Did you mean "most"' in run("tip.mots=9 m/s").stderr


def test_made_up_load_model_gives_a_mean_field_and_a_complex_one(tmp_path):
    line = '"pull:Pull",'
    run = extended(
        tmp_path, "loads", "pull", MODEL, "<p>Pulled by {{ settings.force }} N</p>", line, '"schoenherr:'
    )
    found = json.loads(run("pull.force=40 N", 'conditions.ahead={rpm = 6, load = "pull"}').stdout)[
        "conditions"
    ]["ahead"]
    assert (found["thrust"], found["reaction"]["force"][0]) == pytest.approx((120, 40))
    assert found["response"]["alternating"] == pytest.approx(found["clear_of_clamp"]["value"] / 4, rel=1e-3)
    assert found["response"]["orders"][0]["phase"] == pytest.approx(-3.14159 / 2, rel=1e-5)
    assert "Pulled by 40.0 N" in (tmp_path / "out" / "report.html").read_text()
