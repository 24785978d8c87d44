import re
from types import SimpleNamespace

import pytest

import bladefe
from bladefe.case.keys import case_keys
from bladefe.inputs.keys.schema import FlangeKeys
from manual import keys
from manual.equations import on_page_content
from manual.pages import DOCS, PAGES


@pytest.mark.parametrize("name", PAGES)
def test_a_page_that_is_made_from_the_code_is_up_to_date(name):
    fresh = (DOCS / name).read_text(encoding="utf-8") == PAGES[name]()
    assert fresh, f"docs/{name} is stale. Run `python -m manual`, and commit it."


def test_every_table_of_a_case_has_its_section():
    page = (DOCS / "keys.md").read_text(encoding="utf-8")
    tables = case_keys().model_fields.keys() - {"format", "name", "placeholders"}
    assert [name for name in tables if f"\n## `[{name}]`\n" not in page] == []


def test_a_key_with_no_meaning_is_refused(monkeypatch):
    docstring = keys.docstring
    dropped = (FlangeKeys, "thickness")
    monkeypatch.setattr(keys, "docstring", lambda *asked: "" if asked == dropped else docstring(*asked))
    with pytest.raises(ValueError, match=r"FlangeKeys\.thickness has no meaning"):
        keys.keys_page()


@pytest.mark.parametrize(
    "row",
    [
        "| `hub_ratio` | A number, from 0.05 to 0.7 | **Required** |",
        '| `shaft_inclination` | An angle, from −28.6° to 28.6° | `"0 deg"` |',
        '| `carrier_modulus` | A modulus, over 0 | `"200 GPa"` |',
        '| `class` | `"IA Super"`, `"IA"`,',
    ],
)
def test_ranges_and_defaults_are_shown_as_a_user_writes_them(row):
    assert row in (DOCS / "keys.md").read_text(encoding="utf-8")


def test_the_python_reference_has_each_public_name_under_an_anchor_of_its_own():
    headings = re.findall(r"^### `(.*)`$", (DOCS / "api.md").read_text(encoding="utf-8"), re.MULTILINE)
    assert {name.removeprefix("bladefe.") for name in headings} >= set(bladefe.__all__) - {"__version__"}
    assert len({name.lower() for name in headings}) == len(headings)


@pytest.mark.parametrize(("latex", "warnings"), [(r"\frac{a}{b} &lt; 1", 0), (r"\nosuchthing{a}", 1)])
def test_an_equation_becomes_mathml_or_fails_the_build(latex, warnings, caplog):
    page = SimpleNamespace(file=SimpleNamespace(src_uri="page.md"))
    content = on_page_content(rf'<div class="arithmatex">\[{latex}\]</div><code>$HOME\n</code>', page=page)
    assert ("<mfrac>" in content, len(caplog.records)) == (not warnings, warnings)
