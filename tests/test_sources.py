"""What `check` reads from a manuscript is what TeX, or the renderer of its kind, would typeset."""

import io
import json
import os
import re
import shutil
import subprocess
import time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bellcli.check.sources.root import given_root
from bellcli.check.sources.text import MANUSCRIPT_SUFFIXES, read_source
from bellcli.errors import BellError, ReadError


def bare(text):
    return re.sub(r"\s", "", text)


def line_of(source, word):
    [origin] = [origin for origin, line in zip(source.origins, source.text.split("\n")) if word in line]
    return os.path.basename(origin.file), origin.line


@pytest.fixture
def read(tmp_path):
    """Writes the files into the root, and reads the first."""

    def read(files):
        for name, text in files.items():
            path = tmp_path / "root" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text if isinstance(text, bytes) else text.encode())
        source, unread = read_source(
            str(tmp_path / "root" / next(iter(files))), given_root(str(tmp_path / "root"))
        )
        assert len(source.origins) == source.text.count("\n") + 1
        return source, unread

    return read


def cases(table):
    return [[part.replace("⏎", "\n") for part in line.split(" ⟹ ")] for line in table.strip().split("\n")]


# The last test of this group has pdflatex confirm each right side.
MACROS = cases(r"""
\newcommand\n{1}\providecommand\n{2}\providecommand\m{3}\n\m ⟹ 13
\def\n{1}{\def\n{2}\n}\n\begingroup\def\n{3}\endgroup\n ⟹ 211
\def\n{1}\begin{small}\def\n{2}\n\end{small}\n ⟹ 21
\def\n{1}{\def\n{2}{\gdef\n{3}}\n}\n{\global\def\n{4}\def\n{5}}\n ⟹ 334
\def\n{1}\let\m=\n\def\n{2}\m\n ⟹ 12
\def\n{1}\edef\n{\n2}\n ⟹ 12
\def\p(#1,#2)#3\stop{#3#2#1}\p(1,{2,3})45\stop ⟹ 452,31
\def\p#1 #2.{#2#1}\p 12 34. ⟹ 3412
\newcommand\p[2][7]{#1#2}\p1\p[2]{3}\p[{]}]4 ⟹ 7123]4
\def\p#1{\def\q##1{#1##1}}\p1\q2 ⟹ 12
\def\p#1#2{#2#1}\def\q{\p1}\q2 ⟹ 21
\newcommand\p[2]{#1}\p{1}⏎⏎2 ⟹ 12
\newenvironment{e}[1]{1#1}{3}\begin{e}{2}5\end{e} ⟹ 1253
\NewEnviron{e}[1]{\BODY#1\BODY}\begin{e}{1}2\end{e} ⟹ 212
\NewDocumentCommand\p{s o O{5} m}{\IfBooleanT{#1}{0}\IfNoValueTF{#2}{1}{#2}#3#4}\p6\p*[2][3]4 ⟹ 1560234
\NewDocumentEnvironment{e}{m +b}{#2#2}{#1}\begin{e}{1}2\end{e} ⟹ 221
\newif\ifa\ifa1\else2\fi\atrue\ifa3\iffalse4\fi\else5\fi{\afalse}\ifa6\fi ⟹ 236
\newif\ifa\def\on{\atrue}\def\p{\ifa1\else2\fi}\p\on\p ⟹ 21
\newtoggle{a-1}\iftoggle{a-1}{1}{2}\toggletrue{a-1}\iftoggle{a-1}{3}{4}\nottoggle{a-1}{5}{6} ⟹ 236
\newboolean{a}\setboolean{a}{true}\ifthenelse{\boolean{a}}{1}{2}\ifthenelse{\equal{x}{y}}{3}{4} ⟹ 14
\def\n{3}\ifnum\n>2 1\else2\fi\def\m{3}\ifx\n\m4\fi ⟹ 14
\iffalse\ifx ab1\else2\fi3\else4\fi ⟹ 4
\makeatletter\def\p{\@ifstar\p@a\p@b}\def\p@a{1}\def\p@b{2}\makeatother\p*\p ⟹ 12
\expandafter\def\csname a1\endcsname{7}\csname a1\endcsname ⟹ 7
""")


