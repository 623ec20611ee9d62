"""Pipelines for languages that fastnp has no model of."""

import json
import pickle

import pytest
from click.testing import CliRunner

import fastnp
from fastnp import Extractor, PerceptronChunker, Pipeline, Segmenter, Sentence
from fastnp.cli import main
from fastnp.train.profiling import profile_for
from tests.chunk import toy
from tests.train.treebanks import LANGUAGES, corpus, pipeline, treebank

RUSSIAN = "Этот старый кот видел мой сад."
JAPANESE = "この古い水車探すコーヒー。"


def found(code, text, lang=None, **options):
    return [(p.text, p.head, p.term) for p in Extractor(lang or code, pipeline=pipeline(code), **options)(text)]


def texts(*arguments, **options):
    return [text for text, _, _ in found(*arguments, **options)]


@pytest.mark.parametrize("code", LANGUAGES)
def test_a_language_is_learned_in_its_own_script(code):
    assert pipeline(code).lang == code
    assert fastnp.evaluate(pipeline(code), corpus(code, seed=1, size=40)).f1 > 97


@pytest.mark.parametrize(
    ("code", "text", "phrases"),
    [
        ("pt", "Ana Lima viu o gato velho.", [("Ana Lima", "Ana", "ana lima"), ("o gato velho", "gato", "gato velho")]),
        ("fr", "L'oiseau suit l’étang.", [("L'oiseau", "oiseau", "oiseau"), ("l’étang", "étang", "étang")]),
        ("ru", "Она видел ЭТОТ мост.", [("Она", "Она", ""), ("ЭТОТ мост", "мост", "мост")]),
        ("ko", "우리 찾았다 그 낡은 다리.", [("우리", "우리", ""), ("그 낡은 다리", "다리", "낡은 다리")]),
        ("ja", "田中花子見たこの庭。", [("田中花子", "花子", "田中花子"), ("この庭", "庭", "庭")]),
        ("th", "เขาเห็นแม่น้ำเก่า", [("เขา", "เขา", ""), ("แม่น้ำเก่า", "แม่น้ำ", fastnp.term_key("แม่น้ำเก่า"))]),
    ],
)
def test_heads_and_terms(code, text, phrases):
    assert found(code, text) == phrases


def test_auto_leaves_other_scripts_to_the_bundled_models():
    english, chinese = "The old mill is near a river.", "他买了电脑。"
    mixed = f"{RUSSIAN} {english} {chinese}"
    assert texts("ru", mixed, "auto") == ["Этот старый кот", "мой сад", "The old mill", "a river", "他", "电脑"]
    assert texts("ru", f"{chinese}{RUSSIAN}") == ["Этот старый кот", "мой сад"]
    assert texts("ja", f"{JAPANESE}{english}", "auto") == ["この古い水車", "コーヒー", "The old mill", "a river"]
    assert texts("pt", f"{chinese}Ela viu o rio.", "auto") == ["他", "电脑", "Ela", "o rio"]


def test_han_among_korean_words_and_a_scripts_own_full_stop():
    assert "고양이" in " ".join(texts("ko", "中 고양이 보았다 美 大使 정원."))
    hindi = Extractor("hi", pipeline=pipeline("hi"))._tagged(["हम देखा नदी। मैं पाया पुल।"])
    assert hindi.begins_sentence.tolist() == [True, False, False, False] * 2


def test_an_english_ud_treebank_keeps_its_contractions_whole():
    english = Extractor("en", pipeline=Pipeline.train(corpus("de"), lang="en", epochs=1))
    assert [token.text for token in english.tokens("Ann's dont")] == ["Ann's", "dont"]
    assert english("Der alte Kater sah ein Garten und er fand sie nicht."), "its own language is not foreign to it"


def test_a_users_words_and_stop_words():
    assert texts("ru", RUSSIAN, stop_words=["Старый Кот"]) == ["мой сад"]
    assert texts("ru", "Он нашёл видел камень.", user_words=["видел камень"]) == ["Он", "видел камень"]


@pytest.mark.parametrize("code", ["de", "ja", "ko"])
def test_a_users_word_is_a_noun_whatever_capitals_mean_in_the_corpus(code):
    tokens = Extractor(code, pipeline=pipeline(code), user_words=["xyz"]).tokens("xyz")
    assert [token.tag for token in tokens] == ["NOUN"]


