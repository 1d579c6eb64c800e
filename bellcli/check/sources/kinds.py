"""Tells the kinds of manuscript apart, and has each turned into LaTeX."""

from __future__ import annotations

import os
import re
from enum import Enum, auto

from bellcli.check.sources.lines import Page, without_reserved
from bellcli.check.sources.tex import tex_page


class Kind(Enum):
    TEX = auto()
    MARKDOWN = auto()
    RST = auto()
    NOTEBOOK = auto()


KINDS = {
    ".tex": Kind.TEX,
    ".ltx": Kind.TEX,
    ".md": Kind.MARKDOWN,
    ".markdown": Kind.MARKDOWN,
    ".qmd": Kind.MARKDOWN,
    ".rmd": Kind.MARKDOWN,
    ".rst": Kind.RST,
    ".ipynb": Kind.NOTEBOOK,
}
# What gives a kind away, the surest sign first.
_SIGNS = (
    (Kind.NOTEBOOK, r'\A\s*\{\s*"(?:cells|metadata|nbformat\w*|worksheets)"'),
    (Kind.MARKDOWN, r"\A---\n|^```"),
    (Kind.TEX, r"^ *\\(?:documentclass|usepackage|begin\{document\}|chapter|(?:sub)*section)\b"),
    (Kind.RST, r":math:`|^ *\.\. [\w-]+::"),
    (Kind.MARKDOWN, r"^#+ |^> |<!--|<table|\$`|^[ :|-]*(?:- ?\||\| ?:?-)[ :|-]*+$|[0-9]% [a-z]"),
)


def kind_by_suffix(path: str) -> Kind | None:
    return KINDS.get(os.path.splitext(path)[1].lower())


def kind_by_content(text: str) -> Kind:
    r"""
    >>> kind_by_content("# Pairs\n$x$").name, kind_by_content("$x$ % a remark").name
    ('MARKDOWN', 'TEX')
    """
    return next((kind for kind, sign in _SIGNS if re.search(sign, text, re.MULTILINE)), Kind.TEX)


def page_of(text: str, kind: Kind, path: str) -> Page:
    text = without_reserved(text)
    if kind is Kind.MARKDOWN:
        from bellcli.check.sources.markdown import markdown_page

        return markdown_page(text)
    if kind is Kind.RST:
        from bellcli.check.sources.rst import rst_page

        return rst_page(text)
    if kind is Kind.NOTEBOOK:
        from bellcli.check.sources.notebook import notebook_page

        return notebook_page(text, path)
    return tex_page(text)
