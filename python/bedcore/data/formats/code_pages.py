"""Guessing the code page of a file that is not Unicode.

A data file may have only a name or two to go by, too little for a detector made for prose. So each reading is
scored by how unlikely its letters are in any one language that uses its code page: the lower the better.
"""

import locale
import math
import os
import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import islice, pairwise

_WESTERN = {"cp1252": 0.0, "mac_roman": 2.0, "cp850": 3.0}
_CENTRAL = {"cp1250": 1.0, "iso8859_2": 2.5, "cp852": 4.0}
_CYRILLIC = {"cp1251": 1.0, "koi8_r": 3.0, "cp866": 3.0, "mac_cyrillic": 5.0}
_BALTIC = {"cp1257": 3.0}
# The languages' codes, their letters beyond ASCII with the commonest first, and the cost of each code page.
_ALPHABETS: dict[str, tuple[str, dict[str, float]]] = {
    "fr": ("éèôàêçâîûëïùœü", _WESTERN),
    "es gl eu": ("óíáéñúü", _WESTERN),
    "ca": ("àóéèíòçúïü", _WESTERN),
    "pt": ("ãçáéíóõêúâôà", _WESTERN),
    "it": ("àèùòìé", _WESTERN),
    "de": ("üäöß", _WESTERN),
    "nl": ("ëéïè", _WESTERN),
    "sv fi": ("äöåé", _WESTERN),
    "da no nb nn": ("øåæé", _WESTERN),
    "is fo": ("ðáíóúæöþéý", {"cp1252": 3.0}),
    "cs": ("íáěřčéžýšůňúťďó", _CENTRAL),
    "sk": ("áíýčžšéúľťňôóäďĺŕ", _CENTRAL),
    "pl": ("łęąóżśćńź", _CENTRAL),
    "hu": ("éáóöőíüúű", _CENTRAL),
    "hr sl bs": ("čšžćđ", _CENTRAL),
    "ro": ("ăţşîâ", _CENTRAL),
    "tr az": ("ıİşüçğöâî", {"cp1254": 0.0, "cp857": 5.0}),
    "lt": ("ėšųžąįūčę", _BALTIC),
    "lv": ("āīēšūņļžķģč", _BALTIC),
    "et": ("äõüöšž", _BALTIC),
    "ru uk be bg sr mk": ("оаеинтсрлвкпмдуяыьгзбчійхжшюцщэфёєїъјљњћўђ", _CYRILLIC),
    "el": ("αοιετνσκρμπςλυηίόάέγδωήύχθφώβξζψϊ", {"cp1253": 3.0}),
    "he": ("יוהלארתמבשנעםדחקפסכגטצןזךףץ", {"cp1255": 4.0}),
    "ar fa": ("اليمونرتبةدعسفهكقأحجشطصىخإضزثذغئءظؤآپچگک", {"cp1256": 4.0}),
    "th": ("านรอกเงมย่ล้วัดีทสติบะปคหแพขจไใชุโูืำ็ึ์ผถญณศซธษภฟฉฝฐฮฎฏๆ", {"cp874": 4.0}),
}
# These have fewer writers, or seldom use their accents.
_RARER = dict.fromkeys(["ca", "nl", "sk", "hr sl bs", "ro"], 1.5)
# Where a language never puts its letters.
_UNWRITTEN = {
    "it": r"[àèéìòù]\w|[aeo][àèéìòù]",
    "fr": r"\bè|è\b|è[aeiou]|ç[^aou]",
    "es gl eu": r"ñ(?![aeiouáéíóú])",
    "pt": r"õ(?!e)|ç[^aouãõáóú]",
    "tr az": r"\bğ|[^aeıioöuü]ğ",  # noqa: RUF001
}
# For each code page of two-byte characters: the locales, its cost, and the bytes of its common characters.
_TWO_BYTE = {
    "gb18030": ("zh zh_cn zh_sg", 2.0, rb"[\xb0-\xd7\xa1\xa3][\xa1-\xfe]", 3755),
    "cp950": ("zh_tw", 2.0, rb"[\xa1\xa4-\xc6].", 5401),
    "big5hkscs": ("zh_hk zh_mo", 2.5, rb"[\xa1\xa4-\xc6].", 5401),
    "cp932": ("ja", 2.0, rb"[\x81-\x83\x88-\x98].", 3000),
    "euc_jp": ("ja", 4.0, rb"[\xa1\xa4\xa5\xb0-\xcf].", 3000),
    "cp949": ("ko", 2.0, rb"[\xa1\xb0-\xc8][\xa1-\xfe]", 2350),
}
_ASCII, _PUNCTUATION, _MISPLACED, _FOREIGN = 3.0, 5.0, 5.0, 12.0
_OWN_LOCALE = 6.0
# A large file is sampled at the start of each stretch.
_STRETCH_BYTES = 250_000
_MARKS = "\u00a0–—‘’“”«»°ºª€£§·№²µ≤≥…´"  # noqa: RUF001
_VOWELS = "aeiouyıøæœ"  # noqa: RUF001


