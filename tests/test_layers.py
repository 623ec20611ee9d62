"""Imports point one way: a layer may use only itself and the layers before it, even lazily or for types."""

import ast
import re
from importlib.util import resolve_name
from pathlib import Path

import pytest

import fastnp

# From the floor up. The public calls are the modules directly in fastnp/, and its __init__ gathers the public names.
PUBLIC_CALLS = "*"
LAYERS = [
    *("_base", "automaton", "linear", "lang", "corpus", "engine", "chunk", "terms", "train"),
    *(PUBLIC_CALLS, "io", "integrations", "__init__", "cli", "__main__"),
]
PACKAGE = Path(fastnp.__file__).parent
PYTHON, CYTHON = (".py", ".pyi"), (".pyx", ".pxd", ".pxi")

_CYTHON_COMMENT = re.compile(r'(?s:""".*?""")|#.*')
_CYTHON_IMPORT = re.compile(r"(?:^|[:;])[ \t]*((?:from +\S+ +)?c?import +(?:\([^)]*\)|(?:\\\n|[^\n;])*))", re.MULTILINE)
_CYTHON_INCLUDE = re.compile(r"""^\s*include +["']fastnp/(\w+)/""", re.MULTILINE)
_IMPORT_CALL = re.compile(r"""(?:import_module|__import__)\(\s*f?["'](fastnp(?:\.\w+)+)""")


def layer_of(name, root):
    """`name` is a full one: "fastnp.engine.spans.Spans", "fastnp.extractor", "fastnp.Extractor" or "fastnp"."""
    part = [*name.split("."), "__init__"][1]
    if part not in LAYERS:
        part = PUBLIC_CALLS if part in {path.stem for path in root.iterdir()} else "__init__"
    return LAYERS.index(part)


def imported(source, suffix, package):
    """Yield the full name of all that a file of `package` imports."""
    yield from _IMPORT_CALL.findall(source)
    if suffix in CYTHON:
        source = _CYTHON_COMMENT.sub("", source)
        yield from (f"fastnp.{part}" for part in _CYTHON_INCLUDE.findall(source))
        source = "\n".join(_CYTHON_IMPORT.findall(source)).replace("cimport ", "import ")
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def breaches(root):
    found = []
    for path in sorted(path for path in root.rglob("*") if path.suffix in PYTHON + CYTHON):
        place = path.relative_to(root)
        package = ".".join(["fastnp", *place.parent.parts])
        if place.parent.parts and place.parts[0] not in LAYERS:
            found.append(f"{place.as_posix()} is in no layer")
            continue
        own = layer_of(f"{package}.{path.stem}", root)
        for name in imported(path.read_text("utf-8"), path.suffix, package):
            if name.partition(".")[0] == "fastnp" and layer_of(name, root) > own:
                found.append(f"{place.as_posix()} imports {name}")
    return found


def test_imports_point_one_way():
    assert (PACKAGE / "engine").is_dir()
    assert breaches(PACKAGE) == []


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("engine/a.py", "import os, fastnp.chunk.base"),
        ("engine/a.py", "def f():\n    from fastnp.train import trainer"),
        ("engine/a.py", "if TYPE_CHECKING:\n    from fastnp import Extractor"),
        ("engine/a.py", "import fastnp"),
        ("engine/a.py", "from fastnp import _base, terms"),
        ("engine/a.py", "import_module(f'fastnp.chunk.{name}')"),
        ("engine/scan/a.py", "from ...chunk import base"),
        ("engine/a.pyi", "from fastnp.io.documents import Documents"),
        ("linear/a.pyx", "cdef int f():\n    from fastnp.engine import (\n        spans,  # (late)\n    )"),
        ("linear/a.pyx", 'include "fastnp/engine/part.pxi"'),
        ("_base/a.pxd", "from fastnp.automaton._walk cimport step"),
        ("_base/a.pxi", "cimport cython, \\\n  fastnp.linear._weights as weights"),
        ("extractor.py", "from fastnp.io import documents"),
        ("loading.py", "from fastnp import Pipeline, sound"),
        ("extras/a.py", ""),
    ],
)
def test_a_breach_is_found(tmp_path, name, source):
    (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / name).write_text(source)
    (tmp_path / "sound.pyx").write_text('"""\nimport fastnp.cli\n"""\nfrom fastnp.engine cimport a  # import fastnp.io')
    assert [breach.split()[0] for breach in breaches(tmp_path)] == [name]