def test_a_segmenter_for_another_language():
    assert Segmenter(pipeline=pipeline("ja")).cut(JAPANESE) == ["この", "古い", "水車", "探す", "コーヒー", "。"]
    assert Segmenter(["古い水車"], pipeline=pipeline("ja")).cut(JAPANESE)[:2] == ["この", "古い水車"]
    thai = Segmenter(["แม่น้ำเก่า"], pipeline=pipeline("th"))
    assert thai.cut("เขาเห็นหินนี้") == ["เขา", "เห็น", "หิน", "นี้"]


@pytest.mark.parametrize(("code", "text"), [("ru", RUSSIAN), ("ja", JAPANESE), ("th", "เขาเห็นหินนี้")])
def test_a_chunker_from_the_same_treebank_and_a_saved_copy_agree(code, text, tmp_path):
    expected = found(code, text)
    assert len(expected) == 2
    assert found(code, text, "auto", chunker=PerceptronChunker.train(corpus(code), epochs=3)) == expected
    pipeline(code).save(tmp_path / "model")
    copy = pickle.loads(pickle.dumps(Extractor(code, pipeline=tmp_path / "model")))
    assert [(p.text, p.head, p.term) for p in copy(text)] == expected


def test_the_commands(tmp_path, monkeypatch):
    def run(command):
        result = CliRunner().invoke(main, command.split(), catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout)

    monkeypatch.chdir(tmp_path)
    (tmp_path / "ja.conllu").write_text(treebank("ja"), encoding="utf-8")
    (tmp_path / "in.txt").write_text(JAPANESE, encoding="utf-8")
    trained = run("train ja.conllu -o ja.fnp -m pipeline --lang ja --epochs 4 --hold-out 10 --json -q")
    assert trained["models"][0]["f1"] > 97
    assert run("evaluate ja.conllu ja.fnp --json")["models"][0]["f1"] > 97
    assert [p["term"] for p in run("extract in.txt --pipeline ja.fnp --lang ja")["phrases"]] == ["古い水車", "コーヒー"]
    assert len(run("segment in.txt --pipeline ja.fnp")["words"]) == 6


@pytest.mark.parametrize(("code", "named"), [("pt", "und"), ("ru", "und"), ("ja", "und"), ("lzh", "zh")])
def test_auto_takes_no_other_language_for_english(code, named):
    assert profile_for(corpus(code), "auto").code == named
    assert profile_for(toy.corpus("base"), "auto").code == "en"


def test_abbreviations_are_learned():
    def sentence(text):
        words = text.replace("+", " +").split()
        spaces = [not word.startswith("+") for word in words[1:]] + [True]
        return Sentence([(word.lstrip("+"), "NOUN") for word in words], [(0, 1)], spaces=spaces)

    sentences = [sentence("ул. Мира дом+. 5 сад+."), sentence("стр+. 7 и стр+. 8 и дом и дом+.")]
    assert profile_for(sentences, "ru").words["abbreviations"] == "стр ул"


def respelled(code, spell):
    return [Sentence([(spell(word), tag) for word, tag in s.tokens], s.phrases) for s in corpus(code)]


@pytest.mark.parametrize(
    ("sentences", "lang", "reason"),
    [
        (lambda: corpus("ru"), "en", "written in Cyrillic; give its language's own code"),
        (lambda: corpus("ja"), "zh", "written in Han and Hiragana"),
        (lambda: corpus("pt"), "Portuguese", "the code of a language"),
        (lambda: respelled("pt", lambda word: "_"), "pt", "withholds its words"),
        (lambda: respelled("pt", lambda word: chr(0xE000 + len(word))), "tlh", "pictures or private characters"),
        (lambda: [Sentence(s.tokens, []) for s in corpus("pt")], "pt", "no phrase"),
        (
            lambda: [Sentence(s.tokens, s.phrases, spaces=[False] * len(s.tokens)) for s in corpus("pt")],
            "pt",
            "Latin words with no spaces",
        ),
    ],
)
def test_a_corpus_that_cannot_be_learned_is_refused_with_the_reason(sentences, lang, reason):
    with pytest.raises(ValueError, match=reason):
        Pipeline.train(sentences(), lang=lang)
