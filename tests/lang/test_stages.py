"""A language is data: the engine's code knows one only by its profile."""

import re
from pathlib import Path

import pytest

import fastnp
from fastnp.lang.known import LANGUAGES

ENGINE = Path(fastnp.__file__).parent / "engine"
_CODES = "|".join(LANGUAGES)
_PROSE = re.compile(r'""".*?"""|(?:^|  )# [^\n]*', re.DOTALL | re.MULTILINE)
_NAME = re.compile(
    rf"""english|chinese|["']({_CODES})["']|\blang\.({_CODES})\b|\blang import .*\b({_CODES})\b"""
    rf"|\b({_CODES})_|_({_CODES})\b",
    re.IGNORECASE,
)


def names_in(source):
    return [match[0] for match in _NAME.finditer(_PROSE.sub("", source))]


def test_no_stage_names_a_language():
    """bundled.py is no stage: it only finds the models inside the wheel."""
    files = [path for path in ENGINE.rglob("*") if path.suffix in (".py", ".pyx", ".pxd", ".pxi")]
    assert len(files) > 30
    named = {path.name: names_in(path.read_text("utf-8")) for path in files if path.name != "bundled.py"}
    assert not {name: found for name, found in named.items() if found}


@pytest.mark.parametrize(
    "line",
    ['if lang == "zh":', "cdef bint is_english", "from fastnp.lang import en", "import fastnp.lang.zh", "en_words"],
)
def test_a_name_is_found_in_code_but_not_in_prose(line):
    assert names_in(line)
    assert not names_in(f'"""{line}"""\nlength = 1  # {line}\n')