@pytest.mark.parametrize(("text", "typeset"), MACROS)
def test_macros(text, typeset, read):
    source, unread = read({"a.tex": text})
    assert (re.sub(r"\\(?:begin|end)\{\w+\}|\\[a-z]+|[{}\s]", "", source.text), unread) == (typeset, [])


def test_tex_agrees_on_the_macros(tmp_path):
    if not shutil.which("pdflatex"):
        pytest.skip("this needs pdflatex")
    has_environ = subprocess.run(["kpsewhich", "environ.sty"], capture_output=True).returncode == 0
    tried = [case for case in MACROS if has_environ or "NewEnviron" not in case[0]]
    boxes = "\n".join(rf"\let\n\undefined\setbox0\hbox{{{text}}}\showbox0" for text, _ in tried)
    packages = "etoolbox,ifthen" + ",environ" * has_environ
    head = rf"\documentclass{{article}}\usepackage{{{packages}}}\showboxbreadth99\showboxdepth9"
    (tmp_path / "a.tex").write_text(f"{head}\\begin{{document}}\n{boxes}\n\\end{{document}}")
    subprocess.run(
        ["pdflatex", "-interaction=batchmode", "a.tex"], cwd=tmp_path, capture_output=True, timeout=60
    )
    log = (tmp_path / "a.log").read_text(errors="replace")
    if "not found" in log:
        pytest.skip("this needs the package etoolbox")
    shown = [
        "".join(re.findall(r"^\.+\\OT1/\S+ (.)$", box, re.MULTILINE)) for box in log.split("> \\box0=")[1:]
    ]
    assert shown == [typeset for _, typeset in tried]


