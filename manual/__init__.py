"""What builds the manual. `python -m manual` writes the pages that are made from the code."""
