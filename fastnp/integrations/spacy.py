"""A spaCy component that fills `doc.noun_chunks` with no parser: `nlp.add_pipe("fastnp")`.

spaCy imports this module by itself, through an entry point, and that registers the component.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any

from fastnp._base.extras import require

if TYPE_CHECKING:
    from spacy.language import Language
    from spacy.tokens import Doc, Span

    from fastnp.engine._results import Phrase
    from fastnp.extractor import Extractor

__all__ = ["NounChunker"]

_spacy = require("spacy", "spacy")
_GROUP = "noun_phrases"  # the key in `doc.spans`
_LABEL = "NP"


class NounChunker:
    """Puts the phrases in `doc.spans["noun_phrases"]`, which `doc.noun_chunks` then reads.

    Each span has `._.fastnp_term` and `._.fastnp_head`. The tokens are left as they are, so a phrase that begins or
    ends inside a token grows to hold it, and a token that two phrases share goes to the first.
    """

    def __init__(self, extractor: Extractor) -> None:
        self.extractor = extractor

    def __call__(self, doc: Doc) -> Doc:
        return _annotate(doc, self.extractor(doc.text))

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        docs = iter(docs)
        while batch := list(islice(docs, batch_size)):
            yield from map(_annotate, batch, self.extractor.batch([doc.text for doc in batch], threads=1))


class _ChunkIterator:
    """What spaCy calls for `noun_chunks`. A Doc that the component has not seen is left to `fallback`."""

    def __init__(self, fallback: Callable[[Any], Iterable[tuple[int, int, int]]] | None) -> None:
        self.fallback = fallback

    def __call__(self, doc: Doc) -> Iterable[tuple[int, int, int]]:
        if _GROUP in doc.spans:
            return [(span.start, span.end, span.label) for span in doc.spans[_GROUP]]
        if self.fallback is None:
            raise ValueError("this Doc has no noun chunks: the fastnp component has not been run on it")
        return self.fallback(doc)


def _annotate(doc: Doc, phrases: list[Phrase]) -> Doc:
    spans: list[Span] = []
    taken = 0
    for phrase in phrases:
        span = doc.char_span(phrase.start, phrase.end, _LABEL, alignment_mode="expand")
        if span is None or span.end <= taken:
            continue
        if span.start < taken:
            span = _spacy.tokens.Span(doc, taken, span.end, _LABEL)
        span._.fastnp_term, span._.fastnp_head = phrase.term, phrase.head
        spans.append(span)
        taken = span.end
    doc.spans[_GROUP] = spans
    doc.noun_chunks_iterator = _reading_the_group(doc.noun_chunks_iterator)
    return doc


def _reading_the_group(iterator: Any) -> _ChunkIterator:
    return iterator if isinstance(iterator, _ChunkIterator) else _ChunkIterator(iterator)


def _make_component(
    nlp: Language,
    name: str,
    lang: str | None,
    kind: str,
    chunker: str | None,
    pattern: str | None,
    pipeline: str | None,
    user_words: str | list[Any] | None,
    min_length: int,
    max_length: int | None,
    stop_words: str | list[str] | None,
    pronouns: bool,
) -> NounChunker:
    """The settings are `Extractor`'s, with models as paths. `lang` is the pipeline's own unless it is given."""
    from fastnp.extractor import Extractor

    if lang is None and nlp.lang not in ("en", "zh", "xx", "mul"):
        raise ValueError(f"fastnp knows English and Chinese, but the pipeline is for {nlp.lang!r}; set `lang` to go on")
    extractor = Extractor(
        lang or (nlp.lang if nlp.lang in ("en", "zh") else "auto"),
        kind,
        chunker=chunker,
        pattern=pattern,
        pipeline=pipeline,
        user_words=user_words,
        min_length=min_length,
        max_length=max_length,
        stop_words=stop_words,
        pronouns=pronouns,
    )
    # A Doc that comes back from another process or from disk takes its iterator from the vocabulary.
    nlp.vocab.get_noun_chunks = _reading_the_group(nlp.vocab.get_noun_chunks)
    return NounChunker(extractor)


for _extension in "fastnp_term", "fastnp_head":
    _spacy.tokens.Span.set_extension(_extension, default=None, force=True)

_spacy.language.Language.factory(
    "fastnp",
    func=_make_component,
    assigns=["doc.spans"],
    default_config={
        **dict.fromkeys(["lang", "chunker", "pattern", "pipeline", "user_words", "max_length", "stop_words"]),
        "kind": "base",
        "min_length": 1,
        "pronouns": True,
    },
)