FORMULAS = cases(r"""
\def\a{1+x}$\frac\a\a \frac{1}\a \sqrt\a$ ⟹ $\frac{1+x}{1+x}\frac{1}{1+x}\sqrt{1+x}$
\let\old\sin\renewcommand\sin{\old^2}$\sin$ ⟹ $\sin^2$
\DeclarePairedDelimiter\abs\lvert\rvert$\abs*{x}\abs[\big]y$ ⟹ $\left\lvert x\right\rvert\left\lvert y\right\rvert$
\newenvironment{eq}{\csname align*\endcsname}{\csname endalign*\endcsname}\begin{eq}a\end{eq} ⟹ \begin{align*}a\end{align*}
\renewcommand\section{\oops}\section{A} ⟹ \section{A}
\href{a%20b}{c} $x$ % d ⟹ {c}$x$
\ifpdf\def\n{1}\else\def\n{2}\fi$\n$ ⟹ \ifpdf\else\fi$\undecided2$
\ifx\n\undefined\def\n{1}\fi$\n$ ⟹ \ifx\undefined\fi$1$
$\boxed{a=b}$ \boxed{c} \ensuremath{d} $\ensuremath{e}$ ⟹ $a=b$$c$$d$$e$
\begin{align}\Aboxed{a&=b}\\{\color{red}c&=d\\e}\end{align} ⟹ \begin{align}a&=b\\c&=d\\e\end{align}
\[\fcolorbox{red}{blue}{$\displaystyle a$}=\makebox[2cm]{$b$}\tcbhighmath[x={y}]{+c}\] ⟹ \[\displaystyle a=b+c\]
$a\text{ if $t<1$}\mbox{and}$ ⟹ $a\text{if}t<1\mbox{and}$
\def\red#1{{\color{red}#1}}$\red{a+b}^2 x^\red{2n}\frac\red{a}\red{b}\red{=}2\red{c+d}$ ⟹ ${a+b}^2x^{2n}\frac{a}{b}=2c+d$
\def\red{\textcolor{red}}$x^\red{2n}\red{a\over b}\frac{\color{red}a+b}{\color{red}c+d}$ ⟹ $x^{2n}{a\over b}\frac{a+b}{c+d}$
$\underbrace{a+b}_{=c}+\overbrace{d}^\text{e}+\underline{f}\cancel{g}$ ⟹ $a+b+d+f\cancel{g}$
$\mathbf{L}\mathbf{H}_0\boldsymbol{a=b}\bm{2t}$ ⟹ $\mathbf{L}\mathbf{H}_0a=b2t$
\begin{empheq}[box={\fbox}]{align*}a\end{empheq} ⟹ \begin{align*}a\end{align*}
$a=\only<1>{?}\only<2>{5}\pause\uncover<2->{+b}\alert<2>{+c}$ ⟹ $a=5+b+c$
$\alt<1>{?}{5}$ $\alt<2>{6}{?}$ $\only<+>{?}\only<+->{7}$ ⟹ $5$$6$$7$
\item<2-> \only<1>{$a$}\only<2>{$b$}\onslide<3->$c$ ⟹ \item$a$$b$$c$
""")
MARKDOWN = cases(r"""
It costs $5, or $6 & 5% of $x$ #1 ⟹ It costs \$5, or \$6 \& 5\% of $x$ \#1
$5-$9 and $ a + b $ or $2$ ⟹ \$5-\$9 and $a+b$ or $2$
$L\\{x\_1\\,\\}$ $$a\\{b}$$ ⟹ $L\{x_1\,\}$ $$a\\{b}$$
> [!NOTE]⏎> $$⏎> a⏎> - b⏎> =⏎> $$ ⟹ $$a-b=$$
---⏎title: $a$⏎---⏎```{r}⏎x$y$z⏎```⏎`$b$` <!-- $c$ --> $`d`$⏎⏎    $e$ ⟹ $d$
```{math}⏎:label: one⏎a⏎```⏎```{note}⏎$b$⏎``` ⟹ $$\label{one}a$$ $b$
$$a$$ {#eq-x} ⟹ $$a\label{eq-x}$$
# A⏎#### B⏎⏎***⏎a) c⏎* d⏎⏎E⏎--- ⟹ \section{A}\paragraph{B}\hrule\item[a)]c\item[-]d\subsection{E}
a | b⏎-|-⏎$|x|$ | $$\|y\|$$ ⟹ \begin{tabular}{l}a&b\\\hline$|x|$&$$|y|$$\\\end{tabular}
<table><tr><th>a<th>b⏎<tr><td>$x&lt;1$</td><td>d</td></tr></table> ⟹ \begin{tabular}{l}a&b\\$x<1$&d\\\end{tabular}
${\newcommand{\n}{2}}$⏎⏎$\n$ ⟹ ${}$$2$
""")
TABLE = r"\begin{tabular}{l}a&b\\$|x|$&$$y$$\\\end{tabular}"
RST = cases(rf"""
A⏎===⏎⏎B⏎---⏎⏎:math:`a⏎b` costs $5 ⟹ \section{{A}}\subsection{{B}}$ab$ costs \$5
.. math::⏎   :label: one⏎⏎   a⏎⏎   b⏎⏎c ⟹ $$a\label{{one}}$$ $$b$$ c
`a` ⏎⏎.. default-role:: math⏎⏎`b` ``c`` ⟹ a$b$
.. |x| replace:: :math:`y`⏎⏎|x| ⟹ $y$
a::⏎⏎   :math:`b`⏎⏎.. code:: tex⏎⏎   :math:`c`⏎⏎.. :math:`d`⏎⏎.. note::⏎⏎   :math:`e` ⟹ a:$e$
.. list-table::⏎   :header-rows: 1⏎⏎   * - a⏎     - b⏎   * - :math:`|x|`⏎     - .. math::⏎⏎          y ⟹ {TABLE}
.. csv-table::⏎   :header: a, b⏎⏎   ":math:`|x|`", .. math:: y ⟹ {TABLE}
+-----------+-----------+⏎|a          |b          |⏎+===========+===========+⏎|:math:`|x|`|.. math:: y|⏎+-----------+-----------+ ⟹ {TABLE}
=========== =⏎a           b⏎=========== =⏎:math:`|x|` .. math:: y⏎=========== = ⟹ {TABLE}
""")


@pytest.mark.parametrize(
    ("name", "text", "latex"),
    [
        (name, *case)
        for name, table in {"a.tex": FORMULAS, "a.md": MARKDOWN, "a.rst": RST}.items()
        for case in table
    ],
)
def test_plain_latex(name, text, latex, read):
    assert bare(read({name: text})[0].text) == bare(latex)


def test_what_is_taken_out_leaves_no_empty_line_and_no_double_dollar(read):
    source, _ = read(
        {"a.tex": "\\def\\e{}$\\e$ $a\n\\e\n\\pause\n\\color{red}\n\\boxed{\nb\n}\n% c\n$\\mbox{$d$}"}
    )
    assert not re.search(r"\n *\n|\$\$", source.text)


