"""What the words round a formula say about it. They are matched in the main European languages."""

from __future__ import annotations

import enum
import re
from bisect import bisect_right

_LOOKED_AT = 400  # characters at either end of a stretch of prose
_SAME_SENTENCE = 60
_NEAR, _FAR = 1500, 12_000  # characters from the name of a transform, for a formula to be about it

_LAPLACE = re.compile(
    r"[Ll]aplace(?![-'’s\s]*(?:eq|op|distr|appr|expan|method|prior|smooth|Beltrami|Carson|Runge|Gleich))"
    r"|Лаплас|[Оо]перационн|[Ии]зображени[ея](?=.{0,40}(?:оригинал|функци|:|\$))|ラプラス|拉普拉斯|라플라스"
    r"|(?:cal|scr)\s*\{?L\}?\s*\}?\s*(?:\^\{-1\}\s*)?(?:\\[a-zB]+\s*)?\\\{"
)
_NOT_A_TRANSFORM = re.compile(r"(?i)(?:quation|cuaci[oó]n|equa[cç][aã]o|rateur|rador|loi|regla|teorema) de $")
_RIVAL = re.compile(
    r"Fourier|Фурье|Mellin|Carson|\b[Zz]\$?[- ]?[Tt]ransform"
    r"|[Tt]ransform\w* (?:en )?\$?[Zz]\b|[Gg]enerating function"
)
_TWO_SIDED = re.compile(
    r"[Tt]wo[- ]sided|[Bb]ilat[eé]ral|[Zz]weiseitig|ROC\b|\\int_\{-\s*\\infty\}[^$=]{0,80}-\s*s\s*t"
)
_ONE_SIDED = re.compile(r"[Oo]ne[- ]sided|[Uu]nilat[eé]ral|[Ee]inseitig|\\int_\{?0[^$=]{0,80}-\s*s\s*t")
# Under such a convention, a formula nearby may be right though it fails for us.
_CONVENTIONS = {
    "the text speaks of the Laplace-Carson transform": re.compile("Carson|Карсон"),
    "the text speaks of the Laplace-Stieltjes transform": re.compile("Stieltjes"),
    "the text speaks of a finite field": re.compile(
        r"\\mathbb\s*\{?F\}?_|finite field|characteristic \$?[2p]\b"
    ),
}
_DIFFERENTIAL_OPERATOR = re.compile(
    r"L\}?\s*(?:[\[(]\w[\])]|[uy])?\s*:?=[^$=s]{0,30}(?:\w''|frac\{d\^|D\^)[^$=s]{0,12}[-+$]"
)

_SOLVING = (
    r"(?i:solu[ctç]|answer|l[öo]e?sung|respuesta|resposta|r[ée]ponse|corrig|soln?\b|exsol|решени|ответ|解|答)"
)
_STEP = r"(?i:step|paso|passo|schritt|[ée]tape)"
_NEW_PASSAGE = re.compile(
    rf"\\(?:part|chapter|(?:sub)*section|paragraph)\*?\s*(?:\[[^]]*\])?\{{(?![^}}]{{0,20}}(?:{_SOLVING}|{_STEP}))"
    r"|\\begin\{(?i:ex[ao]?|e[gj]|bsp|\w*(?:ex[ae]m|exer|ejem|ejer|esem|prob|question|beisp|aufg|theo|teor|thm|lemm|prop"
    r"|defi|satz)\w*)\*?\}|\\question\b"
    r"|(?:\*\*|\\textbf\{)\s*(?i:ex[ae]mpl|exerc|ejemplo|ejercicio|problem|beispiel|aufgabe)"
)
_LABEL = r"\\item\b|\\task\b|\\part\b|(?:^|\s)\(?(?:[a-h]|[ivx]{1,4}|[0-9]{1,2})\)"
_ITEM = re.compile(
    r"\\(?:item|task|part)\b(?:\s*\[(?P<given>[^]]*)\])?|(?:^|[\s*])\(?(?P<typed>[a-h]|[ivx]{1,4}|[0-9]{1,2})\)"
)
_SOLUTION = re.compile(rf"(?:\\begin\{{\w*?|\\\w*?|[{{*>]\s*|^\s*)(?:{_SOLVING}|resp\b)", re.MULTILINE)
_BREAK = re.compile(rf"\\begin\{{frame\}}|\\(?:sub)*section|\\paragraph|\\hrule|\\newpage|{_LABEL}")
_ENDS_IN_LABEL = re.compile(rf"(?:{_LABEL})(?:\[[^]]*\])?[\W_]*$")
_OPTION = re.compile(r"(?:(?<![\w$])\(?[A-E][:.)]\]?|\\choice|\[[ x]\])[\s&$*]*(?:\\[(\[])?\s*$")

