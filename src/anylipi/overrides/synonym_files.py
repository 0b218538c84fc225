"""Synonyms in Solr's format: `a, b, c` find each other, and in `a, b => c` the first two find c.

`#` starts a comment, and a backslash escapes a comma or an arrow. To Solr, `# never: a, b` is a
comment too; here it is a pair that never matches, so that one file can hold all that is stored.
Likewise `# off: places` turns a built-in table off.
"""

import logging
import re
from collections.abc import Iterable, Iterator, Sequence

from anylipi.errors import InputError
from anylipi.files import Place
from anylipi.search.known_pairs import KnownPairs, Pair, tables_named, words_of
from anylipi.search.synonyms.table import MAX_PHRASES, MAX_RULES, MAX_WORDS, Rule, words_in

_log = logging.getLogger(__name__)

ARROW = "=>"
# Characters of a line in a warning.
_QUOTED = 60
_NEVER, _OFF = (re.compile(rf"#\s*{name}:(.*)", re.IGNORECASE) for name in ("never", "off"))
# The comma of Urdu, and the wide one that some keyboards give, separate phrases too.
_PIECE = re.compile(r"\\(.)|(=>)|([,،，])|(.)")
_SPECIAL = re.compile(r"[\\,،，]|=(?=>)|(?<!\S)#")
# A comment after a rule. Solr would read it as words of the last phrase, which nobody intends.
_LAST_COMMENT = re.compile(r"\s#(\s.*)?$")


def read_synonyms(lines: Iterable[tuple[Place, str]]) -> tuple[KnownPairs, list[Rule]]:
    """Return a file's pairs that never match and tables that are off, and its rules."""
    off: tuple[str, ...] = ()
    rules: dict[Rule, None] = {}
    never: dict[Pair, None] = {}
    for place, line in lines:
        try:
            if found := _NEVER.match(line := line.strip()):
                never[_pair(found[1])] = None
            elif (found := _OFF.match(line)) and not _is_prose(found[1]):
                off = tables_named([*off, *found[1].split(",")])
            elif line and not line.startswith("#") and (rule := _rule(line, place)):
                rules[rule] = None
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        if len(rules) > MAX_RULES:
            raise InputError(f"{place}: an index holds {MAX_RULES:,} rules at most")
    return KnownPairs(never=tuple(never), off=off), list(rules)


def synonym_lines(
    rules: Iterable[Rule], never: Iterable[Pair] = (), off: Sequence[str] = ()
) -> Iterator[str]:
    """Yield the lines of a file as `read_synonyms` takes it."""
    for phrases, targets in rules:
        yield f"{_listed(phrases)} {ARROW} {_listed(targets)}" if targets else _listed(phrases)
    yield from (f"# never: {_listed(pair)}" for pair in never)
    yield from [f"# off: {_listed(off)}"] if off else ()


def _is_prose(text: str) -> bool:
    """Say whether a comment only happens to start with `off:`, since it is no list of words."""
    return any(len(each.split()) != 1 for each in text.split(","))


def _listed(phrases: Iterable[str]) -> str:
    return ", ".join(_SPECIAL.sub(r"\\\g<0>", phrase) for phrase in phrases)


def _sides(line: str) -> list[list[str]]:
    """Return the phrases on each side of any arrows."""
    sides = [[""]]
    for escaped, arrow, comma, plain in _PIECE.findall(line):
        if arrow:
            sides.append([""])
        elif comma:
            sides[-1].append("")
        else:
            sides[-1][-1] += escaped or plain
    return [[" ".join(each.split()) for each in side if each.strip()] for side in sides]


def _pair(text: str) -> Pair:
    (words, *more) = _sides(text)
    if more or len(words) != 2:
        raise InputError("a pair that never matches is two words, as in `# never: kamal, kalam`")
    words_of(pair := (words[0], words[1]))
    return pair


def _rule(line: str, place: Place) -> Rule | None:
    """Return a line's rule. A phrase with no word, such as `++`, is left out with a warning."""
    sides = _sides(_LAST_COMMENT.sub("", line))
    if len(sides) > 2:
        raise InputError(f"a rule has one {ARROW} at most")
    if len(sides) == 2 and not all(sides):
        raise InputError(f"a rule needs words on both sides of {ARROW}")
    if (count := sum(map(len, sides))) > MAX_PHRASES:
        raise InputError(f"the rule has {count:,} phrases, and the limit is {MAX_PHRASES}")
    kept = [tuple(phrase for phrase in side if _is_usable(phrase, place)) for side in sides]
    if count == 1:
        _log.warning("%s: %r has no synonym; separate them with commas", place, line[:_QUOTED])
    return Rule(*kept) if all(kept) and sum(map(len, kept)) > 1 else None


def _is_usable(phrase: str, place: Place) -> bool:
    count = len(words_in(phrase))
    if not (is_usable := 0 < count <= MAX_WORDS):
        cause = f"more than {MAX_WORDS} words" if count else "no letter or digit"
        _log.warning("%s: %r has %s, and is left out", place, phrase[:_QUOTED], cause)
    return is_usable