def test_lines_stay_true_where_a_macro_moves_them(read):
    source, _ = read({"a.tex": "\\def\\swap#1#2{#2\n#1}\n\\swap{one\ntwo}\n{three\nfour} five"})
    words = ("one", "two", "three", "four", "five")
    assert [line_of(source, word)[1] for word in words] == [3, 4, 5, 6, 6]


def test_inputs(read):
    source, unread = read(
        {
            "a.tex": r"\def\d{ch}\def\get#1{\input{\d/#1}}\get{b} \import{ch/}{c} last \input{gone}"
            r"\input{glyphtounicode}\input{plot.pdf_t}\InputIfFileExists{local}{}{}\end{document} never",
            "ch/b.tex": "\nbee\\endinput\nnever",
            "ch/c.tex": r"\subimport{in/}{d}\end{document} never",
            "ch/in/d.tex": r"\input e",
            "ch/in/e.tex": "deep",
        }
    )
    assert [line_of(source, word) for word in ("bee", "deep", "last")] == [
        ("b.tex", 2),
        ("e.tex", 1),
        ("a.tex", 1),
    ]
    assert ("never" in source.text, len(source.files)) == (False, 5)
    assert [entry.title for entry in unread] == [r"\input{gone}"]


def test_a_package_gives_its_macros_and_nothing_else(read):
    package = r"$ { \def\my@n{2}\newcommand\n{\my@n}\def\sin{\mathop{\operator@font sin}}\def\a{\a}\a\iffalse\input{gone}"
    files = {"a.tex": r"\documentclass{own}$\sin\n$", "own.cls": r"\RequirePackage{own}", "own.sty": package}
    source, unread = read(files)
    assert (bare(source.text), unread, len(source.files)) == (r"\documentclass{own}$\sin2$", [], 1)


@pytest.mark.parametrize(
    ("head", "body"),
    [
        ("% !TEX root = ../book.tex\n", ""),
        ("", r"\input{ch/one}\def\n{3}"),
        ("", r"\input{parts}"),
        ("", "%\\input{ch/one}\n"),
        (r"\documentclass[../book]{subfiles}", r"\subfile{ch/one}"),
    ],
)
def test_a_chapter_gets_the_macros_of_its_main_file(head, body, read):
    book = rf"\documentclass{{book}}\def\n{{2}}\begin{{document}}$other$ {body}\end{{document}}"
    another = r"\documentclass{book}\def\n{7}\input{gone}"
    source, unread = read(
        {"ch/one.tex": head + r"$\n$", "book.tex": book, "a.tex": another, "parts.tex": r"\input{ch/one}"}
    )
    assert (re.findall(r"\$.*?\$", source.text), unread, len(source.files)) == (["$2$"], [], 1)


def test_nothing_outside_the_root_is_read(read):
    secret = r"\documentclass{book}\def\n{4711}\input{root/a}"
    text = "% !TEX root = ../main.tex\n\\usepackage{../own}$\\n$"
    source, unread = read({"a.tex": text, "../main.tex": secret, "../own.sty": secret})
    assert "4711" not in source.text
    assert ["outside the root" in entry.reason for entry in unread] == [True]


DOUBLING = "".join(rf"\def\{name}{{\{name}x\{name}x}}" for name in ("a" + "x" * count for count in range(40)))


@pytest.mark.parametrize(
    "definition", [r"\def\a{x\a}", r"\newcommand\a[1][]{\a}", r"\def\a{\b x}\def\b#1{\b{#1#1}}", DOUBLING]
)
def test_an_endless_macro_costs_only_its_use(definition, read):
    source, unread = read({"a.tex": definition + "\\def\\w#1{#1}\n\\w{$1$\n$2\\a$ $3$} $4$"})
    assert bare(source.text) == r"$1$$2\notexpanded$$3$$4$"
    assert [(entry.origin.line, "past the limit" in entry.reason) for entry in unread] == [(3, True)]


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.qmd", "{{< include _b.qmd >}}\n\n$\\n$"), ("a.rst", ".. include:: b.txt\n\n:math:`\\n`")],
)
def test_includes_give_their_macros(name, text, read):
    source, _ = read({name: text, "_b.qmd": r"$\def\n{2}$", "b.txt": r".. math:: \def\n{2}"})
    assert bare(source.text).endswith("$2$")


