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


def test_a_grid_search_clones_it(vectorizers):
    from sklearn.model_selection import GridSearchCV
    from sklearn.naive_bayes import MultinomialNB
    from sklearn.pipeline import make_pipeline

    # No phrase comes twice, so only the heads can tell the classes apart.
    texts = [f"We saw the {kind} {head}." for head in ("engine", "garden") for kind in ("old", "new", "big", "small")]
    search = GridSearchCV(
        make_pipeline(vectorizers.CountVectorizer(), MultinomialNB()),
        {"countvectorizer__analyzer": [PhraseAnalyzer(), PhraseAnalyzer(heads=True)]},
        cv=2,
    )
    assert search.fit(texts, [0] * 4 + [1] * 4).cv_results_["mean_test_score"].tolist() == [0.5, 1]
