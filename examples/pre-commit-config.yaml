# Save as .pre-commit-config.yaml. bellcli must be on the PATH.
repos:
  - repo: local
    hooks:
      - id: bellcli
        name: Check the formulas
        language: system
        entry: bellcli check --quiet --allow-empty
        files: (?i)\.(tex|ltx|md|markdown|qmd|rmd|rst|ipynb|toml|sty|cls)$
        pass_filenames: false