def test_a_notebook(read):
    cells = [
        {"cell_type": "code", "source": ["$code$"], "outputs": [{"text": ["$output$"]}]},
        {"source": ["<!-- bellcli: skip -->\n", "$$\n", "one", "$$"], "cell_type": "markdown"},
        {"cell_type": "markdown", "source": "a\n$two$"},
    ]
    text = json.dumps({"cells": cells}, indent=1)
    source, _ = read({"a.ipynb": text})
    one, two, skip = (text[: text.index(word)].count("\n") + 1 for word in ("one", "two", "skip"))
    assert (line_of(source, "one")[1], line_of(source, "two")[1]) == (one, two)
    assert (bare(source.text), [origin.line for origin in source.directives]) == ("$$one$$a$two$", [skip])
    with pytest.raises(ReadError, match="line 2, column 3"):
        read({"a.ipynb": '{"cells": [\n{}{}]}'})
    with pytest.raises(ReadError, match="no notebook"):
        read({"a.ipynb": "[1]"})


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(encoding, read):
    source, _ = read({"a.tex": r"\usepackage{b}\n", "b.sty": "%\r\n\\def\\n{é}".encode(encoding)})
    assert source.text.endswith("é")


@pytest.mark.parametrize(
    "text",
    ["$x$ % $y$", "# A\n5% $x$", ":math:`x`", '{"cells": [{"cell_type": "markdown", "source": "$x$"}]}'],
)
def test_standard_input(text, monkeypatch, tmp_path):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    source, _ = read_source("-", given_root(str(tmp_path)))
    assert (re.findall(r"\$.*?\$", source.text), source.origins[0]) == (["$x$"], ("-", 1))


PIECES = (
    r"""
    { } [ ] $ $$ \[ \] \( % & # #1 \ \\ | ` ``` <!-- --> > * - = === --- +-+ :: .. :math:` math:: list-table:: csv-table::
    \def\a \def\b#1#2{#2#1} \a \b \let \newcommand \newenvironment{e} \begin{e} \end{e} \NewDocumentCommand\a{sm} \edef\a
    \iffalse \ifx \ifnum \else \fi \csname \endcsname \expandafter \iftoggle \input \frac \boxed{ \color{red} \mbox{
    \only<1>{ \alt<2> \underbrace{ _ ^ \begin{align} \end{align} \verb <table> <td> </tr> &#10; [a](b) \@ifstar {#eq-a}
""".split()
    + [" ", "    ", "\n", "\n", "\n\n", "\x01", "\x02", "\v", "\f"]
)
WORD = "\N{GREEK CAPITAL LETTER OMEGA}"


@settings(max_examples=max(settings().max_examples, 150))
@given(st.lists(st.sampled_from([*PIECES, *[WORD] * 12]), max_size=50))
def test_no_text_breaks_a_reader_or_its_line_numbers(tmp_path_factory, pieces):
    """Each word is a letter that tells its line. Only a definition or a row of a table may carry it to another."""
    lines = "".join(pieces).split("\n")
    text = "\n".join(line.replace(WORD, chr(0x4E00 + number)) for number, line in enumerate(lines, 1))
    may_move = re.search(r"def|\\let|\\new|\\New|table::|\+-\+|= +=|\\input|\\csname", text)
    folder = tmp_path_factory.getbasetemp()
    for suffix in (".tex", ".md", ".rst"):
        (folder / f"any{suffix}").write_text(text, encoding="utf-8")
        source, _ = read_source(str(folder / f"any{suffix}"), given_root(str(folder)))
        assert not re.search("[\x00-\x03]", source.text)
        for origin, line in zip(source.origins, source.text.split("\n"), strict=True):
            assert may_move or {ord(word) - 0x4E00 for word in re.findall("[\u4e00-\u4eff]", line)} <= {
                origin.line
            }


@pytest.mark.parametrize("suffix", [".tex", ".md", ".rst"])
def test_what_is_never_closed_takes_no_long_time(suffix, read):
    assert suffix in MANUSCRIPT_SUFFIXES
    start = time.process_time()
    for piece in (r"\boxed{", r"\[ ", r"\iffalse ", r"\def\a#1;{}\a ", "<!-- [", r"\begin{align}"):
        try:
            read({f"a{suffix}": piece * 3000})
        except BellError as error:
            assert "limit" in error.message
    assert time.process_time() - start < 10
