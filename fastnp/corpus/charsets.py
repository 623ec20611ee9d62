"""Which encoding a sample of bytes is in.

chardet ranks the candidates. On a few characters its ranking is noise, so each reading is also judged by whether it
looks like text: frequent Chinese characters, or accents where Western words have them.
"""

import codecs
import re
from functools import cache

MARK_FLAWS = "fastnp-mark"  # an error handler. Its mark, encoded with "surrogateescape", is invalid UTF-8
_FLAW = "\udcff"
codecs.register_error(MARK_FLAWS, lambda error: (_FLAW, error.end))

WESTERN = "cp1252"
_CHINESE = ("gb18030", "cp950", "big5hkscs")  # Windows has its own Big5
# Enough to notice every other script and alphabet. chardet's rarer encodings only win short samples by chance.
_FOREIGN = """cp932 euc_jis_2004 cp949 johab cp874 cp1250 cp1251 cp1253 cp1254 cp1255 cp1256 cp1257 cp1258 iso8859-2
    iso8859-5 iso8859-6 iso8859-7 iso8859-9 koi8-r cp855 cp866 cp850 cp852 mac-roman""".split()  # noqa: SIM905
_ALPHABETS = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1257")
_SAMPLE_BYTES = 1 << 15


# How many times likelier chardet must find a foreign reading, to overrule one of ours that looks like text.
_ODDS_AGAINST_CHINESE, _ODDS_AGAINST_WESTERN = 3.0, 1.25
_FEW_BYTES = 16
_NOISE = 0.02  # a confidence below this comes of one or two accents, and says nothing

_LETTER = "A-Za-zÀ-ÖØ-öø-ÿŠšŒœŽžŸ"
_ODD_IN_WESTERN = (  # slow to compile, and seldom needed
    rf"[{_LETTER}][^\0-\x7f{_LETTER}‘’“”´–—…·•®™°\xa0\xad]+[{_LETTER}]"  # a sign inside a word
    r"|[a-z][À-ÖØ-ÞŠŒŽŸ]"  # a capital inside one
    r"|(?<![A-Za-z\x80-\uffff])(?=[¡-ÿ]?[À-ÖØ-öø-ÿ])(?![«¿¡]|.[»\xa0])[¡-ÿ]{2}(?![A-Za-z])"  # a word of two accents
)
# Valid UTF-8 that is likelier a last letter and its punctuation, as in "café »".
_WESTERN_BY_CHANCE = re.compile(rb"(?<![\x80-\x90\x92-\xaa\xac-\xbf])[\xc6-\xf4][\x85\x91-\x97\x99\xa0\xab\xae\xbb]+")
_CHINESE_BY_CHANCE = re.compile(rb"(?:[\xc2-\xd7][\xa1-\xbf])+")

DECLARATION_BYTES = 1024  # as far as a browser looks
_DECLARATION = re.compile(rb"""(?is)\s*(?=<).*?<(?:meta\s[^>]*charset|\?xml\s[^>]*encoding)\s*=\s*["']?([\w-]+)""")
# Pages say the first and mean the second.
_SUPERSETS = {"shift_jis": "cp932", "euc_jp": "euc_jis_2004", "euc_kr": "cp949", "tis-620": "cp874"}


class UnknownEncoding(Exception):
    """The message says what the sample looks like."""


def _decoded(sample: bytes, codec: str) -> str:
    """The sample may end inside a character."""
    return codecs.getincrementaldecoder(codec)(MARK_FLAWS).decode(sample)


def _beyond_ascii(text: str) -> int:
    return len(text) - len(text.encode("ascii", "ignore"))


def is_valid_utf8(sample: bytes) -> bool:
    return _FLAW not in _decoded(sample, "utf-8")


def is_mostly_utf8(sample: bytes) -> bool:
    """A damaged byte is to be reported, and must not turn all the rest into another encoding."""
    text = _decoded(sample, "utf-8")
    flaws = text.count(_FLAW)
    characters = _beyond_ascii(text) - flaws
    if characters < max(flaws, 1):
        return sample.isascii()
    # A short text in a Chinese encoding may be more than half valid UTF-8.
    return flaws == 0 or characters > 50 or not any(map(_is_everyday_chinese, _chinese_readings(sample).values()))


def is_chinese_by_chance(sample: bytes, *, is_word_list: bool) -> bool:
    """Whether valid UTF-8 is really a few words of GB18030, which pass for a jumble of Cyrillic, Greek and accents."""
    if re.search(rb"[\xd8-\xff\x80-\xa0]|[A-Za-z][\xc2-\xd7]|[\xa1-\xbf][A-Za-z]", sample):
        return False
    runs = [run.decode() for run in _CHINESE_BY_CHANCE.findall(sample[:_SAMPLE_BYTES]) if len(run) > 2]
    if is_word_list and runs and not re.search(rb"[A-Za-z]{4}", sample):
        return True
    return any(all(len(run.encode(table, "ignore")) < len(run) for table in _ALPHABETS) for run in runs)


