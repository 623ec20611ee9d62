import gzip
import pickle
import re

import pytest

from fastnp import FormatError, read_corpus

COLUMNS = "The DT B-NP\ncat NN I-NP\nsaw VBD B-VP\nher PRP B-NP\ntwice RB O\n\n# # B-NP\n5 CD I-NP\n"
PENN = """( (S (NP-SBJ (NP (DT the) (NN town) (POS 's)) (JJ old) (NN mill))
  (VP (VBD faced) (NP (NP (DT a) (NN row)) (PP (IN of) (NP (NNS elms))) (, ,)) (NP (-NONE- *T*))) (. .)) )
"""
SINICA = "#1:1.[7] S(a:NP(H:Nh:我)|H:VC2:買|g:NP(p:N‧的(h:NP(H:Nc:山上)|H:DE:的)|H:Na:茶))#。(P)\n"


def conllu(*rows):
    return "".join(
        f"{i}\t{w}\t_\tX\t{t}\t_\t{h}\t{r}\t_\t_\n" for i, (w, t, h, r) in enumerate(map(str.split, rows), 1)
    )


GSD = "# sent_id = 1\n" + conllu(
    "茶叶 NN 2 nmod", "商店 NN 4 nmod", "的 DEC 2 case", "老板 NN 5 nsubj", "来 VV 0 root", "。 . 5 punct"
)


@pytest.fixture
def read(tmp_path):
    def read(content, kind="base"):
        path = tmp_path / "corpus"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_corpus(path, kind)

    return read


@pytest.mark.parametrize(
    ("text", "kind", "first_token", "phrases"),
    [
        (COLUMNS, "base", ("The", "DT"), [[(0, 2), (3, 4)], [(0, 2)]]),
        (PENN, "base", ("the", "DT"), [[(0, 2), (3, 5), (6, 8), (9, 10)]]),
        (PENN, "maximal", ("the", "DT"), [[(0, 5), (6, 10)]]),
        (GSD, "base", ("茶叶", "NN"), [[(0, 2), (3, 4)]]),
        (GSD, "maximal", ("茶叶", "NN"), [[(0, 4)]]),
        (SINICA, "maximal", ("我", "Nh"), [[(0, 1), (2, 5)]]),
    ],
)
def test_each_format_however_it_was_saved(read, text, kind, first_token, phrases):
    sentences = read(text, kind)
    assert sentences[0].tokens[0] == first_token
    assert [sentence.phrases for sentence in sentences] == phrases
    assert (sentences[0].tree is None) == (text is COLUMNS)
    assert pickle.loads(pickle.dumps(sentences)) == sentences
    for saved in (
        "\ufeff" + text.replace("\n", "\r\n"),
        text.encode("utf-16"),
        gzip.compress(text.encode()),
        text.strip(),
    ):
        assert read(saved, kind) == sentences
    assert not any(sentence.phrases for sentence in read(text, None))


@pytest.mark.parametrize(
    ("text", "kind", "encoding"),
    [(GSD, "base", "gb2312"), (SINICA, "maximal", "cp950"), ("the DT B-NP\ncafé NN I-NP\n", "base", "cp1252")],
    ids=["GB2312", "Big5", "Windows-1252"],
)
def test_older_encodings(read, text, kind, encoding):
    assert read(text.encode(encoding), kind) == read(text, kind)


@pytest.mark.parametrize(
    "labels", ["I-NP I-NP B-NP O I-NP", "B-NP I-NP B-NP O B-NP", "B-NP E-NP S-NP O S-NP", "B L U O U"]
)
def test_label_schemes(read, labels):
    assert read("".join(f"w NN {label}\n" for label in labels.split()))[0].phrases == [(0, 2), (2, 3), (4, 5)]


def universal(*rows):
    """Rows are "index word tag head relation", or "first-last word"; + before a row's end means no space after it."""
    lines = []
    for row in rows:
        index, word, tag, head, relation = (*row.rstrip("+").split(), "_", "_", "_")[:5]
        notes = "SpaceAfter=No" if row.endswith("+") else "CorrectSpaceAfter=No"
        lines.append(f"{index}\t{word}\t_\t{tag}\tx\t_\t{head}\t{relation}\t_\t{notes}\n")
    return "".join(lines)


def phrases_of(sentence):
    return [" ".join(word for word, _ in sentence.tokens[start:end]) for start, end in sentence.phrases]


def test_a_chinese_prefix_stays_in_its_phrase_under_either_name(read):
    for relation in "case", "case:pref":
        (sentence,) = read(conllu(f"总 PFA 2 {relation}", "面积 NN 3 nsubj", "增加 VV 0 root"))
        assert phrases_of(sentence) == ["总 面积"]


