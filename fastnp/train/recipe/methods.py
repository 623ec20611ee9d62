"""Rebuilds the chunkers of the papers' methods: `python -m fastnp.train.recipe.methods [METHOD...] [en] [zh]`.

They learn from the bundled pipelines' tokens, so rebuild those first.
"""

import lzma
import sys
from collections.abc import Callable

from fastnp._base.atomic import atomic_write
from fastnp.chunk.base import Chunker
from fastnp.engine.bundled import method_path
from fastnp.lang.known import LANGUAGES
from fastnp.train.recipe import base_methods, maximal_methods

# Each takes a language's code.
RECIPES: dict[str, Callable[[str], Chunker]] = {
    "patterns": base_methods.patterns,
    "glr": base_methods.glr,
    "boundary": maximal_methods.boundary,
    "structure": maximal_methods.structure,
}


def main(names: list[str]) -> None:
    if unknown := set(names) - {*RECIPES, *LANGUAGES}:
        sys.exit(f"{min(unknown)!r} is none of {', '.join([*RECIPES, *LANGUAGES])}")
    for lang in [name for name in names if name in LANGUAGES] or LANGUAGES:
        for method in [name for name in names if name in RECIPES] or RECIPES:
            packed = lzma.compress(RECIPES[method](lang).tobytes())
            with atomic_write(method_path(method, lang)) as file:
                file.write(packed)
            print(f"wrote {method_path(method, lang)}: {len(packed):,} bytes", file=sys.stderr)


if __name__ == "__main__":
    main(sys.argv[1:])