def is_utf8_among(piece: bytes, codec: str) -> bool:
    """Whether a short piece of a file that was taken for `codec` is UTF-8 after all."""
    if codec == WESTERN:
        rest = _WESTERN_BY_CHANCE.sub(b"", piece)
        return not rest.isascii() and is_mostly_utf8(rest + b"\n")
    own = _decoded(piece + b"\n", codec)
    return is_valid_utf8(piece + b"\n") and (_FLAW in own or _frequent_share(own) < 1)


def declared_encoding(start: bytes, sample: bytes) -> str | None:
    """What a page or an XML file declares at its `start`, if that fits the sample.

    The encodings that we detect are not taken on trust, since templates name them whatever the page has.
    """
    found = _DECLARATION.match(start[:DECLARATION_BYTES])
    try:
        codec = codecs.lookup(found[1].decode()).name if found else ""
    except LookupError:
        return None
    codec = _SUPERSETS.get(codec, codec)
    is_foreign = codec in _FOREIGN or (codec.startswith(("iso8859-", "koi8-")) and codec != "iso8859-1")
    return codec if is_foreign and _tolerable_reading(sample, codec) else None


def legacy_encoding(sample: bytes, *, is_word_list: bool) -> str:
    """Choose among GB18030, Big5 and Windows-1252, or raise UnknownEncoding."""
    # Long runs of ASCII would drown the few bytes that tell.
    sample = b"\n".join(line for line in sample.split(b"\n") if not line.isascii()) + b"\n"
    sample = re.sub(rb"(?<=[\0-\x7f]{40})[\0-\x7f]{40,}(?=[\0-\x7f]{40})", b" ", sample)[:_SAMPLE_BYTES]
    if _is_japanese(sample):
        raise UnknownEncoding("this looks like euc_jp")
    if _is_macintosh(sample):
        raise UnknownEncoding("this looks like mac-roman")
    chinese = _chinese_readings(sample)
    shares = {codec: _frequent_share(text) for codec, text in chinese.items()}
    western = _western_reading(sample)
    likeliest = max(shares, key=shares.__getitem__) if max(shares.values(), default=0) > 0.5 else WESTERN
    is_flawed = _FLAW in chinese.get(likeliest, western or "")  # chardet rules an encoding out for one flaw
    scores = _scores(sample.decode(likeliest, "ignore").encode(likeliest) if is_flawed else sample)

    chosen = max(shares, key=lambda codec: shares[codec] + scores.get(codec, 0.0), default=None)
    looks_western = western is not None and not re.search(_ODD_IN_WESTERN, western)
    telling_bytes = len(sample.translate(None, bytes(range(128))))
    if chosen is not None and is_word_list and telling_bytes <= _FEW_BYTES and not looks_western:
        return chosen if shares[chosen] else next(iter(chinese))  # a few words, perhaps rare ones
    is_chinese = chosen is not None and shares[chosen] >= 0.5
    if western and (not is_chinese or (looks_western and scores.get(chosen or "", 0) <= 2 * scores.get(WESTERN, 0))):
        leeway = is_word_list / max(telling_bytes, 1)  # a few names from several languages fit none
        chosen, odds = WESTERN, _ODDS_AGAINST_WESTERN + leeway if looks_western else 1.02
    elif chosen is not None:
        odds = _ODDS_AGAINST_CHINESE if _is_everyday_chinese(chinese[chosen]) else 1.0
    else:
        rival = next((codec for codec in scores if codec in _FOREIGN and scores[codec] > 0.1), None)
        raise UnknownEncoding(
            f"this looks like {rival}" if rival else "this is not UTF-8, GB18030, Big5 or Windows-1252"
        )
    if chosen != WESTERN and shares[chosen] < 0.85 and len(sample) > 200 and scores.get(chosen, 0) > 0.3:
        odds = 0.6  # so many rare characters in a long text: a rival that comes near is doubt enough
    if rival := _rival(sample, chosen, scores, odds):
        raise UnknownEncoding(f"this looks like {rival}")
    return chosen


def _scores(sample: bytes) -> dict[str, float]:
    """chardet's confidence in each encoding that it finds possible, best first."""
    import chardet

    undeclared = re.sub(rb"(?i)charset|coding", b"", sample)  # a label in the text may be another file's
    candidates = ["gb18030", "big5hkscs", WESTERN, *_FOREIGN]
    guesses = chardet.detect_all(undeclared, ignore_threshold=True, include_encodings=candidates, compat_names=False)
    scores = {guess["encoding"]: guess["confidence"] for guess in guesses if guess["encoding"]}
    return scores | {"cp950": scores.get("big5hkscs", 0.0)}


