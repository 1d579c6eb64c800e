"""`check` on whole projects: which files it takes, how much it says, and what CI systems get."""

import json
import math
import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import ROOT, call, refusal

from bellcli import api, limits
from bellcli.check.sources.text import MANUSCRIPT_SUFFIXES

RIGHT = "$B_{4,2}(x_1, x_2, x_3) = 4 x_1 x_3 + 3 x_2^2$\n"
WRONG = "$B_{4,2}(x_1, x_2, x_3) = 4 x_1 x_3 + 2 x_2^2$\n"
CLAIMS = '[[bell]]\nn = 2\nequals = "x1^2 + x2"\n'
THRICE_WRONG = '[[laplace]]\nfunction = "exp(t)"\ncoefficients = [1, 2, 3, 4]\n'
needs_links = pytest.mark.skipif(os.name != "posix", reason="needs symbolic links")
needs_git = pytest.mark.skipif(not shutil.which("git"), reason="needs git")


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    (tmp_path / "project").mkdir()
    monkeypatch.chdir(tmp_path / "project")


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def found(*arguments, stdin=None):
    results = json.loads(call("check", "-f", "json", *arguments, stdin=stdin).stdout)["results"]
    return [f"{Path(entry['file']).as_posix()} {entry['status']}" for entry in results]


def test_a_folder_is_sorted_and_holds_only_the_authors_files():
    others = [
        ".a.md",
        ".git2/a.md",
        "z/.ipynb_checkpoints/a.md",
        "node_modules/a.md",
        "_build/a.md",
        "env/a.md",
        "a.txt",
    ]
    write(
        dict.fromkeys(others, WRONG)
        | {"env/pyvenv.cfg": "", "pyproject.toml": "[project]\nname = 'a'", "b000001.txt": "0 7"}
    )
    write({"z/a.md": RIGHT, "b.TEX": RIGHT, "a/c.toml": CLAIMS})
    assert found() == found(".") == found("**") == ["a/c.toml ok", "b.TEX ok", "z/a.md ok"]
    assert found("_build", ".a.md") == ["_build/a.md mismatch", ".a.md mismatch"]
    assert api.check().ok


@pytest.mark.parametrize(
    ("pattern", "files"),
    [
        ("*.md", "a.md"),
        ("**/*.md", "a.md p/b.md p/q/c.md"),
        ("p/**/*.tex", "p/d[1].tex p/d1.tex"),
        ("*/?/*.md", "p/q/c.md"),
        ("[op]", "p/b.md p/d1.tex p/d[1].tex p/q/c.md"),
        ("*/build/*.md", "p/build/e.md"),
        ("p/d[1].tex", "p/d[1].tex"),
    ],
)
def test_globs(pattern, files):
    write(dict.fromkeys(["a.md", "p/b.md", "p/q/c.md", "p/d[1].tex", "p/d1.tex", "p/build/e.md"], RIGHT))
    assert found(pattern) == [f"{name} ok" for name in sorted(files.split())]


def test_a_glob_with_no_match_is_an_error_even_beside_other_files():
    write({"a.md": RIGHT, "p/b.tex": RIGHT})
    result = call("check", "a.md", "*.tex", "--allow-empty")
    assert result.exit_code == 2 and "no file to check matches *.tex; * stays" in result.stdout


@pytest.mark.parametrize(
    "pattern", ["old", "old/", "p/old", "p/old/**", "**/old", "**/b.md", "b.*", "x,p/*/b.md"]
)
def test_exclude(pattern):
    write({"p/a.md": RIGHT, "p/old/b.md": WRONG})
    assert found("--exclude", pattern) == found("p", "--exclude", pattern) == ["p/a.md ok"]
    assert found("p/old/b.md", "--exclude", pattern) == ["p/old/b.md mismatch"]


def test_an_excluded_chapter_is_left_out_of_its_book():
    write({"main.tex": RIGHT + "\\input{old}", "old.tex": WRONG})
    assert api.check(exclude="old.tex").ok


