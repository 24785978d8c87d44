"""What results print as, and their tables."""

from dataclasses import replace

import pandas as pd
import pytest

import bladefe
from bladefe.study.plan import Variant
from bladefe.study.summary import StudyRows, failed_row, solved_row
from tests.support import ROOT, simple

DATA = ROOT / "tests" / "data"
ODD = "<script>x</script>\x1b[2J"


@pytest.fixture(scope="module")
def results():
    return bladefe.load_results(DATA / "release2")


def study_rows(results, value):
    variant = Variant("one", "case.toml", DATA, {"project.ship": value})
    return StudyRows([failed_row(variant, value), solved_row(variant, results)])


def test_large_values_print_on_one_screen(results):
    ahead, comparison = results.conditions["ahead"], bladefe.compare([DATA / "format1", results])
    parts = (ahead, ahead.root, ahead.response, ahead.flow, results.modes, results.blade, results.ice)
    rows = study_rows(results, "Hull 12")
    for value in (results, results.case, bladefe.check(simple()), comparison, rows, rows[1], *parts):
        assert 2 <= repr(value).count("\n") < 45 and len(repr(value)) < 3500
        assert value._repr_html_().startswith("<div")


def test_a_summary_hides_no_failure_and_no_singular_stress(results):
    text = repr(results)
    assert text.split("\n")[0].endswith(results.verdict)
    assert f"{sum(not check.passed for check in results.checks)} fail" in text
    assert "not checked: release" in repr(bladefe.load_results(DATA / "format1"))
    ahead = results.conditions["ahead"]
    clamped = replace(results, conditions={"ahead": replace(ahead, root=replace(ahead.root, singular=True))})
    assert "singular" in repr(clamped)
    assert clamped.table("conditions")[0]["root_von_mises"] is None


def test_users_text_stays_text(results):
    named = replace(results, name=ODD, warnings=(ODD,), conditions={ODD: results.conditions["ahead"]})
    case, comparison = simple({"name": ODD}), bladefe.compare({ODD: results, "other": results})
    rows = study_rows(results, ODD)
    for value in (named, named.table("sections"), case, comparison, rows, rows[0]):
        assert "&lt;script&gt;" in value._repr_html_() and "<script" not in value._repr_html_()
        assert "\x1b" not in repr(value)


def test_pandas_takes_the_tables(results):
    def frame(name, *index):
        return pd.DataFrame(results.table(name)).set_index(list(index))

    astern = results.conditions["astern"]
    assert list(frame("checks", "id")["value"]) == [check.value for check in results.checks]
    assert frame("conditions", "condition").loc["astern", "root_von_mises"] == astern.root.von_mises
    assert tuple(frame("modes", "medium").loc["water", "frequency"]) == results.modes.wet
    assert frame("bolts", "condition", "bolt").loc[("astern", 6), "force"] == astern.bolts[5].force
    assert list(frame("sections", "condition").loc["astern", "r_R"]) == [s.r_R for s in astern.sections]
    study = pd.DataFrame(study_rows(results, "Hull 12").table())
    assert study["mass"].isna()[0] and study["mass"][1] == results.blade.mass
    figures = pd.DataFrame(bladefe.compare({"a": DATA / "format1", "b": results}).table())
    assert figures.query("id == 'mass' and run == 'b'")["value"].item() == results.blade.mass
    with pytest.raises(bladefe.InputError, match="no table"):
        bladefe.check(simple()).table("bolts")
