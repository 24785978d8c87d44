BIN := .venv/bin

.PHONY: demo setup test lint docs

demo: setup
	$(BIN)/bladefe run cases/cpp2795 -o results/cpp2795

setup:
	@sh scripts/setup.sh

test:
	@sh scripts/setup.sh test
	$(BIN)/python -m pytest -q -n 2 --dist loadfile --no-loadscope-reorder

lint:
	@sh scripts/setup.sh test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The manual as a site, in site/. A broken link or equation fails it.
docs:
	@sh scripts/setup.sh test
	$(BIN)/mkdocs build --strict