@needs_git
def test_what_git_ignores_is_passed_over_unless_it_is_tracked_or_named():
    write(
        {".gitignore": "out/\n*.md\n", "out/a.tex": WRONG, "p/a.md": WRONG, "p/b.md": RIGHT, "p/c.tex": RIGHT}
    )
    subprocess.run(["git", "init", "-q"], check=True)
    subprocess.run(["git", "add", "-f", "p/b.md"], check=True)
    assert found() == found("p") == ["p/b.md ok", "p/c.tex ok"]
    assert found("out") == ["out/a.tex mismatch"]


@needs_links
def test_links_lead_neither_out_of_the_root_nor_in_circles():
    write({"../private/a.md": WRONG, "p/a.md": RIGHT, "q/a.md": RIGHT})
    for link, target in {"p/away": "../../private", "p/b.md": "../../private/a.md", "p/loop": ".", "p/near": "../q", "p/same.md": "a.md"}.items():  # fmt: skip
        os.symlink(target, link)
    os.mkfifo("p/pipe.md")
    assert found("p") == ["p/a.md ok", "p/away skipped", "p/b.md skipped", "p/near/a.md ok"]
    assert found("p/aw*/*.md") == ["p/away skipped"]


def test_the_searched_folder_is_within_the_root():
    write({"../book/part/main.tex": "\\input{../shared.txt}", "../book/shared.txt": RIGHT})
    assert found("../book") == ["../book/shared.txt ok"]


@pytest.mark.parametrize("preamble", ["", "\\documentclass{book}\n"])
def test_a_chapter_is_checked_once_with_the_macros_of_its_main_file(preamble):
    main = preamble + "\\newcommand{\\three}{%d}\n\\input{a}\n"
    write({"a.tex": RIGHT.replace("3 x_2", "\\three x_2"), "book.tex": main % 3, "slides.tex": main % 3})
    assert found() == found("a.tex", "./book.tex", "book.tex") == ["a.tex ok"]
    write({"slides.tex": main % 2})
    assert found() == ["a.tex ok", "a.tex mismatch"]


def test_a_claim_that_stands_twice_on_a_line_counts_twice():
    write({"a.tex": RIGHT.strip() + " and " + RIGHT})
    assert found() == ["a.tex ok"] * 2


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_file_that_cannot_be_read_is_listed_and_hides_no_other(jobs):
    write({f"n{index}.md": RIGHT for index in range(8)} | {"a.md": "text\0", "b.toml": "[[bell]]\nn ="})
    assert found("-j", jobs) == ["a.md error", "b.toml error"] + [f"n{index}.md ok" for index in range(8)]
    assert "--exclude leaves it out" in call("check", "-j", jobs).stdout


def test_no_file_that_a_worker_read_is_written_over():
    write({f"n{index}.tex": "\\input{part.txt}" for index in range(8)} | {"part.txt": RIGHT})
    for name in ("part.txt", "n3.tex"):
        assert "the job reads this file" in refusal("check", "-j", 2, "-o", name)
    assert Path("part.txt").read_text() == RIGHT


def test_a_search_has_a_limit(monkeypatch):
    write({"a.md": "", "b.md": ""})
    monkeypatch.setattr(limits, "SEARCHED_FILES", limits.SEARCHED_FILES._replace(bound=1))
    assert "the count of files" in refusal("check")


def test_standard_input_is_a_manuscript():
    assert found("-", stdin=WRONG) == ["- mismatch"]


def test_an_unknown_flag_is_no_file():
    write({"-a.md": RIGHT})
    assert "No such option" in refusal("check", "-x")
    assert found("-a.md") == ["-a.md ok"]


@pytest.mark.parametrize("form", ["text", "table", "github"])
def test_quiet(form):
    write({"a.tex": RIGHT + "\\input{absent}"})
    Path("b.md").write_bytes(b"caf\xe9")
    result = call("check", "-q", "-f", form)
    assert (result.exit_code, result.output) == (0, "")
    result = call("check", "-q", "--strict", "-f", form)
    assert result.exit_code == 2 and "absent" in result.stdout and "B_" not in result.stdout
    write({"c.tex": WRONG})
    result = call("check", "-q", "-f", form)
    assert result.exit_code == 1 and "c.tex" in result.stdout and "a.tex" not in result.stdout


