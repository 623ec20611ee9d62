"""Dictionary files, in every layout and encoding, as user words, stop words and the keys of an automaton."""

import fastnp
from fastnp.corpus.dictionaries import read_dictionary
from fuzz import invariants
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
]
_JIEBA = "云计算 5 n\n图书馆的\n創新辦 3 i\n凱特琳 nz\n# 注释\n#话题#\nmachine learning\niPhone 15\nC++ 2 nz\n"


def seeds():
    yield from (_JIEBA.encode(encoding, "ignore") for encoding in ("utf-8", "utf-8-sig", "utf-16", "gb18030", "big5"))
    yield 'word\tcount\ttag\n"old ""red"" mill"\t3\tNN\n老板买\t\tv\n'.encode()
    yield "café au lait\r\nold mill\r\n".encode("cp1252")


def check(data):
    with as_file(data) as path:
        try:
            words = [word for word, _ in read_dictionary(path)]
        except fastnp.FormatError as error:
            assert str(error).startswith(path), error
            return
        segmenter, extractor = fastnp.Segmenter(path), fastnp.Extractor(user_words=path, stop_words=path)
    assert all(word and word == " ".join(word.split()) for word in words), words
    dfa = fastnp.MinimalDFA(words)
    assert list(dfa) == sorted(set(words))
    invariants.check_dfa(dfa)
    texts = ["".join(words), " ".join(words) + TEXTS[1]]
    invariants.check_segmenter(segmenter, texts)
    invariants.check_extractor(extractor, texts)
