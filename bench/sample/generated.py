"""Seeded, made-up text to time: tagged sentences from a small grammar, and lists of words."""

import random
from functools import cache
from itertools import accumulate

from fastnp.corpus.examples import english_example
from fastnp.corpus.treebanks import Sentence

_SYLLABLES = [a + b + c for a in "bdfgklmnprstv" for b in "aeiou" for c in ("", "l", "n", "r")]
_CHARACTERS = (
    "岚苓枫桐澜砚翎琥珀萱芷蕙荻棠梧杉榕樟柚橙莓藤苔蕨鹭鸥鹤鲤鲟鳞瑚瑙璃琉钛钴镍锂硅硼酶肽酯烯醇穗粟麦黍稷绸缎绫纱"
)
_WORDS = {
    "en": {
        "DT": "the a this every another that",
        "JJ": "new small old large quiet local early green heavy public simple distant narrow modern careful",
        "NN": "engine river market teacher window report garden bridge letter village machine harbour school "
        "kitchen signal forest budget station library contract journey mirror network valley doctor",
        "VBD": "found carried watched opened followed described repaired visited measured replaced bought",
        "IN": "of in near with from under behind",
        "PRP": "it you",
        "RB": "often quickly never finally",
    },
    "zh": {
        "DT": "这些 那些 所有 其他",
        "JJ": "主要 重要 大型 现代 传统 公共 基本 高级",
        "NN": "公司 市场 学生 城市 问题 方法 系统 数据 网络 河流 医院 银行 机器 花园 桥梁 报告 学校 厨房 信号 森林 "
        "车站 合同 工人 村庄 医生",
        "VV": "发现 使用 讨论 介绍 分析 推广 了解 喜欢 关注 修理 参观",
        "DEC": "的",
        "PRP": "我们 他们",
        "RB": "已经 经常 也 正在",
    },
}
_LINK, _VERB, _STOP = {"en": "IN", "zh": "DEC"}, {"en": "VBD", "zh": "VV"}, {"en": ".", "zh": "。"}


def _stem(rng, lang):
    if lang == "zh":
        return "".join(rng.sample(_CHARACTERS, 3))
    return "".join(rng.choices(_SYLLABLES, k=rng.choice((2, 2, 3))))


@cache
def coined_nouns(lang):
    """The nouns of the sentences that no dictionary has, commonest first."""
    rng = random.Random(0)
    return list(dict.fromkeys(_stem(rng, lang) for _ in range(2000)))


@cache
def _annotated(lang, count):
    """Return (tokens, spans by kind) for each sentence. A word's frequency falls with its rank, as in real text."""
    rng, words = random.Random(1), {tag: line.split() for tag, line in _WORDS[lang].items()}
    words["NN"] += coined_nouns(lang)
    weights = {tag: list(accumulate(1 / rank for rank in range(1, len(some) + 1))) for tag, some in words.items()}

    def add(tokens, tags):
        tokens += [(rng.choices(words[tag], cum_weights=weights[tag])[0], tag) for tag in tags]

    def add_phrase(tokens, spans):
        first, parts = len(tokens), rng.choice((1, 1, 2, 2, 3))
        for part in range(parts):
            add(tokens, [_LINK[lang]] * bool(part))
            tags = ["DT"] * (rng.random() < 0.6) + ["JJ"] * rng.choice((0, 0, 1, 2)) + ["NN"] * rng.choice((1, 1, 2, 3))
            start = len(tokens)
            add(tokens, ["PRP"] if parts == 1 and rng.random() < 0.2 else tags)
            spans["base"].append((start, len(tokens)))
        spans["maximal"].append((first, len(tokens)))

    made = []
    for _ in range(count):
        tokens, spans = [], {"base": [], "maximal": []}
        add_phrase(tokens, spans)
        add(tokens, ["RB"] * (rng.random() < 0.3) + [_VERB[lang]])
        add_phrase(tokens, spans)
        made.append(([*tokens, (_STOP[lang], ".")], spans))
    return made


def sentences(lang, count, kind="base"):
    return [Sentence(tokens, spans[kind]) for tokens, spans in _annotated(lang, count)]


@cache
def paragraphs(lang):
    """Raw text: 2,000 paragraphs of six sentences."""
    tagged = [sentence.tokens for sentence in sentences(lang, 12_000)]
    if lang == "en":
        typed = [english_example(tokens, {}).text.capitalize() + " " for tokens in tagged]
    else:
        typed = ["".join(word for word, _ in tokens) for tokens in tagged]
    return ["".join(typed[i : i + 6]).strip() for i in range(0, len(typed), 6)]


@cache
def word_list(lang, endings):
    """About 30,000 words: those of the sentences, and made-up stems with `endings` endings each."""
    rng = random.Random(2)
    parts = _CHARACTERS if lang == "zh" else _SYLLABLES[:40]
    stems = [_stem(rng, lang) for _ in range(30_000 // endings)]
    made = [stem + ending for stem in stems for ending in rng.sample(parts, endings)]
    return [*" ".join(_WORDS[lang].values()).split(), *coined_nouns(lang), *made]
