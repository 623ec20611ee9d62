"""GSD treats some function words now one way and now another, and the teacher copies it. Each gets one way here."""

from collections.abc import Sequence
from itertools import takewhile

from fastnp.train.recipe.chinese_text import Labelled

# GSD often calls these verbs, which hides from the model whether a clause has its predicate yet.
_PREPOSITIONS = frozenset(["在", "由", "以", "从", "于", "对", "向", "跟", "与", "往", "比", "据", "按", "自"])
_COVERBS = frozenset(["用", "给", "替", "靠", "通过", "利用"])  # prepositions where the clause has a later verb
# Mostly outside any phrase, as in [桌子] 上, but at times a noun, and then a phrase or the end of one.
_LOCALISERS = frozenset("上下里中内外旁")
# At times a phrase, or a word and a phrase, as 为 [什么] is.
ADVERBS = frozenset(["一起", "一下", "一直", "一样", "一共", "为什么", "为何", "因此"])


def regularised(sentence: Labelled, forms: Sequence[str]) -> Labelled:
    """`forms` are its words in Simplified characters."""
    tokens = list(sentence.tokens)
    starts = {end - 1: start for start, end in sentence.base}  # by the phrase's last word
    outside = set()
    for i, (form, (word, tag)) in enumerate(zip(forms, sentence.tokens, strict=True)):
        if tag == "VV" and (form in _PREPOSITIONS or (form in _COVERBS and _verb_follows(tokens, i))):
            tokens[i] = word, "IN"
        elif i not in starts:
            continue
        elif form in _LOCALISERS and tag in ("NN", "SFN") and i > 0 and (starts[i] == i or len(forms[i - 1]) > 1):
            tokens[i] = word, "IN"
            outside.add(i)
        elif form in ADVERBS and starts[i] == i:
            tokens[i] = word, "RB"
            outside.add(i)
        elif i > 0 and forms[i - 1] + form in ADVERBS and starts[i] >= i - 1:
            tokens[i - 1 : i + 1] = (tokens[i - 1][0], "RB"), (word, "RB")
            outside.update((i - 1, i))

    def trimmed(spans: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
        ends = (next((i + 1 for i in range(b - 1, a - 1, -1) if i not in outside), a) for a, b in spans)
        return [(a, end) for (a, _), end in zip(spans, ends, strict=True) if a < end]

    if not outside:
        return sentence._replace(tokens=tokens)
    return Labelled(sentence.text, tokens, trimmed(sentence.base), trimmed(sentence.maximal))


def _verb_follows(tokens: Sequence[tuple[str, str]], i: int) -> bool:
    tags = takewhile(lambda tag: tag not in (",", ".", ":"), (tag for _, tag in tokens[i + 1 :]))
    return "VV" in tags
