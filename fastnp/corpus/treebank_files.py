"""Which files of a folder make a treebank, and their lines."""

import re
from collections.abc import Iterator
from pathlib import Path

from fastnp._base.atomic import StrPath
from fastnp.corpus.decoding import whole_text

_NOT_DATA = re.compile(
    r"\.|(readme|licen[cs]e|copying|notice|changelog|contributing|citation)\b|.*[-_](readme|licen[cs]e)(\.\w+)?$"
    r"|(stats\.xml|eval\.log|not-to-release|makefile|__macosx|thumbs\.db|desktop\.ini)$|.*\.(md|pdf|py|pl|sh|ya?ml)$",
    re.IGNORECASE,
)
_UD_FILE = re.compile(r".+-ud-.+\.conllu(\.\w+)?")


def treebank_files(path: StrPath) -> list[Path]:
    """The file itself, or the treebank's files under a folder, in order of name."""
    root = Path(path)
    return list(_files_under(root, ())) if root.is_dir() else [root]


def _files_under(folder: Path, ancestors: tuple[Path, ...]) -> Iterator[Path]:
    real = folder.resolve()
    entries = sorted(folder.iterdir())
    if _is_from_universal_dependencies({entry.name for entry in entries}):
        # Beside its data such a folder has the same sentences as plain text, their sources, and scripts.
        entries = [entry for entry in entries if ".conllu" in entry.suffixes]
    for entry in entries:
        if _NOT_DATA.match(entry.name):
            continue
        if not entry.is_dir():
            yield entry
        elif not real.is_relative_to(entry.resolve()) and entry.resolve() not in ancestors:  # a link that loops
            yield from _files_under(entry, (*ancestors, real))


def _is_from_universal_dependencies(names: set[str]) -> bool:
    data = [name for name in names if _UD_FILE.fullmatch(name)]
    signs = {"stats.xml", "eval.log", "not-to-release", *(name.partition(".conllu")[0] + ".txt" for name in data)}
    return bool(data) and not names.isdisjoint(signs)


def read_lines(file: StrPath) -> list[str]:
    """Return the lines of a text file, compressed or not, in any encoding that is detected in documents."""
    return whole_text(file).split("\n")
