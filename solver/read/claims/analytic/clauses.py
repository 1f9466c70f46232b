"""A statement, parted from what follows it: explanations of names, remarks, and words that are not understood."""

from __future__ import annotations

import re
from dataclasses import field
from itertools import pairwise

from solver.formulas.vocabulary import is_word
from solver.read.claims.passages import unbracketed
from solver.records import record

NAME = r"[A-Za-z][A-Za-z0-9]*(?:_\d+)?"
APPLIED = rf"(?P<name>{NAME})(?: ?\((?P<arguments>[a-zA-Z](?:, ?[a-z])*)\))?"
_RESPELLED = (
    (r"(?i)\b(?:(?:dirichlet (?:g\. ?f|generating function|series)|d\.g\.f)\b\.?)", "dgf"),
    (r"(?i)\b(?:(?:e[.,] ?g\. ?f|egf|exponential (?:g\.f|generating function))\b\.?)", "egf"),
    (r"(?i)\b(?:(?:l\.g\.f|logarithmic (?:g\.f|generating function))\b\.?)", "lgf"),
    (r"(?i)\b(?:(?:o\. ?|ordinary )?(?:g\. ?f|o?gf|generating function)\b\.?)", "gf"),
    (r"(?i)\b(?:series[_ ]?reversion|serreverse|revert)\b", "Reversion"),
    (r"\bBessel_([IJ])\b", r"Bessel\1"),
    (r"\b([IJ])_(\d)\(", r"Bessel\1(\2, "),
    (r"\b(\d)F(\d) ?\(", r"Hypergeometric\1F\2("),
    (r"\b(?:infinity|Infinity|inf|infty)\b", "oo"),
    (r"\b[Pp]rod(?=_)", "Product"),
    (r"(?<=[-+*/(]) ?\.\.\.+(?! ?\w)", " dots "),
    (r"(\d\.\d+) ?\.\.\.*", r"\1 "),
    (r":=", "="),
    (r"(?<=a\(n\) )is asymptotic(?:ally equal)? to", "~"),
    (r"Sum_\{(\w) in Z\}", r"Sum_{\1=-oo..oo}"),
    (r"(?<=[A-Za-z]\(x\)) is the (?:series )?(?:reversion|compositional inverse) of ([^,;.]+)", r" = Reversion(\1)"),
    (r"^(Equals Sum) (?=1/\(?([kn])\b[^,;_]*$)", r"\1_{\2>=1} "),
    (r"_\{(?:p(?: is|:|,)? primes?|primes? p|p ?= ?primes?)\}", "_{p>=2, p prime}"),
    (r"\b(theta_\d)\(0, ?", r"\1("),
    (r", ?(t ?= ?x\^\(?\d\^k\)?)\)", r"), where \1"),
    (r"^Sum_\{([kn]) ?(?:>= ?1|> ?0)\} ?a\(\1\)/\1\^s ?=", "dgf:"),
    (r"(Hypergeometric\dF\d)\( ?\(([^;]*)\); ?\(([^;()]*)\) ?\) ?\(", r"\1(\2; \3; "),
    (r"\bexp\^", "e^"),
    (r"[’′]", "'"),
    (r"(?<=[a-z]{3} )\((A\d{6})\)", r"\1"),
    (r"(?<=[\w)!.]) +\((A\d{6}|\d\d?)\)(?=[,.]|$| where| and)", r"; \1"),
)
_ASIDE = re.compile(
    r"[(\[] ?([A-Za-z]{3,}|[Cc]f|[bi]y|in|if|an?(?= [a-z]{3}))(?:[ .,:'-](?:[^][()]|\([^()]*\))*)?[)\]]"
)
_CLAUSE = r"[,;]|\.(?!\d)|\b(?:where|with|and|here)\b"
_WORDS = (
    rf"{_CLAUSE}|\b(?:for|if|in|is|are|as|at|by|or|of|to|the|gf|egf|when|which|then|see|from|denotes|being|forms)\b"
)
_IDLE = re.compile(
    r"(?i)(?:(?:an? |as a )?(?:\w+ )?continued fraction.*|\d-step|(?:\w+\W+){0,3}kind|cf"
    r"|(?:see|cf\W|related to|from|due to|in his) .*"
    r"|(?:conjectur|empirical|prove[dn]|correct|simplified|checked|verified)[^=]*|A\d{6}"
    r"|(?![a-z] )[\w -]+ (?:numbers|formula)"
    r"|in powers of [a-z]|as [a-z] ?-+> ?\+?oo|for large n|[a-z]'*\(0\) ?= ?-?\d+|(?:for )?(?:\|.\||abs\(.\)) ?<.*"
    r"|\w+ ?\(\)|(?:\w* ?(?:\([a-z,; ]*\)\w*)? (?:is|are|denotes|=) )[a-z' -]*"
    r"(?:function|constant|ratio|mean|series|number|integral|symbol)s?\b[^=]*"
    r"|(?:\w+ )?signs? corrected.*|)"
)
_CITED = re.compile(r"(?:(?:is|=|being|denotes) ?)?(?:the )?(e?)gf (?:of|for) (?:the )?(?:[A-Za-z]+,? ){0,3}(A\d{6})")