_MARKUP = re.compile(
    r"\[[-0-9.]+[a-z]{2}\]|\]\([^()\s]*\)|\\(?:begin|end|label|\w*ref|cite|index)\s*\{[^{}]*\}"
    r"|\\[A-Za-z]+\*?|\\.|[${}\[\]*_&~>\v]"
)
_SENTENCE_END = re.compile(r"[.!?。](?:\s|$)|\n[ \t]*\n(?=\s*\w)")
_INTRODUCES = re.compile(
    r"(?i)\b(?:if|let|suppos\w*|assum\w*|given|consider\w*|take|try|guess|find|comput\w*|calcul\w*|determin\w*|solve|defin\w*"
    r"|where|with|for|another|other|whereas|while|invert|put|set|posons|d[eé]fini\w*"
    r"|si|sean?|dad[ao]s?|hall\w+|encontr\w+|resolv\w+|donde|con"
    r"|soit|soient|trouve[rz]|détermine[rz]|où|avec|seien|sei|gegeben|bestimm\w+|berechn\w+|wenn|mit|sejam?|onde|com|sia"
    r"|пусть|найти|если|где)\b"
)
_CONCLUDES = re.compile(
    r"(?i)(?:\b(?:(?:we|to) (?:\w+ )?(?:find|have|write|see|compute)|obtain\w*|gets?|gives?|yields?|is|becomes|then|thus"
    r"|hence|therefore|so|es|entonces|luego|obt[ei]\w+|tenemos|temos|logo|então|est|alors|donc|ist"
    r"|dann|folgt|ergibt|также|то)\b"
    r"(?:\s+\w+){0,2}|\b(?:show|prove|verify|check) that)\W*$"
)
_CONTINUES = re.compile(r"(?i)[\s,;]*(?:and|y|e|et|und|и)?[\s,;]*")
_TRANSFORM = re.compile(r"(?i)transform|laplace|inver[st]|\bI?LT\b|изображени|оригинал|変換|变换")
_TRANSFORM_OF = re.compile(
    r"(?i)(?P<inverse>invers\w+\W+(?:\w+\W+){0,3}?|anti-?|rück)?(?:laplace\W*(?P<after>inverse\W+)?transform\w*"
    r"|(?P<plain>transform\w+)\W+(?P<late>invers\w+\W+)?(?:d[ei] laplace\W+(?P<last>invers\w+)?)?)\W*(?:of|de|di|von|da)"
    r"(?:\W+(?:the|la|der|a))?(?:\W+(?:fun[ck]\w+|fonction|signal|señal))?\W*$"
)
_COPULA = re.compile(
    r"(?i)\W*(?:is|es|est|ist|é|è|equals|vaut|lautet|el resultado es|the result is)(?:\s+(?:given by|equal to"
    r"|simply|just|dada por))?\W*"
)
_ANSWERS = re.compile(rf"{_SOLVING}|\{{resp\}}|\bAns\b|\bR[.:]")
_DENIES = re.compile(
    r"(?i)\b(?:wrong\w*|incorrect\w*|false\w*|mistake\w*|erroneous\w*|not (?:true|correct|the case|write|conclude)"
    r"|tempt\w+|na[iï]ve\w*"
    r"|claims?|fals[oa]s?|errad[oa]|fau(?:x|sse)|falsch\w*|неверн\w+)\b|[✗✘❌]"
)
_QUIZ = re.compile(
    r"(?i)true\W+(?:or\W+)?false|verdadero o falso|vrai ou faux|(?:richtig|wahr) oder falsch"
    r"|verdadeir\w+ ou fals|найд\w+ ошибк"
    r"|match (?:each|the)|(?:find|spot) the (?:error|mistake)"
    r"|which of|common (?:mistake|error)|errores comunes"
)
_PREPOSITION = re.compile(r"(?i)\s*(?:on|in|en|sur|auf|em|на)(?: (?:the|el|l'|dem) ?[Ii]nterval\w*)?\s*")
_ZERO_ELSEWHERE = re.compile(
    r"(?i)\b(?:zero|0|null\w*|cero|nul[ao]?)\s+(?:otherwise|elsewhere|before|after\w*|outside|sonst|ailleurs|sinon|en otro)"
)
_PERIOD = re.compile(
    r"(?i)(?:p[eé]r[ií]od[eo]?|период\w*)\s*(?:of|de)?\s*(?:\$?\s*T\s*=\s*|\$\s*)?(?P<period>[0-9.]*[0-9]|$)"
)
_SERIES_OF = re.compile(
    r"(?i)(?:s[eé]ries?|expansion|d[eé]veloppement(?: limité)?|reihe|entwicklung|desarrollo)(?: de \w+)? (?:of"
    r"|for|de|von)\W*$"
)
_SOLVES = re.compile(
    r"(?i)\W*(?:solves|satisfies|löst|resuelve|satisface|(?:is|es|est|ist|é) \w+ (?:unique )?(?:solu[ctç]|lösung))"
)
_AT_REST = re.compile(
    r"(?i)zero initial|initial\w* (?:conditions|values) (?:are )?zero|condi\w+ ini\w+ nul|verschwindende\w* Anfang"
)
_NO_SOLUTION = re.compile(
    r"(?i)tangen|appro?x|aprox|näherung|steady|station[aä]|transi[et]|particul|partikul|homog|complement|independ|iterat|euler"
    r"|lineari[sz]|small|guess|equilibri|asympt|envelope|amplitude|instead|changing|replac|but not|does not|neither"
)
_PERIODIC = re.compile(r"(?i)p[eé]r[ií][oó]d|sawtooth|dent de scie|square wave|период")


