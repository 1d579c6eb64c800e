- id: bellcli
  name: Check the formulas
  description: Checks the whole project, so that each chapter has the macros of its main file.
  entry: bellcli check --quiet --allow-empty
  language: python
  files: (?i)\.(tex|ltx|md|markdown|qmd|rmd|rst|ipynb|toml|sty|cls)$
  pass_filenames: false
- id: bellcli-changed
  name: Check the formulas of the changed files
  description: Checks only the changed manuscripts and claims files, for documents that stand alone.
  entry: bellcli check --quiet --allow-empty
  language: python
  files: (?i)\.(tex|ltx|md|markdown|qmd|rmd|rst|ipynb|toml)$
  require_serial: true
