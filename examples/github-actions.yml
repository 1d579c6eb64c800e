# Save as .github/workflows/check.yml, and write the git URL of bellcli in the place marked.
name: Check the formulas
on: [push, pull_request]
permissions:
  contents: read
env:
  BELLCLI_URL: <the git URL of bellcli>
jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: pip install "git+$BELLCLI_URL"
      - run: bellcli check . -f github
