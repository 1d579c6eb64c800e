"""The commands of LaTeX and of common packages that are simply macros to us."""

from __future__ import annotations

from bellcli.check.sources.macros import Form, Macro, Meaning, Parameter, as_command_name

_UNDECIDED = r"\ifundecided #2\else #3\fi"
# The count of arguments, and the body.
_MACROS = {
    "xspace": (0, ""),
    "protect": (0, ""),
    "ignorespaces": (0, ""),
    "empty": (0, ""),
    "@empty": (0, ""),
    "AtBeginDocument": (1, "#1"),
    "AtEndOfPackage": (1, "#1"),
    "AtEndOfClass": (1, "#1"),
    "AtEndPreamble": (1, "#1"),
    "@firstoftwo": (2, "#1"),
    "@secondoftwo": (2, "#2"),
    "@gobble": (1, ""),
    "@namedef": (1, r"\expandafter\def\csname #1\endcsname"),
    "@nameuse": (1, r"\csname #1\endcsname"),
    "DeclareOption": (2, r"\ifundecided #2\fi"),
    "@ifundefined": (3, r"\expandafter\ifdefined\csname #1\endcsname #3\else #2\fi"),
    "@ifpackageloaded": (3, _UNDECIDED),
    "@ifclassloaded": (3, _UNDECIDED),
    "ifdef": (3, r"\ifdefined#1#2\else #3\fi"),
    "ifundef": (3, r"\ifdefined#1#3\else #2\fi"),
    "excludecomment": (1, r"\NewEnviron{#1}{}"),
    "order": (1, "O(#1)"),  # of the package physics, as is the next
    "flatfrac": (2, r"\frac{#1}{#2}"),
    "answer": (1, "{#1}"),  # Ximera
    "condition": (1, r"\quad\text{#1}"),  # breqn
    # The toggles and booleans of etoolbox and ifthen are switches.
    "newtoggle": (1, r"\newbool{toggle@#1}"),
    "toggletrue": (1, r"\setbool{toggle@#1}{true}"),
    "togglefalse": (1, r"\setbool{toggle@#1}{false}"),
    "settoggle": (2, r"\setbool{toggle@#1}{#2}"),
    "iftoggle": (1, r"\ifbool{toggle@#1}"),
    "nottoggle": (1, r"\notbool{toggle@#1}"),
    "providetoggle": (1, r"\providebool{toggle@#1}"),
    "newbool": (1, r"\expandafter\newif\csname if#1\endcsname"),
    "providebool": (1, r"\@ifundefined{#1true}{\newbool{#1}}{}"),
    "booltrue": (1, r"\setbool{#1}{true}"),
    "boolfalse": (1, r"\setbool{#1}{false}"),
    "setbool": (2, r"\csname #1#2\endcsname"),
    "ifbool": (3, r"\csname if#1\endcsname\empty #2\else #3\fi"),
    "notbool": (3, r"\ifbool{#1}{#3}{#2}"),
    "newboolean": (1, r"\newbool{#1}"),
    "setboolean": (2, r"\setbool{#1}{#2}"),
}
# These may be opened by their bare names, as \align ... \endalign, in the definition of another environment.
_ENVIRONMENTS = ("equation", "align", "gather", "multline", "eqnarray", "displaymath", "tabular")


def predefined() -> dict[str, Meaning]:
    table: dict[str, Meaning] = {
        name: Macro(body, (Parameter(Form.PLAIN),) * count) for name, (count, body) in _MACROS.items()
    }
    for name in (*_ENVIRONMENTS, *[f"{name}*" for name in _ENVIRONMENTS]):
        table[as_command_name(name)] = Macro(rf"\begin{{{name}}}")
        table[as_command_name(f"end{name}")] = Macro(rf"\end{{{name}}}")
    table["mode"] = Macro("#2", (Parameter(Form.OPTIONAL, "<", ">"), Parameter(Form.OPTIONAL, "{", "}", "")))
    plain = Parameter(Form.PLAIN)
    derivative = Macro(
        r"\frac{d^{#1} #2}{d #3^{#1}}", (Parameter(Form.OPTIONAL, "[", "]", "1"), plain, plain)
    )
    return table | {"dv": derivative, "odv": derivative}