def names_other_solution(sentence: str) -> bool:
    """Whether it calls a formula a part of the solution, or an approximation."""
    return bool(_NO_SOLUTION.search(sentence))


def names_derived_signal(text: str) -> bool:
    """Such as "its integral". Some books also write h(t) for the step response, and H(s) for that to an impulse."""
    return bool(re.search(r"(?i)of its |step response|sprungantwort|indiciel|al escal[oó]n|переходн", text))


def says_zero_elsewhere(text: str) -> bool:
    return bool(_ZERO_ELSEWHERE.search(_words(text)))


class Topic(enum.Enum):
    LAPLACE = enum.auto()
    RIVAL = enum.auto()  # another transform, which may well be written in s too
    NONE = enum.auto()


class Topics:
    """Tells which transform a text is about at each place, by the last one that it has named."""

    def __init__(self, text: str) -> None:
        self.laplace = [
            match.start()
            for match in _LAPLACE.finditer(text)
            if not _NOT_A_TRANSFORM.search(text[max(match.start() - 20, 0) : match.start()])
        ]
        self.rivals = _places(_RIVAL, text)
        self.conventions = {reason: _places(pattern, text) for reason, pattern in _CONVENTIONS.items()}
        self.operators = _places(_DIFFERENTIAL_OPERATOR, text)
        self.two_sided = True if _TWO_SIDED.search(text) else False if _ONE_SIDED.search(text) else None

    def at(self, position: int) -> Topic:
        laplace, rival = (_last(places, position) for places in (self.laplace, self.rivals))
        if position - laplace < (_FAR if laplace > rival else _NEAR):
            return Topic.LAPLACE
        if _last(self.laplace, position + _NEAR) > position and position - rival > _NEAR:  # as in a caption
            return Topic.LAPLACE
        return Topic.RIVAL if position - rival < _FAR else Topic.NONE

    def is_mixed(self, position: int) -> bool:
        """Whether another transform was named more lately than ours."""
        return _last(self.rivals, position) > _last(self.laplace, position) - _SAME_SENTENCE

    def convention(self, position: int, has_s: bool = True) -> str | None:
        """A reason to doubt a failure here."""
        if not has_s and position - _last(self.operators, position) < _FAR:
            return "L may be the differential operator that the text defines"
        near = (
            reason
            for reason, places in self.conventions.items()
            if position - _last(places, position) < _NEAR
        )
        return next(near, None)


def _places(pattern: re.Pattern[str], text: str) -> list[int]:
    return [match.start() for match in pattern.finditer(text)]


def _last(places: list[int], position: int) -> float:
    index = bisect_right(places, position)
    return places[index - 1] if index else float("-inf")


def _words(text: str) -> str:
    return _MARKUP.sub(" ", text)


