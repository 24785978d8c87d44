"""The tables of a case that the manual's pages on loads and rules print."""

import tomllib

import pytest

from bladefe.case.keys import case_keys
from bladefe.inputs.keys.validation import validated
from tests.support import CASES
from tests.test_docs import blocks

# The example case to which each page's tables are added.
PAGES = {
    "flow.md": "ferry",
    "wake.md": "wake",
    "loads.md": "wake",
    "rules.md": "ferry",
    "ice.md": "ice-cpp",
}
EXAMPLES = [
    pytest.param(case, text, id=f"{page}-{number}")
    for page, case in PAGES.items()
    for number, text in enumerate(blocks(page, "toml"))
    if text.startswith("[")
]


@pytest.mark.parametrize(("name", "text"), EXAMPLES)
def test_their_keys_and_units_are_valid(name, text):
    base, added = tomllib.loads((CASES / name / "case.toml").read_text("utf-8")), tomllib.loads(text)
    keys = base | {table: base.get(table, {}) | values for table, values in added.items()}
    assert set(validated(case_keys(), keys, name).conditions) == set(keys["conditions"])
