"""The Chinese model's examples and settings: GSD in both scripts, model-labelled raw text, and jieba's dictionary."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import partial

from fastnp.corpus.examples import Example, chinese_example
from fastnp.corpus.locations import jieba_dictionary
from fastnp.engine.words._dictionary import HAN_RANGE
from fastnp.lang import zh
from fastnp.lang.zh import templates
from fastnp.linear.training import Settings
from fastnp.train import lexicon
from fastnp.train.recipe.silver import Labelled, gsd_pairs, labelled_sentences
from fastnp.train.trainer import Plan

_FOLDS = 4
# GSD splits affixes off, and users want them joined. The label keeps the parts, for chunkers trained on GSD.
_JOINED = {
    "NN+SFN": "NN", "NNP+SFN": "NNP", "VV+SFN": "NN", "JJ+SFN": "NN", "CD+SFN": "NN",
    "PFA+NN": "NN", "PFA+NNP": "NNP", "NN+SFV": "VV",
}  # fmt: skip
# Affixes left over, and tags that occur once or twice.
_RENAMED = {"SFN": "NN", "SFV": "VV", "SFA": "JJ", "PFA": "JJ", "PFN": "JJ", "VERB": "VV", '"': "''", "LS": "CD"}
# Without these, a row of the tagger fits 32 bytes. A sign that the lexicon lacks is a ":".
_CLOSED = frozenset(["''", "``", "(", ")", ",", ".", "/", "HYPH", "ADD", "XX"])
_MARKS = {"''": "”", "``": "“"}


def plan(examples: Sequence[Example]) -> Plan:
    stage = partial(Settings, min_count=3, runs=4)
    stages = {
        "segmenter": stage(templates.STAGES["segmenter"], rows=50_000, epochs=10, margin=30, dropout=0.05),
        "tagger": stage(templates.STAGES["tagger"], rows=28_000, epochs=8, margin=20, dropout=0.1),
        "base": stage(templates.STAGES["base"], rows=56_000, epochs=12, margin=30, dropout=0.05),
        "maximal": stage(templates.STAGES["maximal"], rows=240_000, epochs=14),
    }
    entries = (line.split() for line in jieba_dictionary().read_text(encoding="utf-8").splitlines())
    words = ((word, int(count), tag) for word, count, tag in entries)
    dictionary = lexicon.dictionary(words, _simplified_forms(), examples)
    fixed = {"noun": "NN", "name": "NNP", "alien": "FW", "barrier": "XX"}
    sureness = lexicon.Sureness(kept_from=2, sure_from=5, share=0.95)
    return Plan(zh.PROFILE, stages, fixed, dictionary, tags=_JOINED, sureness=sureness, closed=_CLOSED)


def examples(held_out: bool = False) -> list[Example]:
    """With `held_out`, every twentieth sentence of GSD is left out, as for the teacher, to choose settings on."""
    result = [
        example_of(sentence)._replace(weight=2 - is_copy, fold=i % _FOLDS, is_copy=bool(is_copy))
        for i, pair in enumerate(gsd_pairs())
        if i % 20 or not held_out
        for is_copy, sentence in enumerate(pair)
    ]
    silver = labelled_sentences()
    return result + [example_of(sentence, sentence.text)._replace(fold=i % _FOLDS) for i, sentence in enumerate(silver)]


def example_of(sentence: Labelled, text: str | None = None) -> Example:
    """Join each affix to its stem, unless a phrase's edge parts them."""
    edges = {edge for span in sentence.base for edge in span}
    parts: list[list[tuple[str, str]]] = []
    numbers = []
    for i, (word, tag) in enumerate(sentence.tokens):
        affixed = parts and (tag.startswith("SF") or parts[-1][-1][1].startswith("PF"))
        if affixed and _is_han(parts[-1][-1][0][-1] + word[0]) and (i not in edges or tag == "SFV"):
            parts[-1].append((word, tag))
        else:
            parts.append([(_MARKS.get(word, word), tag)])
        numbers.append(len(parts) - 1)

    def moved(spans: Iterable[tuple[int, int]]) -> list[tuple[int, int]]:
        whole = [0, *(i for i in range(1, len(numbers)) if numbers[i] != numbers[i - 1]), len(numbers)]
        return [(numbers[a], numbers[b - 1] + 1) for a, b in spans if a in whole and b in whole]

    words = [("".join(word for word, _ in part), _label([tag for _, tag in part])) for part in parts]
    if text is not None and "".join(text.split()) != "".join(word for word, _ in words):
        text = None
    return chinese_example(words, {"base": moved(sentence.base), "maximal": moved(sentence.maximal)}, text)


def _label(tags: list[str]) -> str:
    if len(tags) == 1:
        return _RENAMED.get(tags[0], tags[0])
    stem = next((tag for tag in tags if not tag.startswith(("PF", "SF"))), "NN")
    label = f"{stem}+{tags[-1]}" if tags[-1].startswith("SF") else f"PFA+{stem}"
    return label if label in _JOINED else {"SFN": "NN+SFN", "SFV": "NN+SFV", "SFA": "JJ"}.get(tags[-1], stem)


def _is_han(text: str) -> bool:
    return all(ord(character) in HAN_RANGE for character in text)


def _simplified_forms() -> dict[str, str]:
    """Map each Traditional character to what stands for it most often in GSD's Simplified edition."""
    seen: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for simplified, traditional in gsd_pairs():
        for short, full in zip(simplified.text, traditional.text, strict=True):
            if _is_han(short + full) and simplified is not traditional:
                seen[full][short] += 1
    return {full: forms.most_common(1)[0][0] for full, forms in seen.items()}
