# Save as .github/workflows/check.yml. Set the variable BELLCLI_URL to the git URL of bellcli.
name: Check the formulas
on: [push, pull_request]
jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: pip install "git+${{ vars.BELLCLI_URL }}"
      - run: bellcli check paper.tex -f github
