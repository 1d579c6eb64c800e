# Save as .pre-commit-config.yaml. bellcli must be on the PATH.
repos:
  - repo: local
    hooks:
      - id: bellcli
        name: Check the formulas
        language: system
        entry: bellcli check paper.tex
        files: \.tex$
        pass_filenames: false
