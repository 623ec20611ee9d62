"""Reads the corpora of `fastnp train` and `fastnp evaluate`."""

from fastnp.cli._files import without_outputs
from fastnp.corpus.treebank_files import treebank_files
from fastnp.corpus.treebanks import Sentence, read_corpus


def read_treebank(path: str, kind: str) -> list[Sentence]:
    """As `read_corpus`, but a folder may hold this command's own output."""
    files = treebank_files(path)
    kept = without_outputs(files, str)
    if kept == files:
        return read_corpus(path, kind)
    return [sentence for file in kept if file.stat().st_size for sentence in read_corpus(file, kind)]
