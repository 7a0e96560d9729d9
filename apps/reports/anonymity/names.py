"""Finding experts' names and anybody's e-mail address in a text that someone wrote."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from apps.assessments.models import CreamSettings
from apps.experts.models import Expert
from hra_core.ahp.tables import METHOD_TITLES

_JOBS = (
    "operator supervisor engineer manager technician trainer fitter analyst officer adviser "
    "advisor inspector worker specialist consultant mechanic electrician planner auditor "
    "coordinator controller instructor assessor apprentice trainee ergonomist expert"
)
# With a capital, each of these may be a surname.
_JOBS_AND_SURNAMES = "driver foreman lead leader head chief welder pilot nurse"
# Alone, these words of a name such as “Dr …” or “Senior Operator …” name nobody.
_TITLES = (
    "dr mr mrs ms miss prof professor sir eng ing jr sr the of and van von der den de la al "
    "panel senior junior chief lead head shift control room plant field safety process "
    "maintenance دکتر مهندس آقای خانم ดร นาย นาง นางสาว คุณ"
)
_NOT_NAMES = frozenset(f"{_JOBS} {_TITLES}".split())
# Persian is typed with either of each pair, and a name's apostrophe with either of the last.
_ALIKE = {sign: f"[{pair}]" for pair in ("یي", "کك", "'’") for sign in pair}
_FIRST_OF_EACH = str.maketrans({sign: pair[1] for sign, pair in _ALIKE.items()})
_SHORTEST_CUT = 3
_NO_SPACES = re.compile("[\u0e00-\u109f\u1780-\u17ff\u3040-\u9fff\uac00-\ud7af]")
_ADDRESS = re.compile(r"(?<![\w.+-])[\w.+-]+(?:'[\w.+-]+)?@[\w-]+(?:\.[\w-]+)+")


class _Name(NamedTuple):
    start: str
    pattern: str
    aliases: set[str]


class Found(NamedTuple):
    start: int
    end: int
    alias: str
    """In brackets, which show that these are not the writer's words."""


def aliases_of(experts: Sequence[Expert]) -> dict[int, str]:
    return {expert.pk: _("Expert %d") % number for number, expert in enumerate(experts, 1)}


class Names:
    def __init__(
        self, experts: Sequence[Expert], also: Sequence[str] = (), never: Sequence[str] = ()
    ) -> None:
        """`also` are further names to hide, and `never` are phrases to leave as they are."""
        aliases, owners = aliases_of(experts), defaultdict[str, set[str]](set)
        self._addresses = {e.email.casefold(): aliases[e.pk] for e in experts if e.email}
        for expert in experts:
            for form in _forms(expert):
                owners[form].add(aliases[expert.pk])
        for name in filter(_has_letters, also):
            owners.setdefault(_tidy(name), {_("a name")})
        forms = sorted(owners, key=lambda form: (-len(form), form))
        self._names = [_Name(_start(form), _pattern(form), owners[form]) for form in forms]
        kept = sorted(filter(None, (*never, *_named_methods())), key=len, reverse=True)
        self._kept = f"(?P<kept>{'|'.join(map(re.escape, kept))})"
        self._found: dict[str, list[Found]] = {}

    def find(self, text: str) -> list[Found]:
        if text not in self._found:
            self._found[text] = list(self._search(text))
        return self._found[text]

    def replace(self, text: str, by: Callable[[str, str], str] = lambda _old, new: new) -> str:
        for start, end, alias in reversed(self.find(text)):
            text = text[:start] + by(text[start:end], alias) + text[end:]
        return text

    def _search(self, text: str) -> Iterator[Found]:
        # Trying every name at every letter would take a large panel's report minutes.
        folded = _folded(text)
        likely = [name for name in self._names if name.start in folded]
        if not likely and "@" not in text:
            return
        address = f"(?P<address>{_ADDRESS.pattern})"
        for found in re.finditer(
            "|".join([self._kept, address, *(n.pattern for n in likely)]), text
        ):
            if found["address"]:
                alias = self._addresses.get(found[0].casefold(), _("an address"))
            elif found["kept"]:
                continue
            else:
                owners = {a for n in likely if re.fullmatch(n.pattern, found[0]) for a in n.aliases}
                alias = owners.pop() if len(owners) == 1 else _("an expert")
            yield Found(*found.span(), f"[{alias}]")


def without_addresses(text: str) -> str:
    return _ADDRESS.sub(f"[{_('an address')}]", text)


def is_searched_for(expert: Expert) -> bool:
    return bool(_forms(expert))


def _tidy(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).split())


def _unaccented(text: str) -> str:
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))
    return unicodedata.normalize("NFC", bare)


def _folded(text: str) -> str:
    return _unaccented(text.upper().casefold()).translate(_FIRST_OF_EACH)


def _start(form: str) -> str:
    """What every spelling of a name has in it, once it is folded."""
    return _folded(form.split()[0])[:_SHORTEST_CUT]


def _named_methods() -> list[str]:
    """“[Expert 2]'s method” would be wrong, and would give away that Expert 2 is called Chang."""
    variants = CreamSettings._meta.get_field("variant").choices or ()
    return [
        *map(_, METHOD_TITLES.values()),
        *(str(label) for _key, label in variants),
        *("Chang's method", "Buckley's weights"),
    ]


def _words(text: str) -> list[str]:
    return [word for word in re.split(r"[\s.;:/\-\u200c]+", text) if _has_letters(word)]


def _is_a_job(words: list[str]) -> bool:
    """Such as “Yard operator”. Hiding that in a crew's name would say who the expert is."""
    *before, last = words
    if last.islower() and len(before) > 1 and all(word.istitle() for word in before):
        return False  # A name, and then the job.
    return last.casefold() in _JOBS.split() or last in _JOBS_AND_SURNAMES.split()


def _forms(expert: Expert) -> set[str]:
    """The whole name, and each word of it that could stand for the person."""
    name, role = _tidy(expert.name), _tidy(expert.role).casefold()
    pieces = filter(None, map(_words, re.split(r"[,()]| [-–] ", _ADDRESS.sub("", name))))
    words = [word for piece in pieces if not _is_a_job(piece) for word in piece]
    if not words or name.casefold() == role:
        return set()
    own = {
        word
        for word in words
        if word.casefold() not in (*_NOT_NAMES, *role.split())
        and not (word.islower() and not name.islower())
    }
    return {name, *own}


def _has_letters(word: str) -> bool:
    """Two or more, since a single one cannot be told from a symbol in a formula."""
    return sum(sign.isalpha() for sign in word) >= 2


def _pattern(form: str) -> str:
    """One word matches only with its capital, so that a name like Will spares the verb."""

    def any_of(spellings: set[str]) -> str:
        return "|".join(
            "".join(r"[\s\u200c_]*" if s == " " else _ALIKE.get(s, re.escape(s)) for s in text)
            for text in sorted(spellings, key=lambda text: (-len(text), text))
        )

    spellings = {form, unicodedata.normalize("NFD", form), _unaccented(form)}
    if " " in form:
        pattern = f"(?i:{any_of(spellings)})"
    else:
        cases = {case for s in spellings for case in (s, s.upper(), s[0].upper() + s[1:].lower())}
        # A long text may have been shortened when it was stored, and in the middle of a name.
        cases |= {f"{case[:n]}…" for case in cases for n in range(_SHORTEST_CUT, len(case))}
        pattern = f"(?:{any_of(cases)})"
    return pattern if _NO_SPACES.search(form) else rf"(?<![^\W\d_]){pattern}(?![^\W\d_])"
