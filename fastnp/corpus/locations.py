"""Finds the corpora that training, accuracy and benchmarks read. None of them is in the repository."""

import gzip
import json
import os
from importlib.util import find_spec
from pathlib import Path

from fastnp._base.errors import FastnpError

_VARIABLE = "FASTNP_CORPORA"
_DEFAULT = Path(__file__).resolve().parents[3] / "shared" / "corpora"

_SOURCES = {
    "en/masc": "the Penn-style trees (*.mrg) of MASC, github.com/oanc/masc",
    "en/craft": "the Penn-style trees (*.tree) of github.com/UCDenver-ccp/CRAFT",
    "en/gum": "the academic, court, interview and news CoNLL-U files of github.com/amir-zeldes/gum, version 11.1",
    "en/conll2000": "the conll2000 corpus of github.com/nltk/nltk_data",
    "en/ewt": "the dev file of github.com/UniversalDependencies/UD_English-EWT",
    "en/raw": "gzipped JSON Lines (id, text) from Project Gutenberg, US presidential addresses, MASC and CRAFT",
    "en/varied": "the English texts that fastnp/models/NOTICE lists, gzipped, with a paragraph on each line",
    "en/parsed": "the texts that fastnp/models/NOTICE lists, parsed by `python -m teacher.english`",
    "zh/gsd": "github.com/UniversalDependencies/UD_Chinese-GSD and UD_Chinese-GSDSimp",
    "zh/sinica": "the sinica_treebank corpus of github.com/nltk/nltk_data",
    "zh/gcdt": "the segmented dev files of github.com/logan-siyao-peng/GCDT",
    "zh/raw": "gzipped text from ymcui/cmrc2018, DRCKnowledgeTeam/DRCD, pingcap/docs-cn, LawRefBook/Laws, "
    "d2l-ai/d2l-zh and ydli-ai/CSL on GitHub",
    "zh/varied": "the Chinese texts that fastnp/models/NOTICE lists, gzipped, with a paragraph on each line",
    "zh/thuocl": "the law and IT lists of github.com/thunlp/THUOCL",
    "markup": "the Markdown pages of github.com/fastapi/fastapi, as gzipped JSON Lines (id, text)",
    "keyphrases": "gzipped JSON Lines (id, text, keyphrases) of Inspec, SemEval, KDD, KPCrowd and CSL",
    "terms": "ACTER (github.com/AylaRT/ACTER) and ACL RD-TEC 2.0, each as gzipped JSON Lines of docs and terms",
    "retrieval": "Cranfield, CISI, MED, SciFact and CMRC 2018, each as gzipped JSON Lines of docs, queries and qrels",
    "ud": "the treebanks of github.com/UniversalDependencies, gzipped",
}
_PACKAGES = {
    "jieba": "jieba==0.42.1",
    "lemminflect": "lemminflect==0.2.3",
    "spacy_lookups_data": "spacy-lookups-data==1.0.5",
}


class MissingCorpusError(FastnpError):
    """A corpus is not on this machine. The message says where it can be had."""


def corpora_folder() -> Path:
    return Path(os.environ.get(_VARIABLE) or _DEFAULT)


def corpus_path(name: str) -> Path:
    """Return the path of a corpus or of a file in it, such as "en/masc" or "zh/gsd/dev.conllu"."""
    path = corpora_folder() / name
    if not path.exists():
        source = next(source for folder, source in _SOURCES.items() if f"{name}/".startswith(f"{folder}/"))
        raise MissingCorpusError(f"{path} is missing. It comes from {source}. {_VARIABLE} sets the corpora's folder.")
    return path


def package_file(package: str, name: str) -> Path:
    """Return the path of a data file in a package, without importing the package."""
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise MissingCorpusError(f"{package}'s {name} is missing. It comes with `pip install {_PACKAGES[package]}`.")
    return Path(spec.origin).parent / name


def jieba_dictionary() -> Path:
    """Return the path of jieba's dict.txt, whose lines are `word count tag`."""
    return package_file("jieba", "dict.txt")


def raw_texts(name: str) -> list[str]:
    """Return the texts of a gzipped raw file: its documents if it is JSON Lines, else its lines."""
    with gzip.open(corpus_path(name), "rt", encoding="utf-8") as lines:
        if name.endswith(".jsonl.gz"):
            return [json.loads(line)["text"] for line in lines]
        return [line.rstrip("\n") for line in lines if line.strip()]


def masc_files(*, held_out: bool) -> list[Path]:
    """MASC has no official split. Every tenth file is held out, whether one counts from the first or the tenth."""
    files = sorted(corpus_path("en/masc").glob("*.mrg"))
    return [file for i, file in enumerate(files) if (i % 10 in (0, 9)) == held_out]
