"""A user's dictionary, as evidence that the stages weigh."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fastnp.engine.evidence.glossary import Glossary
    from fastnp.engine.scan.user_words import WordSource


def glossary_from(source: WordSource | None) -> Glossary | None:
    """Take a copy of `source`, or return None if it has no words. Without one, NumPy is not imported."""
    if source is None:
        return None
    from fastnp.engine.evidence.glossary import read_glossary

    return read_glossary(source)
