"""`Extractor(method=...)`: the papers' methods with their bundled models."""

import gzip
import pickle
import subprocess
import sys

import pytest

import fastnp
from fastnp import Extractor
from tests.released import SAVED

TEXT = "The old mill stands by a river. 学校建立了新图书馆。"
BASE_METHODS = ["patterns", "glr"]


def texts(phrases):
    return [phrase.text for phrase in phrases]


@pytest.mark.parametrize("method", BASE_METHODS)
def test_a_method_reads_both_languages(method):
    extractor = Extractor(method=method)
    assert texts(extractor(TEXT)) == ["The old mill", "a river", "学校", "新图书馆"]
    assert extractor.kind == "base"
    assert pickle.loads(pickle.dumps(extractor))(TEXT) == extractor(TEXT)
    assert len(pickle.dumps(extractor)) < 1000  # the model goes by reference
    assert "old mill" in texts(Extractor(kind="index", method=method)(TEXT))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "lr"}, "method must be"),
        ({"method": "glr", "kind": "maximal"}, "finds base phrases"),
        ({"method": "boundary", "kind": "base"}, "finds maximal phrases"),
        ({"method": "structure", "kind": "index"}, "finds maximal phrases"),
        ({"method": "glr", "pattern": "<NN>"}, "method or pattern, not both"),
        ({"method": "glr", "chunker": fastnp.PatternChunker("NN")}, "method or chunker, not both"),
    ],
)
def test_options_that_disagree_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        Extractor(**options)


def test_a_language_without_bundled_methods_is_refused():
    russian = fastnp.Pipeline.frombytes(gzip.decompress((SAVED / "pipeline-2-ru.fnp.gz").read_bytes()))
    with pytest.raises(ValueError, match="no bundled model for 'ru'"):
        Extractor(pipeline=russian, method="glr")


def test_a_model_is_read_only_when_it_is_asked_for():
    program = """
import os, sys
opened = []
sys.addaudithook(lambda event, given: event == "open" and opened.append(os.path.basename(str(given[0]))))
import fastnp
fastnp.Extractor()("A mill.")
print([name for name in opened if name.endswith(".fnp.xz")])
fastnp.Extractor("en", method="glr")("A mill.")
print([name for name in opened if name.endswith(".fnp.xz")])
"""
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    assert printed.split() == ["[]", "['en-glr.fnp.xz']"]


@pytest.mark.parametrize("method", ["boundary", "structure"])
def test_a_method_for_maximal_phrases_reads_both_languages(method):
    extractor = Extractor(method=method)
    assert extractor.kind == "maximal"
    found = extractor("The owner of the mill sold a horse. 学校的老师买了新的电脑。")
    assert texts(found) == ["The owner of the mill", "a horse", "学校的老师", "新的电脑"]