@record
class Explained:
    """``names`` has the arguments and the equal formulas of each name, and ``cited`` those of other entries' series."""

    statement: str
    names: dict[str, tuple[list[str], list[str]]] = field(default_factory=dict)
    cited: dict[str, tuple[str, str]] = field(default_factory=dict)
    unread: list[str] = field(default_factory=list)

    @property
    def doubt(self) -> str | None:
        return f"the words {self.unread[0][:40]!r} may change its meaning" if self.unread else None

    def define(self, clause: str) -> bool:
        clause = re.sub(rf"^({NAME})(?: ?= ?\1)?(?:\(\w\))? (?:satisfies|is defined by):? (?=\1\b)", "", clause)
        clause = re.sub(rf"^({NAME}) ?= ?\1\([a-z]\)", r"\1", clause)
        if not (found := re.match(rf"{APPLIED} ?", clause)):
            return False
        rest, name = clause[found.end() :], found["name"]
        formula, *words = parted(rest, _WORDS)
        if sides := [side for side in parted(formula, "=")[1:] if side and rest[0] == "="]:
            self.names[name] = re.findall(r"\w", found["arguments"] or ""), sides
            said = rest[len(formula) :].strip()
            self.unread += (
                [said] if words and not re.match(r"is|are|the|e?gf|being|forms|gives|for (?:all )?\w ?>", said) else []
            )
        elif cited := _CITED.fullmatch(rest):
            self.cited[name] = cited[2], "exponential" if cited[1] else "ordinary"
        return bool(sides) or name in self.cited


def respelled(text: str) -> str:
    """With one spelling for each heading and function, and closed brackets after the dots of a continued fraction."""
    for pattern, spelling in _RESPELLED:
        text = re.sub(pattern, spelling, text)
    if (excess := text.count("(") - text.count(")")) and (dots := [*re.finditer(r" dots [ )]*", text)]):
        closers = ")" * (dots[-1][0].count(")") + excess)
        text = f"{text[: dots[-1].start()]} dots {closers} {text[dots[-1].end() :]}"
    return " ".join(text.split())


def parted(text: str, pattern: str) -> list[str]:
    """The parts between the matches that stand in no bracket."""
    cuts = [found.span() for found in unbracketed(pattern, text)]
    return [text[a[1] : b[0]].strip() for a, b in pairwise([(0, 0), *cuts, (len(text), 0)])]


def explained(text: str) -> Explained:
    """The text is `respelled`."""
    remarks = []

    def removed(found: re.Match[str]) -> str:
        if not is_word(found[1]) or found[1] in ("dots", "Integral", "Reversion") or "x" in found[1][:1]:
            return found[0]
        remarks.append(found[0][1:-1].strip())
        return " "

    text = re.sub(r"\b[Cc]f\. ", "see ", _ASIDE.sub(removed, text)).strip()
    result = Explained(parted(text, _WORDS)[0])
    rest = re.sub(r"(?<=[a-z]), (?=A\d{6})", " ", text[len(result.statement) :])
    for clause in parted(rest, _CLAUSE):
        remarks += [] if result.define(clause) else [clause]
    result.unread += [remark for remark in remarks if not _IDLE.fullmatch(remark)]
    return result