@pytest.mark.parametrize(
    ("rows", "phrases"),
    [
        (
            ["1 as DET 3 det", "2 duas NUM 3 nummod", "3 casas NOUN 0 root", "4 velhas ADJ 3 amod"],
            ["as duas casas velhas"],
        ),
        (["1 casa NOUN 0 root", "2 de ADP 3 case", "3 pedra NOUN 1 nmod"], ["casa", "pedra"]),
        (["1 Rio PROPN 0 root", "2 de ADP 3 case", "3 Prata PROPN 1 flat:name"], ["Rio de Prata"]),
        (["1 rio NOUN 0 root", "2 largo ADJ 1 amod", "3 e CCONJ 4 cc", "4 fundo ADJ 2 conj"], ["rio largo"]),
        (["1 mijn PRON 2 nmod:poss", "2 huis NOUN 0 root", "3 Jans PROPN 2 nmod:poss"], ["mijn huis", "Jans"]),
        (["1 de ADP 3 case", "2 acordo NOUN 1 fixed", "3 ela PRON 0 root"], ["ela"]),
    ],
)
def test_base_phrases_of_any_ud_treebank(read, rows, phrases):
    assert phrases_of(read(universal(*rows))[0]) == phrases


def test_a_contraction_is_one_word_unless_no_phrases_are_asked_for(read):
    text = universal(
        "1-2 dell'+", "1 di ADP 3 case", "2 l' DET 3 det", "3 acqua NOUN 0 root", "3.1 è AUX", "4-5 darlo+",
        "4 dar VERB 5 acl", "5 lo PRON 3 obj", "6 . PUNCT 3 punct",
    )  # fmt: skip
    (sentence,) = read(text)
    assert sentence.tokens == [("dell'", "ADP"), ("acqua", "NOUN"), ("darlo", "VERB"), (".", "PUNCT")]
    assert (sentence.spaces, sentence.phrases) == ([False, True, False, True], [(1, 2)])
    assert sentence.tree.heads == (1, -1, -1, 1)  # "darlo" would depend on itself
    assert read(text, None)[0].tokens == [(word, "x") for word in ("di", "l'", "acqua", "dar", "lo", ".")]


def test_a_cloned_ud_repository_gives_its_conllu_files_alone(tmp_path):
    (tmp_path / "not-to-release").mkdir()
    for name in ("zh_x-ud-dev.conllu", "not-to-release/source.conllu"):
        (tmp_path / name).write_text(GSD, encoding="utf-8")
    for name in ("README.md", "CONTRIBUTING.md", "eval.log", "stats.xml", "zh_x-ud-dev.txt", "convert.pl"):
        (tmp_path / name).write_text("This is only running prose.")
    assert read_corpus(tmp_path) == read_corpus(tmp_path / "zh_x-ud-dev.conllu")


def test_a_folder_is_read_in_order_of_name(tmp_path):
    (tmp_path / "b").mkdir()
    for name, text in {"b/x.mrg": PENN, "a.txt": COLUMNS, "README": "Some words on it all", ".hidden": "?"}.items():
        (tmp_path / name).write_text(text)
    assert [sentence.tokens[0][0] for sentence in read_corpus(tmp_path)] == ["The", "#", "the"]


@pytest.mark.parametrize(
    ("text", "kind", "message"),
    [
        (COLUMNS, "maximal", ":1: CoNLL-2000 columns give base phrases only"),
        (SINICA, "base", ":1: the Sinica Treebank gives maximal phrases only"),
        (conllu("cats NNS 0 root"), "maximal", ":1: CoNLL-U gives maximal phrases only for Chinese"),
        (universal("1 cats _ 0 root"), "base", ":1: base phrases need a universal tag (UPOS)"),
        (universal("1 cats NOUN"), "base", ":1: base phrases need a head for every word"),
        ("cats NNS\n", "base", ":1: base phrases need a third column"),
        ("a DT B-NP\ncat NN\n", "base", ":2: expected 3 columns, found 2"),
        ("a DT B-NP\ncat NN X-NP\n", "base", ":2: 'X-NP' is not a chunk label"),
        (GSD + "7\t了\t_\n", "base", ":8: expected 10 tab-separated columns"),
        (conllu("猫 NN 9 root"), "base", ":1: head 9 is past"),
        (conllu("猫 NN 2 nmod", "狗 NN 1 nmod"), "base", ":1: word 1 depends on itself"),
        (PENN + "(S (NP (NN a))", "base", ":3: the tree that starts here is never closed"),
        (PENN + ")", "base", ":3: ')' stands outside every tree"),
        ("(S " * 5000, "base", ":1: this tree is not closed, or is over 200 brackets deep"),
        (SINICA + "#2:2.[8] NP(Head:Na:茶", "maximal", ":2: the tree is never closed"),
        ("#1:1.[7] Head:Na:茶)NP(", "maximal", ":1: ')' stands before the tree's first bracket"),
        ("#1:1.[7] Head:Na:茶|NP(Head:Na:茶)", "maximal", ":1: '|' stands before the tree's first bracket"),
        (b"caf\xc3\xa9 NN B-NP\ncaf\xc3 NN I-NP\n", "base", ":2: this is not valid utf-8"),
        ("This is only running prose.", "base", ":1: this is not CoNLL-2000 columns"),
        ("\n\n", "base", ": it holds no sentences"),
    ],
)
def test_bad_input_names_the_file_the_line_and_the_cause(read, text, kind, message):
    with pytest.raises(FormatError, match=re.escape(f"corpus{message}")):
        read(text, kind)
