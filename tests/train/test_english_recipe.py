"""The parts of the English recipe that need no corpus."""

import numpy as np
import pytest

from fastnp import Extractor, Pipeline
from fastnp._base._characters import word_key
from fastnp._base.container import Container
from fastnp.lang import en
from fastnp.lang.en.templates import STAGES
from fastnp.lang.roles import roles_of
from fastnp.linear.training import Settings
from fastnp.train.precedents import Contexts
from fastnp.train.recipe import english_variants
from fastnp.train.recipe.english_parses import Word, example_of, learn_converter, with_phrases
from fastnp.train.recipe.english_treebanks import SUBORDINATOR, tidy
from fastnp.train.trainer import Plan, train
from fastnp.train.traits import Traits, Vocabulary

# Each word has its tag, the distance to its head, its relation, and the numbers of its base and maximal phrase.
PARSES = [
    "Mark/NNP/1/compound/1/1 Hill/NNP/1/nsubj/1/1 handed/VBD/0/ROOT/0/0 the/DT/1/det/2/2 cook/NN/-2/dative/2/2 "
    "a/DT/1/det/3/3 bowl/NN/-4/dobj/3/3 of/IN/-1/prep/0/3 rice/NN/-1/pobj/4/3 ././-7/punct/0/0",
    "Ann/NNP/2/poss/1/1 's/POS/-1/case/0/1 guests/NNS/1/nsubj/2/1 looked/VBD/0/ROOT/0/0 tired/JJ/-1/acomp/0/0 "
    "at/IN/-2/prep/0/0 noon/NN/-1/pobj/3/2 ././-4/punct/0/0",
    "Police/NNS/1/nsubj/1/1 looked/VBD/0/ROOT/0/0 for/IN/-1/prep/0/0 skid/NN/1/compound/2/2 marks/NNS/-2/pobj/2/2 "
    "././-4/punct/0/0",
]


def parsed(line):
    fields = (item.split("/") for item in line.split())
    return [Word(text, tag, True, int(head), rel, int(a), int(b)) for text, tag, head, rel, a, b in fields]


def test_the_converter_gives_new_words_the_convention_that_it_was_shown():
    texts = [parsed(line) for line in PARSES]
    converter = learn_converter([(example_of(words), words) for words in texts] * 20)
    unseen = [[word._replace(text=word.text + "x", base=0, maximal=0) for word in words] for words in texts]
    found = [example_of(words).phrases for words in with_phrases(unseen, converter)]
    assert found == [example_of(words).phrases for words in texts]


@pytest.mark.parametrize("kind", ["statement", "headline", "order", "question", "fragment"])
def test_written_sentences_keep_their_nouns_in_phrases_and_their_verbs_out(kind, monkeypatch):
    endings = {"VB": "", "VBP": "", "VBZ": "s", "VBD": "ed", "VBN": "ed", "VBG": "ing"}
    verbs = [{tag: stem + ending for tag, ending in endings.items()} for stem in ("hand", "look", "mark")]
    table = {(form, tag): verb for verb in verbs for tag, form in verb.items()}
    monkeypatch.setattr(english_variants, "conjugations", lambda: table)
    write, texts = getattr(english_variants.Writer(map(parsed, PARSES)), kind), set()
    for _ in range(200):
        example = example_of(write())
        texts.add(example.text)
        inside = {i for start, end in example.phrases["base"] for i in range(start, end)}
        assert inside == {i for i, label in enumerate(example.labels) if label.startswith(("NN", "DT"))}
        assert ("NNS", "VBZ") not in zip(example.labels, example.labels[1:], strict=False)
    assert len(texts) > 20


def test_tags_are_brought_to_one_convention():
    tokens = [("If", "IN"), ("to", "TO"), ("go", "VB"), ("to", "TO"), ("town", "NN"), ("by", "IN")]
    assert [tag for _, tag in tidy(tokens)] == [SUBORDINATOR, "TO", "VB", "IN", "NN", "IN"]


def test_an_unseen_form_takes_after_the_other_forms_of_its_verb():
    labels = ["DT", "NN", "NNS", "VB", "VBZ"]
    endings = {"NN": "", "NNS": "s", "VB": "", "VBZ": "s"}
    forms = [(stem + end, stem, label) for stem in ("cut", "hit", "table") for label, end in endings.items()]
    seen = [("cut", "VB"), ("hit", "VB"), ("table", "NN"), ("the", "DT")] * 50
    keys, numbers = np.array([(word_key(word), labels.index(label)) for word, label in seen]).T
    traits = Traits(Vocabulary(forms, {}), labels, [*map(roles_of, labels)])
    known = traits.describe(keys, numbers, np.zeros_like(numbers), np.zeros(len(keys), bool), 1)
    leaning = dict(zip(known.words.tolist(), known.traits[:, 0].tolist(), strict=True))
    assert leaning[word_key("cuts")] == leaning[word_key("hits")] != leaning[word_key("tables")]
    assert word_key("the") not in known.words[known.never_sure]


def test_a_plan_with_contexts_stores_precedents_that_keep_the_tags():
    examples = [example_of(parsed(line))._replace(fold=fold) for line in PARSES for fold in range(4)]
    stages = {stage: Settings(STAGES[stage], rows=4000) for stage in ("tagger", "base")}
    fixed = {"noun": "NN", "name": "NNP", "alien": "FW", "barrier": "SYM"}
    contexts = Contexts(("word:0 reading:1",), bits=8, sure_from=4, share=0.99)
    file = train(examples, Plan(en.PROFILE, stages, fixed, contexts=contexts), lambda *_: None)
    stored = Container.frombytes(file).child("tagger", "weights").child("precedents", "precedents")
    assert np.count_nonzero(stored.section("entries", "I")) > 10
    tokens = Extractor("en", pipeline=Pipeline.frombytes(file)).tokens(examples[0].text)
    assert [token.tag for token in tokens] == list(examples[0].labels)
