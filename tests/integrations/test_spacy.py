import pickle
import subprocess
import sys
from importlib.metadata import entry_points

import pytest

from fastnp import Extractor

spacy = pytest.importorskip("spacy")
pytest.importorskip("fastnp.integrations.spacy")

TEXTS = {
    "en": ["The search engine reads large index files.", "", "  She saw 😀 the old café.\n\nIt works."],
    "zh": ["我们的搜索引擎使用倒排索引。", "", "请先安装 Visual Studio 插件。"],
}


def blank(lang, **config):
    nlp = spacy.blank(lang)
    nlp.add_pipe("fastnp", config=config)
    return nlp


def chunks(doc):
    return [(s.text, s.start_char, s.end_char, s._.fastnp_head, s._.fastnp_term) for s in doc.noun_chunks]


def phrases(extractor, text):
    return [(p.text, p.start, p.end, p.head, p.term) for p in extractor(text)]


@pytest.mark.parametrize("lang", TEXTS)
def test_noun_chunks_on_a_blank_pipeline(lang):
    nlp, texts = blank(lang), TEXTS[lang]
    wanted = [phrases(Extractor(lang), text) for text in texts]
    assert len(wanted[0]) >= 2
    assert [chunks(nlp(text)) for text in texts] == wanted
    assert [chunks(doc) for doc in nlp.pipe(texts, batch_size=2)] == wanted
    assert [chunks(doc) for doc in nlp.pipe(texts, batch_size=1, n_process=2)] == wanted
    assert [chunks(doc) for doc in pickle.loads(pickle.dumps(nlp)).pipe(texts)] == wanted
    assert {span.label_ for span in nlp(texts[0]).noun_chunks} == {"NP"}


def test_docs_keep_their_chunks_when_stored():
    nlp = blank("en")
    doc = nlp(TEXTS["en"][0])
    stored = spacy.tokens.DocBin(docs=[doc], store_user_data=True).to_bytes()
    assert [
        chunks(copy) for copy in spacy.tokens.DocBin(store_user_data=True).from_bytes(stored).get_docs(nlp.vocab)
    ] == [chunks(doc)]
    assert chunks(pickle.loads(pickle.dumps(doc))) == chunks(doc)
    assert [span.text for span in doc[3:].noun_chunks] == ["large index files"]


def test_settings_are_saved_with_the_pipeline(tmp_path):
    settings = {"pattern": "<PRP.>?<NN.*>+", "user_words": [["reads large", "NN"]], "min_length": 2}
    blank("en", **settings).to_disk(tmp_path)
    text = "Her search engine reads large index files."
    assert (
        chunks(spacy.load(tmp_path)(text)) == phrases(Extractor("en", **settings), text) != phrases(Extractor(), text)
    )


def test_phrases_grow_to_whole_tokens_and_never_overlap():
    nlp = blank("en")
    words = ["The search", "engine reads large", "index files", "for the users of the site", "."]
    doc = nlp(spacy.tokens.Doc(spacy.blank("en").vocab, words, [True, True, True, False, False]))
    assert [(span.text, span._.fastnp_term) for span in doc.noun_chunks] == [
        ("The search engine reads large", "search engine"),
        ("index files", "large index files"),
        ("for the users of the site", "users"),
    ]


MERGED = "We saw the New York City office and a red ball."


@pytest.mark.parametrize(
    "read",
    [
        lambda doc: doc.noun_chunks,
        lambda doc: doc.spans["noun_phrases"],
        lambda doc: [doc.spans["noun_phrases"][i] for i in range(3)],
        lambda doc: doc.copy().noun_chunks,
        lambda doc: spacy.tokens.Doc(doc.vocab).from_bytes(doc.to_bytes()).noun_chunks,
    ],
)
def test_spans_stay_on_their_words_when_entities_are_merged(read):
    nlp = blank("en")
    nlp.add_pipe("entity_ruler").add_patterns([{"label": "GPE", "pattern": "New York City"}])
    nlp.add_pipe("merge_entities")
    doc = nlp(MERGED)
    assert [(span.text, span.start, span.end, span._.fastnp_head) for span in read(doc)] == [
        ("We", 0, 1, "We"),
        ("the New York City office", 2, 5, "office"),
        ("a red ball", 6, 9, "ball"),
    ]


def test_a_merge_across_the_edge_of_a_phrase_and_a_split():
    doc = blank("en")(MERGED)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[1:3])
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[-2], ["ba", "ll"], heads=[(doc[-2], 1), (doc[-2], 1)])
    assert [(span.text, span._.fastnp_term) for span in doc.spans["noun_phrases"]][1:] == [
        ("saw the New York City office", "new york city office"),
        ("a red ball", "red ball"),
    ]


def test_a_pipeline_of_another_language_is_handed_on(monkeypatch):
    given = []
    monkeypatch.setattr("fastnp.extractor.Extractor", lambda lang, kind, **rest: given.append((lang, rest["pipeline"])))
    blank("pt", pipeline="pt.fnp")
    assert given == [("pt", "pt.fnp")]


def test_a_doc_that_it_has_not_seen_is_left_to_spacy():
    parsed = {"words": ["Cats", "sleep"], "pos": ["NOUN", "VERB"], "deps": ["nsubj", "ROOT"], "heads": [1, 1]}
    assert [span.text for span in spacy.tokens.Doc(blank("en").vocab, **parsed).noun_chunks] == ["Cats"]
    with pytest.raises(ValueError, match="has not been run"):
        list(blank("zh").make_doc("搜索引擎").noun_chunks)


def test_other_languages():
    mixed = TEXTS["en"][0] + "\n\n" + "电脑"
    assert chunks(blank("xx")(mixed)) == phrases(Extractor(), mixed)
    with pytest.raises(ValueError, match="the pipeline is for 'de'"):
        blank("de")


@pytest.mark.skipif(not entry_points(group="console_scripts", name="fastnp"), reason="fastnp is not installed")
def test_spacy_finds_the_component_without_an_import():
    code = "import spacy; nlp = spacy.blank('en'); nlp.add_pipe('fastnp'); print(*nlp('The cat is old.').noun_chunks)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "The cat\n"


def test_the_spans_of_an_index_overlap_and_its_chunks_do_not():
    text = "We saw the New York City office. We like the search engines."
    nlp = blank("en", kind="index")
    wanted = [(p.start, p.end, p.key, "en") for p in Extractor("en", "index")(text)]
    doc = nlp(text)
    for each in doc, spacy.tokens.Doc(doc.vocab).from_bytes(doc.to_bytes()):
        assert [
            (s.start_char, s.end_char, s._.fastnp_key, s._.fastnp_lang) for s in each.spans["noun_phrases"]
        ] == wanted
        assert [span.text for span in each.noun_chunks] == ["New York City office", "search engines"]

    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[-3:-1])
    last = list(doc.spans["noun_phrases"])[-1]
    assert (last.text, last._.fastnp_keys) == ("search engines", ["search engine", "search", "engine"])
    assert {key for span in doc.spans["noun_phrases"] for key in span._.fastnp_keys} == {each[2] for each in wanted}


def test_markup_and_foreign_text():
    text = "We like the <b> search </b> engine . <script> the old code </script>"
    assert [span._.fastnp_term for span in blank("en", markup="html")(text).noun_chunks] == ["", "search engine"]
    mixed = "我们使用 Python 。"
    assert [chunks(blank("en", foreign=foreign)(mixed)) != [] for foreign in ("skip", "read")] == [False, True]