class Prose:
    r"""All that stands between two formulas. Its last sentence leads to the second.

    >>> [Prose(text).introduces for text in ("$. Let $", "$. Let us add them to get \\[")]
    [True, False]
    """

    def __init__(self, text: str) -> None:
        self.text = text
        self.tail = text[-_LOOKED_AT:]

    @property
    def last_sentence(self) -> str:
        return _SENTENCE_END.split(_words(self.tail).rstrip())[-1]

    @property
    def first_sentence(self) -> str:
        return _SENTENCE_END.split(_words(self.text[:_LOOKED_AT]))[0]

    @property
    def begins_passage(self) -> bool:
        """Whether a section, an example or an exercise begins, so that names lose their meaning."""
        return bool(_NEW_PASSAGE.search(self.text))

    @property
    def has_break(self) -> bool:
        """Whether a slide, an item or the like begins, so that names may have lost their meaning."""
        return bool(_BREAK.search(self.text))

    def labels(self, start: int = 0) -> list[str]:
        """Those of the items that begin here. One that LaTeX numbers by itself is empty."""
        return [
            (match["given"] or match["typed"] or "").strip("().: ")
            for match in _ITEM.finditer(self.text, start)
        ]

    @property
    def start_of_answers(self) -> int | None:
        """Where a heading or an environment announces a solution."""
        match = _SOLUTION.search(self.text)
        return match.end() if match else None

    @property
    def is_labelled(self) -> bool:
        return bool(_ENDS_IN_LABEL.search(self.tail[-40:]))

    @property
    def offers_option(self) -> bool:
        return bool(_OPTION.search(self.tail[-40:]))

    @property
    def introduces(self) -> bool:
        """Whether what follows is given, and not derived."""
        sentence = self.last_sentence
        return bool(_INTRODUCES.search(sentence)) and not _CONCLUDES.search(sentence[-60:])

    @property
    def continues(self) -> bool:
        """Whether it is at most a comma or an "and"."""
        return len(self.text) < _LOOKED_AT and bool(_CONTINUES.fullmatch(_words(self.text)))

    @property
    def is_empty(self) -> bool:
        return len(self.text) < _LOOKED_AT and not _words(self.text).strip(" \n\t,.=")

    @property
    def is_within_sentence(self) -> bool:
        return len(self.text) < 80 and not _SENTENCE_END.search(_words(self.text)) and "\\\\" not in self.text

    @property
    def speaks_of_transform(self) -> bool:
        return bool(_TRANSFORM.search(_words(self.tail)))

    @property
    def speaks_of_period(self) -> bool:
        return bool(_PERIODIC.search(self.tail) or _PERIODIC.search(self.text[:_LOOKED_AT]))

    def period(self, formula: str) -> str | None:
        """The one that it states. It may be the formula that follows."""
        match = _PERIOD.search(self.tail)
        return match and (match["period"] or formula).replace(" ", "")

    @property
    def is_conclusion(self) -> bool:
        """Whether it is little more than "then"."""
        return len(self.text) < _SAME_SENTENCE and bool(_CONCLUDES.search(_words(self.text)))

    @property
    def limit(self) -> str | None:
        """Where the letter after "for small" or "for large" tends to."""
        match = re.search(
            r"(?i)(?:(small|petits?|kleine)|large|grands?|große)\W*$", self.tail[-_SAME_SENTENCE:]
        )
        return match and ("0" if match[1] else r"\infty")

    @property
    def speaks_of_long_times(self) -> bool:
        return bool(re.search(r"(?:long|late|large) times?\W*$", self.tail[-_SAME_SENTENCE:]))

    @property
    def goes_on_with_formula(self) -> bool:
        return bool(re.match(r"\W*(?:times|plus|minus|multiplied|divided)\b", self.text))

    @property
    def is_preposition(self) -> bool:
        return len(self.text) < _SAME_SENTENCE and bool(_PREPOSITION.fullmatch(_words(self.text)))

    @property
    def names_series(self) -> bool:
        """Whether it ends in "the series of"."""
        return bool(_SERIES_OF.search(_words(self.tail)[-_SAME_SENTENCE:]))

    @property
    def says_it_solves(self) -> bool:
        """Whether the formula before it solves the problem after it."""
        return len(self.text) < _LOOKED_AT and bool(_SOLVES.match(_words(self.text)))

    @property
    def says_at_rest(self) -> bool:
        return bool(_AT_REST.search(self.text[:_LOOKED_AT]))

    @property
    def is_copula(self) -> bool:
        return len(self.text) < _LOOKED_AT and bool(_COPULA.fullmatch(_words(self.text)))

    @property
    def announces_answer(self) -> bool:
        return bool(_ANSWERS.search(self.tail[-120:]))

    @property
    def begins_quiz(self) -> bool:
        return bool(_QUIZ.search(self.text))

    def names_transform(self, topic: Topic) -> bool | None:
        """After "the transform of" False, after "the inverse transform of" True, and else None."""
        if "ransform" not in self.tail[-200:] or not (
            match := _TRANSFORM_OF.search(_words(self.tail)[-120:])
        ):
            return None
        if re.search(
            r"(?i)\b(?:of the|de la|der)\s*$", match.string[: match.start()]
        ):  # a part of the transform
            return None
        if _RIVAL.search(self.tail[-80:]) or (topic is not Topic.LAPLACE and "aplace" not in match[0]):
            return None
        return any(match[group] for group in ("inverse", "after", "late", "last"))

    def denies(self, following: Prose) -> bool:
        """Whether the sentence that holds the formula between the two calls it wrong, or asks."""
        words = _words(following.text[:_LOOKED_AT])
        rest = following.first_sentence
        asks = words[len(rest) :].startswith("?") and len(rest) < 20
        calls_it_wrong = re.match(r"(?i)\W*(?:this|that|but this|which) is", words) and _DENIES.search(
            words[:60]
        )
        is_struck_out = self.tail.rstrip("$ ").endswith(("~~", r"\sout{", r"\st{"))
        return bool(
            asks or is_struck_out or calls_it_wrong or _DENIES.search(f"{self.last_sentence} {rest[:80]}")
        )