def likely_code_pages(content: bytes) -> tuple[tuple[str, str], ...]:
    """The code pages that give different readings, likeliest first, each with a sample of its reading."""
    fields = _foreign_fields(content)
    own = _own_locale()
    models: list[tuple[str, str, float, Callable[[str], float]]] = [
        (page, languages, cost + _RARER.get(languages, 0), partial(_alphabet_cost, letters, languages))
        for languages, (letters, pages) in _ALPHABETS.items()
        for page, cost in pages.items()
    ]
    models += [
        (page, languages, cost, partial(_two_byte_cost, page, common, size))
        for page, (languages, cost, common, size) in _TWO_BYTE.items()
    ]
    scored = []
    for page, languages, cost, cost_of in models:
        with suppress(UnicodeError):
            texts = tuple(field.decode(page) for field in fields)
            favour = _OWN_LOCALE if own & {page, *languages.split()} else 0
            scored.append((cost - favour + cost_of("\n".join(texts)[:3000]), page, texts))
    readings: dict[tuple[str, ...], str] = {}
    for _, page, texts in sorted(scored):
        readings.setdefault(texts, page)
    best = next(iter(readings))  # mac_roman reads any bytes, so there is one.

    def sample(texts: tuple[str, ...]) -> str:
        differing = [text for text, other in zip(texts, best, strict=True) if text != other]
        return ", ".join(text.strip('" ') for text in (differing or texts)[:2])[:60]

    return tuple((page, sample(texts)) for texts, page in islice(readings.items(), 8))


def _foreign_fields(content: bytes) -> list[bytes]:
    """Digits would drown the evidence, so only the distinct fields that are not ASCII are judged."""
    fields: dict[bytes, None] = {}
    lines = (content.find(b"\n", at) for at in range(0, len(content), _STRETCH_BYTES))
    for start, stop in pairwise([0, *(at for at in lines if at > 0), len(content)]):
        stretch = content[start:stop]
        if stretch.isascii():
            continue
        for found in islice(
            re.finditer(rb"[\x80-\xff][^,;\t\r\n]*", stretch), 20 if start > _STRETCH_BYTES else 2000
        ):
            before = re.split(rb"[,;|\t\r\n]", stretch[max(0, found.start() - 30) : found.start()])[-1]
            fields[before + found[0]] = None
    return list(fields)[:200]


def _own_locale() -> set[str]:
    """The user's language, such as "cs" or "zh_hk", and the code page of the system, such as "cp1250"."""
    name = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_CTYPE", "LANG"))), "")
    language = re.split("[.@]", name)[0].lower()
    return {
        language if language.startswith("zh") else language.partition("_")[0],
        locale.getencoding().lower(),
    }


def _alphabet_cost(letters: str, languages: str, text: str) -> float:
    ranks = {letter: rank for rank, letter in enumerate(letters)}
    # A letter's share falls with its rank. In a Latin alphabet, all of them together are a small share.
    scale = sum(1 / (rank + 4) for rank in ranks.values())
    is_latin = _is_latin(letters[0])
    cost = _MISPLACED * len(re.findall(_UNWRITTEN[languages], text.lower())) if languages in _UNWRITTEN else 0
    for letter in text:
        rank = ranks.get(letter, ranks.get(letter.lower()))
        if rank is None:
            cost += _ASCII if letter.isascii() else _PUNCTUATION if letter in _MARKS else _FOREIGN
        else:
            cost += math.log((rank + 4) * scale) + is_latin + 0.5 * letter.isupper()
    for left, right in pairwise(text):
        if left.isascii() and right.isascii():
            continue
        if not (left.isalpha() and right.isalpha()):
            continue
        if (left.islower() and right.isupper()) or _is_latin(left) != _is_latin(right):
            cost += _MISPLACED
        elif is_latin:
            # Vowels and consonants tend to alternate, and accents seldom stand side by side.
            cost += 1.2 * (_is_vowel(left) == _is_vowel(right)) + 1.5 * (left.isascii() == right.isascii())
    for left, letter, right in zip(text, text[1:], text[2:], strict=False):
        cost += _MISPLACED * (
            left.isupper() and letter.isupper() and right.islower() and not letter.isascii()
        )
    # A mark in the middle of a word is a letter misread.
    return cost + _MISPLACED * len(re.findall(r"[^\W\d][^\w\x00-\x7f\u00a0’´–·\u0e00-\u0e7f][^\W\d]", text))  # noqa: RUF001


def _two_byte_cost(page: str, common: bytes, size: int, text: str) -> float:
    def cost(letter: str) -> float:
        if letter.isascii():
            return _ASCII
        is_common = re.fullmatch(common, letter.encode(page, "ignore"), re.DOTALL)
        return math.log(size) - 1 if is_common else _FOREIGN + 1

    return sum(map(cost, text)) + _MISPLACED * len(re.findall(r"[a-z][^\x00-\x7f]|[^\x00-\x7f][a-z]", text))


def _is_latin(letter: str) -> bool:
    return letter < "\u0250"


def _is_vowel(letter: str) -> bool:
    return unicodedata.normalize("NFD", letter.lower())[0] in _VOWELS
