"""Dictionary files, in every layout and encoding, as user words, stop words and the keys of an automaton."""

import random
import zlib
from contextlib import suppress

import fastnp
from fastnp.corpus.dictionaries import read_dictionary
from fuzz import invariants
from fuzz.growth import check_growth
from fuzz.inputs import TEXTS, as_file

PIECES = [
    " 5",
    " nz",
    " NNP",
    "\t",
    "\r\n",
    "# ",
    "// ",
    '""',
    "word\t",
    "\ufeff",
    "\u3000",
    "云",
    "𠮷",
    "😀",
    "\u0301",
    *[",", "，", "、", ";", " 0", " yun ping", "'", " ORG", "#a", "(yún)"],
]
_JIEBA = "云计算 5 n\n图书馆的\n創新辦 3 i\n凱特琳 nz\n# 注释\n#话题#\nmachine learning\niPhone 15\nC++ 2 nz\n"


def seeds():
    yield from (_JIEBA.encode(encoding, "ignore") for encoding in ("utf-8", "utf-8-sig", "utf-16", "gb18030", "big5"))
    yield 'word\tcount\ttag\n"old ""red"" mill"\t3\tNN\n老板买\t\tv\n'.encode()
    yield "café au lait\r\nold mill\r\n".encode("cp1252")
    yield from (text.encode() for text in ("云平台,数据湖、中台", "云平台,TECH\n中台,3,n\n", "云平台 yun ping tai 0\n"))


def _read(data):
    with as_file(data) as path, suppress(fastnp.FormatError):
        list(read_dictionary(path))


def check(data):
    with as_file(data) as path:
        try:
            words = [word for word, _ in read_dictionary(path)]
        except fastnp.FormatError as error:
            assert str(error).startswith(path), error
            return
        segmenter, extractor = fastnp.Segmenter(path), fastnp.Extractor(user_words=path, stop_words=path)
    assert all(word and word == " ".join(word.split()) for word in words), words
    if len(data) > 200 and zlib.crc32(data) % 10 == 0:  # longer than any seed, so the tests measure no time
        check_growth(_read, data, random.Random(data))
    dfa = fastnp.MinimalDFA(words)
    assert list(dfa) == sorted(set(words))
    invariants.check_dfa(dfa)
    texts = ["".join(words), " ".join(words) + TEXTS[1]]
    invariants.check_segmenter(segmenter, texts)
    invariants.check_extractor(extractor, texts)
