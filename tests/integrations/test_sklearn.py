import pickle

import pytest

from fastnp import Extractor
from fastnp.integrations.sklearn import PhraseAnalyzer

TEXTS = ["The Search Engine reads it.", "They repaired a jet engine.", "We like the search engine.", "他买了一台电脑。"]


@pytest.fixture
def vectorizers():
    return pytest.importorskip("sklearn.feature_extraction.text")


def test_the_features_are_terms_without_pronouns():
    assert PhraseAnalyzer()(TEXTS[0]) == ["search engine"]
    assert PhraseAnalyzer(heads=True)(TEXTS[0] + TEXTS[3]) == ["search engine", "engine", "电脑"]
    assert PhraseAnalyzer()(None) == []


def test_the_extractor_is_checked():
    with pytest.raises(TypeError, match="extractor must be an Extractor or None, not str"):
        PhraseAnalyzer("en")


def test_a_fitted_vectorizer_pickles(vectorizers):
    vectorizer = vectorizers.TfidfVectorizer(analyzer=PhraseAnalyzer(Extractor(stop_words=["jet engine"])))
    matrix = vectorizer.fit_transform(TEXTS).toarray().tolist()
    assert vectorizer.get_feature_names_out().tolist() == ["search engine", "电脑"]
    assert matrix == [[1, 0], [0, 0], [1, 0], [0, 1]]
    copy = pickle.loads(pickle.dumps(vectorizer))
    assert copy.transform(TEXTS).toarray().tolist() == copy.fit_transform(TEXTS).toarray().tolist() == matrix


def test_parameters():
    analyzer = PhraseAnalyzer(Extractor(min_length=3))
    assert analyzer.set_params(extractor=None, heads=True)(TEXTS[0]) == ["search engine", "engine"]
    with pytest.raises(ValueError, match="not 'head'"):
        analyzer.set_params(head=False)


@pytest.mark.parametrize(
    "grid",
    [
        {"countvectorizer__analyzer": [PhraseAnalyzer(), PhraseAnalyzer(heads=True)]},
        {"countvectorizer__analyzer__heads": [False, True], "countvectorizer__analyzer__extractor": [Extractor("en")]},
    ],
)
def test_a_grid_search_clones_and_tunes_it(vectorizers, grid):
    from sklearn.model_selection import GridSearchCV
    from sklearn.naive_bayes import MultinomialNB
    from sklearn.pipeline import make_pipeline

    # No phrase comes twice, so only the heads can tell the classes apart.
    texts = [f"We saw the {kind} {head}." for head in ("engine", "garden") for kind in ("old", "new", "big", "small")]
    pipeline = make_pipeline(vectorizers.CountVectorizer(analyzer=PhraseAnalyzer()), MultinomialNB())
    search = GridSearchCV(pipeline, grid, cv=2)
    assert search.fit(texts, [0] * 4 + [1] * 4).cv_results_["mean_test_score"].tolist() == [0.5, 1]


def test_features_by_key(vectorizers):
    from sklearn.base import clone

    analyzer = PhraseAnalyzer(heads=True, by="key")
    assert analyzer("We like the Search Engines.") == ["search engine", "engine"]
    index = clone(
        vectorizers.CountVectorizer(analyzer=PhraseAnalyzer(Extractor(kind="index", markup="html"), by="key"))
    )
    assert index.fit_transform(["<p>We like <b>jet</b> engines.", "We like the engine."]).sum(axis=0).tolist() == [
        [2, 1, 1]
    ]
    assert index.get_feature_names_out().tolist() == ["engine", "jet", "jet engine"]
    with pytest.raises(ValueError, match="by must be one of 'term', 'key'"):
        analyzer.set_params(by="head")
