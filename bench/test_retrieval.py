"""BM25 on test collections, with and without phrases. Only the full form runs it."""

import pytest

from bench.retrieval import BASELINE, CHINESE, ENGLISH, SMALLER, recipes_for, result
from fastnp.corpus.locations import MissingCorpusError

COLLECTIONS = {"English": ENGLISH, "Chinese": CHINESE}
ALLOWED_LOSS, LEAST_SAVING = 0.3, 20  # of the smaller English index: in nDCG@10, and in percent of the postings


@pytest.fixture(autouse=True)
def _only_in_the_full_form(request):
    if request.config.getoption("short"):
        raise MissingCorpusError("the short form leaves retrieval out")


@pytest.mark.parametrize(
    ("language", "recipe"), [(language, each) for language, names in COLLECTIONS.items() for each in recipes_for(names)]
)
def test_ranking(score, row, language, recipe):
    found = result(recipe, COLLECTIONS[language])
    floor = (
        round(result(BASELINE, ENGLISH).score - ALLOWED_LOSS, 2) if (language, recipe) == ("English", SMALLER) else None
    )
    row.note = f"{found.postings:.0f}% of the postings"
    score(f"BM25 in {language}, nDCG@10", recipe, found.score, floor)


def test_saving(score):
    score("postings saved in English, percent", SMALLER, 100 - result(SMALLER, ENGLISH).postings, LEAST_SAVING)