def test_the_first_difference_stands_for_the_others():
    write({"a.toml": THRICE_WRONG})
    for form in ("text", "table", "github", "junit"):
        assert "1/s^2: claimed 2, correct 1 (and 2 more differences)" in call("check", "-f", form).stdout
        assert "claimed 4" in call("check", "-f", form, "--all-differences").stdout
    assert "claimed 3" not in call("check").stdout
    assert len(api.check().to_dict()["results"][0]["differences"]) == 3


def test_a_long_table_counts_what_is_right():
    write({"a.md": RIGHT * 40, "b.md": RIGHT + WRONG})
    lines = call("check", "-f", "table").stdout.splitlines()
    assert lines[0] == "a.md: 40 ok (40 proved)" and len(lines) < 15
    assert any(line.split()[:2] == ["2", "mismatch"] for line in lines)


def test_ordinary_generating_function():
    catalan = "".join(f"{n} {math.comb(2 * n, n) // (n + 1)}\n" for n in range(1, 60))
    write({"b000108.txt": catalan, "notes.txt": "0 1\n1 1\n2 4\n"})
    function = "(1-sqrt(1-4x))/(2x)"
    assert found("--ogf", function) == ["b000108.txt ok"]
    assert found("--egf", function) == ["b000108.txt mismatch"]
    assert found("n*.txt", "--ogf", function) == ["notes.txt mismatch"]
    assert "notes.txt:3: mismatch" in (text := str(api.check("notes.txt", ogf=function)))
    assert "a(2): claimed 4, correct 2" in text
    assert "--egf and --ogf" in refusal("check", "--egf", "x", "--ogf", "x")


def test_the_hooks_pass_files_that_hold_no_claim():
    hooks = (ROOT / ".pre-commit-hooks.yaml").read_text()
    for pattern in re.findall(r"files: (.*)", hooks):
        assert all(re.search(pattern, f"a{suffix}") for suffix in (*MANUSCRIPT_SUFFIXES, ".Rmd", ".toml"))
    write({"README.md": "Words.", "pyproject.toml": "[project]"})
    [entry] = set(re.findall(r"entry: bellcli (.*)", hooks))
    result = call(*entry.split(), "README.md", "pyproject.toml")
    assert (result.exit_code, result.output) == (0, "")
    assert call("check", "README.md").exit_code == 2
    write({"a.md": WRONG})
    assert call(*entry.split(), "README.md", "a.md").exit_code == 1


def test_the_workflow_needs_nothing_that_a_fork_lacks():
    recipe = (ROOT / "examples" / "github-actions.yml").read_text()
    assert not re.search(r"vars\.|secrets\.|pull_request_target|: write", recipe)


def test_junit_names_are_unique_and_stay_text():
    name = '</testcase> & "]]>'
    write(
        {
            "a.md": RIGHT.strip() + " " + RIGHT + WRONG,
            "b.md": RIGHT,
            "c.toml": f"{THRICE_WRONG}name = '{name}'",
        }
    )
    names = [
        case.get("name")
        for case in ElementTree.fromstring(call("check", "-f", "junit").stdout).iter("testcase")
    ]
    assert len(set(names)) == 5 and names[-1] == name


def test_junit_has_only_what_the_schema_allows():
    """The attributes are those of junit-10.xsd, in the xUnit plugin of Jenkins."""
    sums = {"tests", "failures", "errors"}
    needed = {"testsuite": {"name", *sums}, "testcase": {"name"}}
    allowed = {
        "testsuites": sums,
        "testsuite": {"name", "skipped", *sums},
        "testcase": {"name", "classname"},
        "system-out": set(),
    }
    allowed |= dict.fromkeys(["failure", "error", "skipped"], frozenset(["message"]))
    write({"a.tex": RIGHT + WRONG + "\\input{absent}", "b.md": "text\0"})
    elements = list(ElementTree.fromstring(call("check", "-f", "junit").stdout).iter())
    assert {element.tag for element in elements} == allowed.keys()
    for element in elements:
        assert needed.get(element.tag, set()) <= element.attrib.keys() <= allowed[element.tag]
