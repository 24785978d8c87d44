"""The pages that are made from the code. They are committed, so that they can be read in the repository."""

from pathlib import Path

from manual.api import api_page
from manual.keys import keys_page

DOCS = Path(__file__).parents[1] / "docs"
PAGES = {"keys.md": keys_page, "api.md": api_page}
