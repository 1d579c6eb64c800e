"""Random inputs for each of our readers: well-formed ones, damaged ones, and plain noise."""

import re

from support import ROOT

ATOMS = "t t t t t 0 1 1 2 3 -1 1/2 0.25 1e-3 a nu pi I e".split()
FUNCTIONS = """exp log sin cos tan cot sec sinh cosh tanh coth asin acos atan acot asec asinh acosh atanh sqrt abs J0 J1 I0
Y0 K1 E K erf erfc erfi gamma W Ai Bi Si Ci Ei Shi sinc fresnels Li2 H O psi zeta factorial""".split()
FRAGMENTS = [
    *"()[]{}|+-*/^_,;.!'=&$%#\\\"<>~ \n\t\r\0", *ATOMS, *FUNCTIONS,
    *"−·×π²′√∞½ν₁…\u202e\ufeff\u00a0٣", "**", "...", "..", "!!", "s", "x", "y", "y'", "j", "dy/dx", "y_2", "2F1", "hyper", "CRootOf",
    *r"""\frac \sqrt \left \right \\ \, \quad \cdot \cdots \int_0^\infty e^{-st} dt \mathcal{L} ^{-1} \{ \} \[ \] $$ \over \binom
    \operatorname \begin{align} \end{align} \input{a} \newcommand \def #1 B_{4,2} Y_2^{[2]} \hat \sim \tag{1} \text{ <!-- --> ```""".split(),
    "Sum_{k>=1}", "Product_{k=1..3}", "Sum_{d|6}", "sum(k=0,", "Integral", "dx", "d/dt", "diff(", "Series_Reversion", "where", "A(t)", "k", " mod ",
    "% bellcli: set a=", "% bellcli: skip\n", "[[bell]]\n", "[[laplace]]\n", "n = ", "true", "nan", "inf", "[]", "{}", '"""', "99999999999",
]  # fmt: skip


def formula(random, atoms=ATOMS, depth=3):
    choice = random.random()
    if depth == 0 or choice < 0.2:
        return random.choice(atoms)
    first, second = formula(random, atoms, depth - 1), formula(random, atoms, depth - 1)
    if choice < 0.5:
        return f"{random.choice(FUNCTIONS)}({first})"
    shapes = [
        "{} + {}",
        "{} - {}",
        "({})*({})",
        "({})/({})",
        "({})^({})",
        r"\frac{{{}}}{{{}}}",
        "J({}, {})",
        "polylog({}, {})",
        "Sum_{{k>=1}} t^k*({})^k*({})",
        "(Product_{{k=1..2}} (k + {}))*diff({}, t)",
    ]
    return random.choice(shapes).format(first, second)


def polynomial(random, atoms):
    terms = [
        "*".join(
            f"{random.choice(atoms)}^{random.choice([1, 1, 1, 2, 3, -1])}"
            for _ in range(random.randint(1, 3))
        )
        for _ in range(random.randint(1, 4))
    ]
    return " - ".join(terms)


def damage(random, text):
    words = re.findall(r"\\?\w+|.", text, re.DOTALL)
    for _ in range(random.choice([0, 1, 1, 2, 5])):
        place = random.randint(0, len(words))
        words[place : place + random.choice([0, 1, 1, 3])] = random.choices(
            FRAGMENTS, k=random.choice([0, 1, 1, 2])
        )
    return "".join(words)


def noisy(random, text):
    return (
        "".join(random.choices(FRAGMENTS, k=random.randint(0, 12)))
        if random.random() < 0.15
        else damage(random, text)
    )


def saved(random, text, path):
    encoding = random.choice(["utf-8"] * 8 + ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
    content = text.encode(encoding, errors="replace")
    path.write_bytes(
        random.randbytes(40) if random.random() < 0.02 else content[: -1 if random.random() < 0.05 else None]
    )
    return str(path)


def formats(random):
    return ["-f", random.choice(["text", "latex", "json", "csv", "table"])]


def expression(random, folder):
    command = random.choice(["laplace", "invert"])
    atoms = (
        [atom.replace("t", "1/s") for atom in ATOMS]
        if command == "invert" and random.random() < 0.6
        else ATOMS
    )
    extra = ["--expect", noisy(random, "1/s + 0.5/s^2 + O(1/s^3)")] if random.random() < 0.1 else []
    return [command, "-n", "2", *formats(random), *extra, "--", noisy(random, formula(random, atoms))]


def equation(random, folder):
    text = polynomial(random, ["y", "y", "y'", "y'", "y'", "x", "y''", "2", "a", "sqrt(2)"])
    return [
        "odesolve",
        *formats(random),
        *["--rational"] * random.randint(0, 1),
        "--max-degree",
        "4",
        "--",
        noisy(random, text),
    ]


def values(random, folder):
    separator = random.choice(["\n", "\r\n", ",", ";", "\t", " ", ",\n"])
    cells = [
        random.choice(["", f"{k} ", f"{k},"][: 1 + 2 * ("\n" in separator)]) + random.choice(ATOMS)
        for k in range(6)
    ]
    path = saved(
        random,
        noisy(random, random.choice(["", "x\n", "n,value\n"]) + separator.join(cells)),
        folder / "values.csv",
    )
    command = random.choice(
        [["bell", "4"], ["recover", "2"], ["convolve", "--power", "-1/2", "--terms", "3"]]
    )
    return [*command, *formats(random), "--values-file", path]


def checked(random, text, path):
    form = random.choice(["text", "latex", "json", "github", "junit", "table"])
    return ["check", "-j", "1", "-f", form, saved(random, damage(random, text), path)]


def claims(random, folder):
    entries = (ROOT / "examples" / "papers.toml").read_text().split("\n\n")
    return checked(random, "\n".join(random.sample(entries, 2)), folder / "claims.toml")


def manuscript(random, folder):
    texts = [
        (ROOT / "examples" / "manuscript.tex").read_text(),
        (ROOT / "examples" / "transform.tex").read_text(),
        r"\[ \mathcal{L}^{-1}\{" + formula(random, ["s", "1/s", "1", "a"]) + r"\} = 1 - t^2 + \cdots \]",
        r"$$\int_0^\infty " + formula(random) + r" e^{-st} dt \sim \frac{1}{s} + \frac{2}{s^2}$$",
        r"Bell: $Y_2^{[2]} = f_1 g_1 h_2 + f_1 g_2 h_1^2 + f_2 g_1^2 h_1^2$, $\hat B_{3,2}(1, 2) = 4$, $B_2(x_1, x_2) = x_1^2 + x_2$",
    ]
    return checked(random, random.choice(texts), folder / random.choice(["paper.tex", "paper.md"]))


GENERATORS = [expression, equation, values, claims, manuscript]
