"""`adapt`: a bundled pipeline, taught by a user's own examples."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from fastnp._base.arguments import one_of
from fastnp.chunk.base import no_progress
from fastnp.corpus.scripts import count_scripts
from fastnp.engine.bundled import bundled_pipeline
from fastnp.engine.pipeline import KINDS
from fastnp.lang.known import LANGUAGES, SEGMENTED
from fastnp.lang.profile import HAN, LATIN
from fastnp.pipeline import Pipeline
from fastnp.train.adapting import adapted
from fastnp.train.marks import Misfit, checked

if TYPE_CHECKING:
    from fastnp.chunk.base import Progress

_LISTED = 20  # misfits, in a warning
_LETTERS_A_HAN = 3  # that say about as much


def adapt(
    examples: Iterable[tuple[str, Iterable[Sequence[Any]]]],
    lang: str = "en",
    kind: str = "base",
    *,
    on_misfit: Callable[[Misfit], object] | None = None,
    progress: Progress | None = None,
) -> Pipeline:
    """Return the bundled pipeline of `lang` ("en", "zh" or "auto"), with its phrases of this `kind` taught by examples.

    Each is a text and the (start, end) of all its phrases. What they have in common is applied to other text only if
    that does clearly better than the bundled model on examples that are held out. They are remembered in any case.

    A span that cuts a token, overlaps another or lies outside its text is left out, with a warning. `on_misfit` takes
    the warning's place, and is given each: `.example` (an index), `.start`, `.end` and `.problem`.
    """
    one_of("lang", lang, (*LANGUAGES, "auto"), "; another language needs Pipeline.train")
    one_of("kind", kind, KINDS)
    marked = checked(examples)
    if lang == "auto":
        letters = count_scripts(letter for text, _ in marked for letter in text)
        lang = SEGMENTED if _LETTERS_A_HAN * letters[HAN] > letters[LATIN] else "en"

    def report(misfits: Sequence[Misfit]) -> None:
        if on_misfit is not None:
            for misfit in misfits:
                on_misfit(misfit)
            return
        lines = [f"examples[{misfit.example}]: {misfit}" for misfit in misfits[:_LISTED]]
        lines += ["on_misfit= gives the rest"] * (len(misfits) > _LISTED)
        heading = f"{len(misfits):,} of {sum(len(spans) for _, spans in marked):,} spans cannot be learned from:"
        warnings.warn("\n  ".join([heading, *lines]), stacklevel=4)

    return Pipeline.frombytes(adapted(bundled_pipeline(lang), marked, kind, report, progress or no_progress))
