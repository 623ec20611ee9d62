"""Recuts sentences in GSD's conventions into the words that people expect, and carries their tags and phrases over.

GSD parts names (毛 泽东), dates (12 月) and affixes (电视 机), and joins some phrases (很大, 不会). spaCy's segmenter
follows the Chinese Treebank, which does neither, but it errs more often than the teacher. So it is not followed
sentence by sentence. It votes, over all the sentences, on each pair of words to join and each word to part, and the
verdict holds everywhere, except that no word ever crosses the edge of a base phrase.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from itertools import accumulate, pairwise

from fastnp.corpus.examples import Example, chinese_example
from fastnp.train.recipe.chinese_text import Labelled
from fastnp.train.recipe.function_words import ADVERBS, regularised
from fastnp.train.recipe.silver import Cut

Word = tuple[str, str]  # with its tag

# The label of a joined word keeps the parts, for chunkers trained on GSD. Users see the tag that it has here.
JOINED = {
    "NN+SFN": "NN", "NNP+SFN": "NNP", "VV+SFN": "NN", "JJ+SFN": "NN", "PFA+NN": "NN",
    "CD+NNB": "CD", "VV+VC": "VV",
}  # fmt: skip
# Affixes left over, and tags that occur once or twice.
_RENAMED = {"SFN": "NN", "SFV": "VV", "SFA": "JJ", "PFA": "JJ", "PFN": "JJ", "VERB": "VV", '"': "''", "LS": "CD"}
_MARKS = {"''": "”", "``": "“"}
_DATE_UNITS = frozenset(["年", "月", "日", "号", "时", "点", "年代", "月份"])
_NAME_DOTS = frozenset("·‧•・")
_NEVER_PARTED = frozenset(["NNP", "CD", "FW"])  # here spaCy's edges are nearly all errors
_FIRM_VOTES = 3  # fewer count only where the dictionary agrees
_COMMON = 10  # the sightings that each piece of a parted word must have as a word
_JOINABLE = re.compile(r"[\u4e00-\u9fff〇\d]+")


class Recutter:
    """`simplified` is a table for `str.translate`. `lettered` has the words that mix Latin letters with Han."""

    def __init__(
        self, cuts: Iterable[Cut], dictionary: Container[str], lettered: Container[str], simplified: Mapping[int, str]
    ) -> None:
        self._dictionary, self._lettered = dictionary, lettered
        # All numbers of one length vote together.
        self._plain = {**simplified, **dict.fromkeys(map(ord, "123456789０１２３４５６７８９"), "0")}
        pairs, joins, words = Counter[tuple[str, str]](), Counter[tuple[str, str]](), Counter[Word]()
        partings: defaultdict[Word, Counter[tuple[int, ...]]] = defaultdict(Counter)
        for sentence, disputed in cuts:
            forms = self._forms(sentence)
            tagged = [(form, tag) for form, (_, tag) in zip(forms, regularised(sentence, forms).tokens, strict=True)]
            pairs.update(pairwise(forms))
            words.update(tagged)
            for first, stop, inner in _disputes(forms, disputed):
                if not inner:
                    joins.update(pairwise(forms[first:stop]))
                elif stop - first == 1:
                    partings[tagged[first]][inner] += 1

        self._tags: defaultdict[str, Counter[str]] = defaultdict(Counter)
        for (form, tag), count in words.items():
            self._tags[form][_RENAMED.get(tag, tag)] += count
        self._joins = {pair: votes for pair, votes in joins.items() if 2 * votes > pairs[pair]}
        self._pieces: dict[Word, list[tuple[slice, str]]] = {}
        for word, ways in partings.items():
            [(inner, votes)] = ways.most_common(1)
            if 2 * votes > words[word] and (votes >= _FIRM_VOTES or word[0] not in dictionary):
                self._consider_parting(word, [slice(a, b) for a, b in pairwise([0, *inner, len(word[0])])])

    def _forms(self, sentence: Labelled) -> list[str]:
        return "\n".join([word for word, _ in sentence.tokens]).translate(self._plain).split("\n")

    def _consider_parting(self, word: Word, pieces: list[slice]) -> None:
        """The pieces take their usual tags, but one that often has the whole word's tag keeps that."""
        form, tag = word
        seen = [self._tags[form[piece]] for piece in pieces]
        if tag in ("NN", "DT") and len(form) == 2 and form in self._dictionary:  # 我国, 每天
            return
        if tag in _NEVER_PARTED or not _JOINABLE.fullmatch(form) or min(tags.total() for tags in seen) < _COMMON:
            return
        tags = [tags.most_common(1)[0][0] for tags in seen]
        heirs = [i for i in range(len(pieces)) if 5 * seen[i][tag] >= seen[i].total()]
        if heirs and tag not in tags:
            tags[heirs[-1]] = tag
        # A noun is parted as 该/属 is, but not as 碳酸/镁 or 书/中 would be.
        if tag != "NN" or (tags[-1] != "IN" and (tags[0] in ("DT", "CD", "PRP", "PRD") or len(form) > 3)):
            self._pieces[word] = list(zip(pieces, tags, strict=True))

    def example(self, sentence: Labelled, text: str | None = None) -> Example:
        """`text` is the sentence as it was typed, if that is known."""
        forms = self._forms(sentence)
        sentence = regularised(sentence, forms)
        tokens = sentence.tokens
        edges = {edge for span in sentence.base for edge in span}
        starts = [i for i in range(len(tokens)) if i == 0 or not self._goes_on(tokens, forms, i, i in edges)]
        words: list[Word] = []
        numbers = {}  # of the new word that begins where each old one does
        for first, stop in pairwise([*starts, len(tokens)]):
            numbers[first] = len(words)
            word, tag = tokens[first]
            if stop - first > 1:
                words.append(("".join(word for word, _ in tokens[first:stop]), _joined_label(tokens[first:stop])))
            elif pieces := self._pieces.get((forms[first], tag)):
                words += ((word[piece], own_tag) for piece, own_tag in pieces)
            else:
                words.append((_MARKS.get(word, word) if text is None else word, _RENAMED.get(tag, tag)))
        numbers[len(tokens)] = len(words)

        # A maximal phrase that ends within a joined word takes in the whole of it.
        def moved(spans: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
            result: list[tuple[int, int]] = []
            for a, b in spans:
                while a not in numbers:
                    a -= 1
                while b not in numbers:
                    b += 1
                start = result.pop()[0] if result and result[-1][1] > numbers[a] else numbers[a]
                result.append((start, numbers[b]))
            return result

        return chinese_example(words, {"base": moved(sentence.base), "maximal": moved(sentence.maximal)}, text)

    def _goes_on(self, tokens: Sequence[Word], forms: Sequence[str], i: int, at_edge: bool) -> bool:
        """Whether word i is to be joined to the one before it."""
        if at_edge:
            return False
        (left, left_tag), (right, tag) = tokens[i - 1], tokens[i]
        if left + right in self._lettered or forms[i - 1] + forms[i] in ADVERBS:
            return True
        if _is_name_dot(tokens, i) or _is_name_dot(tokens, i - 1):
            return True
        votes = self._joins.get((forms[i - 1], forms[i]), 0)
        is_affix = tag.startswith("SF") or (left_tag.startswith("PF") and (votes > 0 or len(right) == 1))
        is_full_name = left_tag == tag == "NNP" and (len(left), len(right)) == (1, 2)
        if not (votes or is_affix or is_full_name) or not _JOINABLE.fullmatch(left + right):
            return False
        if is_affix or is_full_name:
            return True
        if tag == "NNB" and left_tag in ("CD", "DT"):  # a count stays apart from its unit, and a term drops both
            return left_tag == "CD" and forms[i] in _DATE_UNITS
        if left_tag == tag == "NNP" and len(left + right) <= 4:
            return True
        return votes >= _FIRM_VOTES or forms[i - 1] + forms[i] in self._dictionary


def _is_name_dot(tokens: Sequence[Word], i: int) -> bool:
    """Whether word i is the dot in a foreign name, such as 玛丽·居里."""
    if tokens[i][0] not in _NAME_DOTS or not 0 < i < len(tokens) - 1:
        return False
    return all(tag == "NNP" and _JOINABLE.fullmatch(word) for word, tag in (tokens[i - 1], tokens[i + 1]))


def _disputes(words: Sequence[str], disputed: frozenset[int]) -> Iterable[tuple[int, int, tuple[int, ...]]]:
    """Yield (first word, stop, spaCy's edges within) for each disputed stretch between two agreed edges."""
    if not disputed:
        return
    edges = [0, *accumulate(map(len, words))]
    agreed = [i for i, edge in enumerate(edges) if edge not in disputed]
    for first, stop in pairwise(agreed):
        start = edges[first]
        inner = tuple(at - start for at in range(start + 1, edges[stop]) if at in disputed and at not in edges)
        if inner or stop - first > 1:
            yield first, stop, inner


def _joined_label(parts: Sequence[Word]) -> str:
    tags = [tag for _, tag in parts]
    stems = [tag for tag in tags if not tag.startswith(("PF", "SF"))] or ["NN"]
    if tags[-1] == "SFN":
        return next((f"{tag}+SFN" for tag in ("NNP", "VV", "JJ") if tag == stems[-1]), "NN+SFN")
    if tags[-1].startswith("SF"):
        return _RENAMED[tags[-1]]
    if tags[0].startswith("PF") and stems[-1] == "NN":
        return "PFA+NN"
    if stems[-2:] == ["CD", "NNB"]:
        return "CD+NNB"
    if "+".join(tags) in JOINED:
        return "+".join(tags)
    if stems[-1] == "NN" or "FW" in stems:
        return "NNP" if stems[0] == "NNP" else "NN"
    if stems[-1] in ("NNP", "NNB"):
        return stems[-1]
    return next((tag for tag in ("VV", "JJ", "MD") if tag in stems), _RENAMED.get(stems[0], stems[0]))
