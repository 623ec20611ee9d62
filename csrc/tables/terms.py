"""The tables of the normaliser's level TERM: NFKC, case folding, and what is done before them."""

import sys
import unicodedata
from functools import cache

from csrc.tables.characters import NEWLINE, classify
from csrc.tables.source import KIND_SHIFT, array, expansion, function, pair_array

# In the order of the enum in _base/_terms.pxi.
SIMPLE, COMPLEX, LINE_BREAK, DECORATION, STAR, BACKTICK = range(6)

APOSTROPHES = "’‘‛′´ʼʻʽʹʾʿ՚ꞌꞋ᾽\u1ffd"
HYPHENS = "‐‑‒−⁃˗֊﹣"
DECORATIONS = '"“”「」™®©\xad\u200b\u2060\ufeff\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069'
# Text from a PDF may have a radical for the character that looks like it. NFKC knows only those of the Kangxi block.
# These are the values of Equivalent_Unified_Ideograph from U+2E81 on.
_IDEOGRAPHS = (
    "厂乛乚乙亻冂𠘨刀刂卜㔾小小兀尣尢𡯂巳幺彑彐忄心扌攵\u2e9a旡日月歺母民氵氺灬爫爫丬牛犭"
    "王𤴔目示礻𥫗糹纟罓罒㓁冗𦉫羊𦍌𦍋耂肀聿肉𦥑艹艹艹虎衤覀西见角𧢲讠贝𧾷车辶辶辶邑钅"
    "長镸长门𨸏阝雨青韦页风飞食𩙿飠饣𩠐马骨鬼鱼鸟卤麦黄黾斉齐歯齿竜龙龜亀龟"
)
RADICALS = {chr(point): ideograph for point, ideograph in enumerate(_IDEOGRAPHS, 0x2E81)}
ROLES = {"*": STAR, "`": BACKTICK} | dict.fromkeys(DECORATIONS, DECORATION)


def is_syllable(char: str) -> bool:
    """Hangul syllables are composed by arithmetic, and need never be taken apart."""
    return "\uac00" <= char <= "\ud7a3"


@cache
def compositions() -> dict[tuple[str, str], str]:
    pairs = {}
    for char in map(chr, range(sys.maxunicode + 1)):
        parts = unicodedata.decomposition(char).split()
        if len(parts) == 2 and not parts[0].startswith("<") and unicodedata.normalize("NFC", char) == char:
            pairs[chr(int(parts[0], 16)), chr(int(parts[1], 16))] = char
    return pairs


@cache
def second_halves() -> frozenset[str]:
    jamo = map(chr, [*range(0x1161, 0x1176), *range(0x11A8, 0x11C3)])
    return frozenset([*jamo, *(second for _, second in compositions())])


def decompose(char: str) -> str:
    return char if is_syllable(char) else unicodedata.normalize("NFKD", char)


def stands_alone(char: str) -> bool:
    """Whether NFKC keeps `char`, and nothing before it can join it or change places with it."""
    first = decompose(char)[0]
    return unicodedata.is_normalized("NFKC", char) and not unicodedata.combining(first) and first not in second_halves()


def role_and_form(char: str) -> tuple[int, str]:
    form = chr(ord(char) - 0xFEE0) if "！" <= char <= "～" else RADICALS.get(char, char)
    form = "'" if form in APOSTROPHES else "-" if form in HYPHENS else " " if form.isspace() else form
    folded = form.casefold()
    if classify(char) == NEWLINE:
        role = LINE_BREAK
    elif form in ROLES:
        role = ROLES[form]
    elif len(folded) == 1 and stands_alone(form) and stands_alone(folded):
        role, form = SIMPLE, folded
    else:
        role = COMPLEX
    return role, form


def term_entry(char: str) -> int:
    """A role, and below it as an XOR what to write for the character."""
    role, form = role_and_form(char)
    return role << KIND_SHIFT | ord(char) ^ ord(form)


def source() -> str:
    pairs = dict(sorted(compositions().items()))
    return (
        function("term_entry", term_entry, bits=32)
        + function("combining_class", unicodedata.combining, bits=8)
        + function("is_second_half", lambda char: int(char in second_halves()), bits=8)
        + expansion("decompose", decompose)
        + expansion("fold_case", str.casefold)
        + pair_array("PAIRS", pairs)
        + array("COMPOSITES", map(ord, pairs.values()), bits=32)
    )
