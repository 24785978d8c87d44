"""Write the pages that are made from the code."""

from manual.pages import DOCS, PAGES

for name, make in PAGES.items():
    (DOCS / name).write_text(make(), encoding="utf-8", newline="\n")