def _rival(sample: bytes, chosen: str, scores: dict[str, float], odds: float) -> str | None:
    """A foreign encoding that gives another text, and is `odds` times likelier."""
    ours = _decoded(sample, chosen)
    texts = {codec: _decoded(sample, codec) for codec in scores if codec in _FOREIGN or codec == chosen}
    own_score = max((scores[codec] for codec, text in texts.items() if text == ours), default=0.0)
    for codec, text in texts.items():
        if scores[codec] <= odds * own_score or text == ours:
            continue
        if codec == "cp949" and len(re.findall("[\u4e00-\u9fff]", text)) > 0.15 * _beyond_ascii(text):
            continue  # Korean is nearly all Hangul, and Chinese read as Korean is not
        if chosen == WESTERN and odds >= _ODDS_AGAINST_WESTERN and scores[codec] < _NOISE:
            continue
        if chosen == WESTERN and re.search("[\u0370-\u1dff]", text) and not re.search("[\u0370-\u1dff]{3}", text):
            continue  # another alphabet would make whole words
        if chosen != WESTERN and own_score == 0 and scores[codec] < 0.2 and _is_everyday_chinese(ours):
            continue  # too short for chardet to weigh Chinese at all
        return codec
    return None


def _tolerable_reading(sample: bytes, codec: str) -> str | None:
    text = _decoded(sample, codec)
    return text if 50 * text.count(_FLAW) <= len(sample.translate(None, bytes(range(128)))) else None


def _western_reading(sample: bytes) -> str | None:
    """Between its quotes and dashes, accents come singly or in pairs."""
    runs = re.findall(rb"[^\0-\x7f\x85\x91-\x97\xa0]+", sample)
    is_possible = sum(len(run) for run in runs if len(set(run)) > 2) * 2 <= sum(map(len, runs))
    return _tolerable_reading(sample, WESTERN) if is_possible else None


def _chinese_readings(sample: bytes) -> dict[str, str]:
    """The text in each Chinese encoding that is possible."""
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if 2 * len(re.findall(rb"(?<![\x80-\xff])[a-z][\x80-\xff](?![\x80-\xff])", sample)) > len(runs):
        return {}  # an accent and the next letter would pass for a character
    readings = {codec: text for codec in _CHINESE if (text := _tolerable_reading(sample, codec))}
    if "cp950" in readings and readings["cp950"].count(_FLAW) <= readings.get("big5hkscs", "").count(_FLAW):
        readings.pop("big5hkscs", None)
    pairs = set(re.findall(rb"[\x81-\xfe][\x40-\xfe]", sample))
    if len(pairs) >= 25 and 20 * sum(pair[1:].isascii() for pair in pairs) < len(pairs):
        # Two in five characters of Big5 end in an ASCII byte, and hardly any of these do.
        return {codec: text for codec, text in readings.items() if codec == "gb18030"}
    return readings


def _is_japanese(sample: bytes) -> bool:
    """GB18030 has its kana where EUC-JP does, and chardet drops EUC-JP for a single vendor's character."""
    text = _decoded(sample, "gb2312")
    kana, characters = re.findall("[ぁ-ヶ]", text), _beyond_ascii(text)
    return len(set(kana)) >= 5 and len(kana) > 0.25 * characters and text.count(_FLAW) < 0.05 * characters


def _is_macintosh(sample: bytes) -> bool:
    """Its apostrophe and accents are capitals in Windows-1252. A few of them in English do not sway chardet."""
    capitals = len(re.findall(rb"[a-z][\x8a\x8c\x8e\x9f\xd2-\xd5]", sample))
    is_likely = 2 * capitals > len(re.findall(rb"[\x80-\xff]", sample))
    return is_likely and not re.search(_ODD_IN_WESTERN, sample.decode("mac-roman"))


def _is_everyday_chinese(text: str) -> bool:
    return _frequent_share(text) >= 0.75


@cache
def _frequent_characters() -> frozenset[str]:
    """The punctuation and the frequent characters, which both standards list first."""
    found = set()
    for codec, leads in ("gb2312", (0xA1, 0xA3, *range(0xB0, 0xD8))), ("big5", (0xA1, *range(0xA4, 0xC7))):
        found |= {bytes((lead, trail)).decode(codec, "ignore") for lead in leads for trail in range(0x40, 0xFF)}
    return frozenset(character for character in found if not character.isascii())


def _frequent_share(text: str) -> float:
    characters = re.findall(r"[^\0-\x7f]", text)
    return sum(map(_frequent_characters().__contains__, characters)) / (len(characters) or 1)


def utf16_order(sample: bytes) -> str | None:
    """The byte order that gives everyday characters, if one does. ASCII counts twice: swapped, it is Chinese."""

    def everyday(codec: str) -> float:
        text = sample[: min(len(sample), 4096) & ~1].decode(codec, "replace")
        usual = [character for character in text if character.isprintable() or character.isspace()]
        found = sum(
            2 if character.isascii() else any(character.encode(table, "ignore") for table in ("gbk", WESTERN))
            for character in usual
            if character < "\u3400" or character > "\u9fff" or character in _frequent_characters()
        )
        return found / (len(text) or 1)

    share, order = max((everyday(codec), codec) for codec in ("utf-16-be", "utf-16-le"))
    return order if share > 0.8 else None
