"""Small invented UD treebanks, each written in another way."""

import random
import tempfile
from functools import cache
from pathlib import Path
from typing import NamedTuple

import fastnp


class Language(NamedTuple):
    """Words are parted by spaces, and _ is a space inside one."""

    determiners: str
    adjectives: str
    nouns: str
    names: str
    pronouns: str
    verbs: str
    stop: str = "."
    order: str = "DAN"  # of a determiner, an adjective and their noun
    spaced: bool = True
    head_first: bool = True  # among the parts of a name


LANGUAGES = {
    "pt": Language("o um", "velho calmo", "lago rio gato jardim", "Ana Rui Lima", "ela ele", "viu achou", order="DNA"),
    "fr": Language("l' un", "rouge calme", "âne oiseau hôtel étang", "Anne Luc Roy", "il on", "voit suit", order="DNA"),
    "de": Language("der ein", "alte rote", "Fluss Garten Kater Stein", "Anna Jan Roth", "er sie", "sah fand"),
    "tr": Language("bu şu", "eski sakin", "ırmak bahçe kedi taş", "İpek Işık Ali", "ben biz", "gördü buldu"),
    "vi": Language("các mọi", "cũ yên_tĩnh", "học_sinh sông mèo vườn", "An Lan Hải", "tôi họ", "thấy tìm", order="DNA"),
    "ru": Language("этот мой", "старый тихий", "сад кот мост камень", "Анна Иван Лев", "он она", "видел нашёл"),
    "ko": Language("이 그", "낡은 조용한", "정원 고양이 다리 강물", "민수 지아 서연", "우리 그녀", "보았다 찾았다"),
    "ar": Language("هذا ذلك", "قديم هادئ", "نهر بستان قط حجر", "علي سعيد ليلى", "هو هي", "رأى وجد", order="DNA"),
    "hi": Language("यह वह", "पुराना शांत", "नदी बगीचा बिल्ली पुल", "राम सीता गीता", "मैं हम", "देखा पाया", "।"),
    "th": Language("นี้ นั้น", "เก่า เงียบ", "แม่น้ำ สวน แมว หิน", "สมชาย มาลี วิชัย", "เขา ฉัน", "เห็น พบ", "", "NAD", False),
    "ja": Language(
        "この その", "古い 静かな", "庭 ねこ コーヒー 水車", "田中 アンナ 花子", "彼 わたし", "見た 探す", "。",
        spaced=False, head_first=False,
    ),
    "lzh": Language("此 其", "古 大", "山 川 馬 石", "孔 孟 荀", "吾 汝", "見 得", "", spaced=False, head_first=False),
    "ii": Language("ꀀ ꀁ", "ꀊꀋ ꀌ", "ꁀꁁ ꁂ ꁃꁄꁅ ꁆꁇ", "ꂀꂁ ꂂꂃ ꂄꂅ", "ꃀ ꃁ", "ꄀꄁ ꄂ", spaced=False),
}  # fmt: skip


def _phrase(language, rng):
    """Return (word, tag, relation) for each word. The head's relation is None."""

    def word(words):
        return rng.choice(words.split()).replace("_", " ")

    if (draw := rng.random()) < 0.15:
        return [(word(language.pronouns), "PRON", None)]
    if draw < 0.35:
        relations = (None, "flat") if language.head_first else ("compound", None)
        return [(word(language.names), "PROPN", relation) for relation in relations]
    parts = {
        "D": (word(language.determiners), "DET", "det"),
        "A": (word(language.adjectives), "ADJ", "amod"),
        "N": (word(language.nouns), "NOUN", None),
    }
    return [parts[part] for part in language.order if part == "N" or rng.random() < 0.6]


def _sentence(language, rng):
    subject, target = _phrase(language, rng), _phrase(language, rng)
    verb = len(subject) + 1

    def attached(phrase, first, role):
        head = first + [relation for *_, relation in phrase].index(None)
        return [(word, tag, head if relation else verb, relation or role) for word, tag, relation in phrase]

    rows = [
        *attached(subject, 1, "nsubj"),
        (rng.choice(language.verbs.split()), "VERB", 0, "root"),
        *attached(target, verb + 1, "obj"),
        *[(stop, "PUNCT", verb, "punct") for stop in language.stop],
    ]
    for i, (word, tag, head, relation) in enumerate(rows, 1):
        touches = not language.spaced or word.endswith("'") or i == len(rows) - len(language.stop)
        written = word[0].upper() + word[1:] if i == 1 else word
        yield f"{i}\t{written}\t_\t{tag}\t_\t_\t{head}\t{relation}\t_\t{'SpaceAfter=No' if touches else '_'}\n"
    yield "\n"


def treebank(code, seed=0, size=150):
    rng = random.Random(seed)
    return "".join(line for _ in range(size) for line in _sentence(LANGUAGES[code], rng))


@cache
def corpus(code, seed=0, size=150):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "made-up.conllu")
        path.write_text(treebank(code, seed, size), encoding="utf-8")
        return fastnp.read_corpus(path)


@cache
def pipeline(code):
    return fastnp.Pipeline.train(corpus(code), lang=code, epochs=4)
