"""The English model's examples and settings."""

from collections.abc import Iterable, Iterator
from functools import partial

from fastnp.corpus.examples import Example
from fastnp.corpus.locations import corpus_path, masc_files
from fastnp.lang import en
from fastnp.lang.en.templates import BUNDLED
from fastnp.linear.training import Settings
from fastnp.train.lexicon import Sureness
from fastnp.train.plan import Plan
from fastnp.train.precedents import Contexts
from fastnp.train.recipe import english_forms
from fastnp.train.recipe.english_parses import example_of, learn_converter, masc_parses, parsed_texts
from fastnp.train.recipe.english_treebanks import SUBORDINATOR, read
from fastnp.train.recipe.english_variants import Writer
from fastnp.train.traits import Vocabulary

_FOLDS = 4
_NOT_FREE = "GUM_court_carpet"  # from the Santa Barbara corpus, which allows no derivatives
# Fifteen labels make the narrowest row.
_REVIEWED = frozenset(
    ["DT", "IN", SUBORDINATOR, "JJ", "NN", "NNP", "NNS", "RB", "VB", "VBD", "VBG", "VBN", "VBP", "VBZ", "WDT"]
)


def plan() -> Plan:
    stage = partial(Settings, epochs=4, margin=30, dropout=0.1, min_count=8, runs=2)
    stages = {
        "tagger": stage(BUNDLED["tagger"], rows=48_000, margin=20),
        "review": stage(BUNDLED["review"], rows=64_000, epochs=6, margin=50, min_count=4, runs=4),
        "base": stage(BUNDLED["base"], rows=128_000, epochs=6, runs=3),
        "maximal": stage(BUNDLED["maximal"], rows=240_000, margin=60, least_weight=2),
    }
    return Plan(
        en.PROFILE,
        stages,
        {"noun": "NN", "name": "NNP", "alien": "FW", "barrier": "SYM"},
        tags={SUBORDINATOR: "IN"},
        sureness=Sureness(kept_from=2, sure_from=20, share=0.975),
        vocabulary=Vocabulary([*english_forms.forms()], english_forms.clusters()),
        reviewed=_REVIEWED,
        # On other raw text these settle 46% of the doubtful words, and change the tags of 0.1% of them.
        contexts=Contexts(BUNDLED["precedents"], bits=12, sure_from=20, share=0.995),
    )


def examples() -> Iterator[Example]:
    """The treebanks, then the teacher's texts, then sentences that are made out of those."""
    masc = [[*read(file)] for file in masc_files(held_out=False)]
    craft = map(read, sorted(corpus_path("en/craft").glob("*.tree"))[::2])
    gum = (read(file) for file in sorted(corpus_path("en/gum").glob("*.conllu")) if file.stem != _NOT_FREE)
    yield from _shown(masc, weight=4, small_every=3)
    yield from _shown(craft, weight=1, small_every=6)
    yield from _shown(gum, weight=1, small_every=3)

    converter = learn_converter([*masc_parses(example for document in masc for example in document)])
    texts = [*parsed_texts(converter)]
    yield from _shown(
        (filter(None, map(example_of, texts[k::_FOLDS])) for k in range(_FOLDS)), weight=1, small_every=15
    )

    writer = Writer(texts)
    for write in writer.statement, writer.headline, writer.order, writer.question, writer.fragment, writer.fragment:
        for i in range(50_000):
            if example := example_of(write()):
                yield example._replace(fold=i % _FOLDS, is_copy=True)


def _shown(documents: Iterable[Iterable[Example]], weight: int, small_every: int) -> Iterator[Example]:
    """Some examples are shown again without capitals, which teaches all capitals and titles too."""
    for number, document in enumerate(documents):
        for i, example in enumerate(document):
            example = example._replace(weight=weight, fold=number % _FOLDS)
            yield example
            if i % small_every == 0 and len(example.text.lower()) == len(example.text):
                yield example._replace(text=example.text.lower(), is_copy=True)
