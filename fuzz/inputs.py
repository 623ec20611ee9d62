"""Turns a fuzzer's bytes into text and files, and holds the samples that targets share."""

import os
import tempfile
from contextlib import contextmanager
from pathlib import Path

SAVED = Path(__file__).parents[1] / "tests" / "saved"

TEXTS = [
    "The old mill's (red) well-known cat saw a stone of the garden, and she didn't go to Dr. Li at 3.5% today.",
    "图书馆的老板买了三本新书，《自然语言处理》很好。他们在北京大学学习iPhone 15。",
    "café “naïve” tap taps top\n\n* https://example.org/a?b=1 me@example.org 😀 𠮷野家 ＡＢＣ\t\ud800",
    "",
]


def as_text(data):
    """Any bytes give a text, and any text can be reached, lone surrogates included."""
    try:
        return data.decode("utf-8", "surrogatepass")
    except UnicodeDecodeError:
        return data.decode("utf-8", "ignore" if len(data) % 4 else "surrogateescape")


def as_bytes(text):
    return text.encode("utf-8", "surrogatepass")


@contextmanager
def as_file(data):
    descriptor, path = tempfile.mkstemp(prefix="fastnp-fuzz-")
    try:
        with open(descriptor, "wb") as file:
            file.write(data)
        yield path
    finally:
        os.unlink(path)
