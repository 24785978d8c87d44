# `make docs` builds the manual into site/. The site loads nothing from any other host.
site_name: bladefe
site_description: Stress and vibration of marine propeller blades
strict: true
use_directory_urls: false  # so that it can be read from a folder

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  custom_dir: manual/theme
  font: false
  palette: { primary: blue grey, accent: blue }
  features: [navigation.sections, navigation.footer, content.code.copy, search.highlight]
extra_css: [manual.css]

hooks: [manual/equations.py]

markdown_extensions:
  - tables
  - pymdownx.superfences
  - pymdownx.highlight
  - pymdownx.arithmatex: { generic: true, inline_syntax: [dollar], block_syntax: [dollar] }
  - toc:
      permalink: true
      toc_depth: 3
      # The same anchors as on a repository's web view.
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }

nav:
  - Home: index.md
  - Getting started:
      - install.md
      - tutorial.md
      - examples.md
  - The blade:
      - case-file.md
      - tables.md
      - own-geometry.md
      - joint.md
      - design.md
  - The loads:
      - flow.md
      - wake.md
      - loads.md
      - pressures.md
  - The verdict:
      - report.md
      - verdicts.md
      - rules.md
      - ice.md
  - Going further:
      - python.md
      - compare.md
      - studies.md
      - optimise.md
      - clusters.md
      - decks.md
  - Reference:
      - commands.md
      - keys.md
      - api.md
      - conventions.md
  - Theory:
      - theory.md
      - theory-vibration.md
      - theory-flow.md
      - theory-wake.md
      - theory-joint.md
      - theory-closed-forms.md
      - bibliography.md
  - Evidence and code:
      - verification.md
      - speed.md
      - code.md
