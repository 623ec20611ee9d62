"""A spaCy component that fills `doc.noun_chunks` with no parser: `nlp.add_pipe("fastnp")`.

spaCy imports this module by itself, through an entry point, and that registers the component.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

from fastnp._base._normaliser import term_key
from fastnp._base.extras import require

if TYPE_CHECKING:
    from spacy.tokens import Doc, Span

    from fastnp.engine._results import Phrase
    from fastnp.extractor import Extractor

__all__ = ["NounChunker"]

_spacy = require("spacy", "spacy")
_SpanGroup = _spacy.tokens.SpanGroup
_GROUP = "noun_phrases"  # the key in `doc.spans`
_LABEL = "NP"
_OVERLAPS = "overlaps"  # in the group's `attrs`
_EXTENSIONS = ("fastnp_term", "fastnp_head", "fastnp_lang", "fastnp_keys")  # those that are stored, as in `_Found`
_STORED_PLACE = struct.Struct(">llll")  # a span's start and end in tokens, and then in characters


class NounChunker:
    """Puts the phrases in `doc.spans["noun_phrases"]`, which `doc.noun_chunks` then reads.

    Each span has `._.fastnp_term`, `._.fastnp_head`, `._.fastnp_key` and `._.fastnp_lang`. The tokens are left as they
    are, so a phrase that begins or ends inside a token grows to hold it, and a token that two phrases share goes to
    the first. The same holds after a later component has merged or split tokens.

    The spans of an index or a query overlap instead, and `doc.noun_chunks` has the longest that do not. Phrases on the
    same tokens are one span, whose `._.fastnp_keys` has the keys of them all.
    """

    def __init__(self, extractor: Extractor) -> None:
        self.extractor = extractor

    def __call__(self, doc: Doc) -> Doc:
        return self._annotate(doc, self.extractor(doc.text))

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        docs = iter(docs)
        while batch := list(islice(docs, batch_size)):
            yield from map(self._annotate, batch, self.extractor.batch([doc.text for doc in batch], threads=1))

    def _annotate(self, doc: Doc, phrases: list[Phrase]) -> Doc:
        from fastnp.engine.assembly import INDEX_KINDS

        attrs = {_OVERLAPS: True} if self.extractor.kind in INDEX_KINDS else {}
        found = [_Found(each.start, each.end, each.term, each.head, each.lang, [each.key]) for each in phrases]
        doc.spans[_GROUP] = _PhraseGroup(doc, name=_GROUP, attrs=attrs, spans=_on_tokens(doc, found, attrs))
        doc.noun_chunks_iterator = _reading_the_group(doc.noun_chunks_iterator)
        return doc


class _ChunkIterator:
    """What spaCy calls for `noun_chunks`. A Doc that the component has not seen is left to `fallback`."""

    def __init__(self, fallback: Callable[[Any], Iterable[tuple[int, int, int]]] | None) -> None:
        self.fallback = fallback

    def __call__(self, doc: Doc) -> Iterable[tuple[int, int, int]]:
        if _GROUP in doc.spans:
            spans = _spacy.util.filter_spans(_realigned(doc.spans[_GROUP]))
            return [(span.start, span.end, span.label) for span in spans]
        if self.fallback is None:
            raise ValueError("this Doc has no noun chunks: the fastnp component has not been run on it")
        return self.fallback(doc)


class _Found(NamedTuple):
    """A phrase by its characters, which unlike tokens never move."""

    start: int
    end: int
    term: str
    head: str
    lang: str
    keys: list[str]


class _PhraseGroup(_SpanGroup):  # type: ignore[misc, valid-type]
    """spaCy does not move a group's spans when tokens are merged or split, so this one catches up as it is read."""

    _token_count = -1

    def _catch_up(self) -> None:
        if self._token_count != len(self.doc):
            _realigned(self)
            self._token_count = len(self.doc)

    def __len__(self) -> int:
        self._catch_up()
        return int(_SpanGroup.__len__(self))

    def __getitem__(self, i: int) -> Span:
        self._catch_up()
        return _SpanGroup.__getitem__(self, i)

    def __iter__(self) -> Iterator[Span]:
        return iter(_realigned(self))

    def to_bytes(self) -> bytes:
        _realigned(self)
        return bytes(_SpanGroup.to_bytes(self))


def _realigned(group: Any) -> list[Span]:
    """Return a group's spans, having first put them on the tokens that hold their characters now."""
    # A span past the last token cannot be made, so their places are read as spaCy stores them on disk.
    doc, stored = group.doc, require("srsly", "spacy").msgpack_loads(_SpanGroup.to_bytes(group))["spans"]
    places = [_STORED_PLACE.unpack(span[-_STORED_PLACE.size :]) for span in stored]
    if not all(_is_aligned(doc, *place) for place in places):
        phrases = [
            _Found(start, end, *(doc.user_data.get(("._.", name, start, end)) for name in _EXTENSIONS))
            for _, _, start, end in places
        ]
        spans = _on_tokens(doc, phrases, group.attrs)
        group.from_bytes(_SpanGroup(doc, name=group.name, attrs=group.attrs, spans=spans).to_bytes())
    return [_SpanGroup.__getitem__(group, i) for i in range(_SpanGroup.__len__(group))]


def _is_aligned(doc: Doc, first: int, stop: int, start: int, end: int) -> bool:
    return first < stop <= len(doc) and doc[first].idx == start and doc[stop - 1].idx + len(doc[stop - 1]) == end


def _on_tokens(doc: Doc, phrases: Iterable[_Found], attrs: dict[str, Any]) -> list[Span]:
    """spaCy stores a span's extensions by its characters, so no two spans may have the same tokens."""
    spans: dict[tuple[int, int], Span] = {}
    taken = 0
    for phrase in phrases:
        span = doc.char_span(phrase.start, phrase.end, _LABEL, alignment_mode="expand")
        if span is None or span.end <= taken:
            continue
        if span.start < taken:
            span = _spacy.tokens.Span(doc, taken, span.end, _LABEL)
        if (span.start, span.end) in spans:
            span._.fastnp_keys = list(dict.fromkeys([*span._.fastnp_keys, *phrase.keys]))
            continue
        spans[span.start, span.end], extensions = span, span._
        for name, value in zip(_EXTENSIONS, phrase[2:], strict=True):
            extensions.set(name, value)
        if _OVERLAPS not in attrs:
            taken = span.end
    return list(spans.values())


def _key_of(span: Span) -> str | None:
    return None if (term := span._.fastnp_term) is None else term_key(term)


def _reading_the_group(iterator: Any) -> _ChunkIterator:
    return iterator if isinstance(iterator, _ChunkIterator) else _ChunkIterator(iterator)


def _make_component(
    nlp: Any,  # up to 3.8.11 spaCy evaluates these annotations, so each must exist at run time
    name: str,
    lang: str | None,
    kind: str,
    method: str | None,
    chunker: str | None,
    pattern: str | None,
    pipeline: str | None,
    user_words: str | list[Any] | None,
    dictionary: str | list[Any] | None,
    min_length: int,
    max_length: int | None,
    stop_words: str | list[str] | None,
    pronouns: bool,
    markup: str | None,
    foreign: str,
) -> NounChunker:
    """The settings are `Extractor`'s, with models as paths. `lang` is the pipeline's own unless it is given."""
    from fastnp.engine.bundled import METHODS
    from fastnp.extractor import Extractor

    if lang is None:
        lang = "auto" if nlp.lang in ("xx", "mul") else nlp.lang
        if lang not in ("en", "zh", "auto") and pipeline is None and chunker is None:
            raise ValueError(
                f"fastnp's bundled models are for English and Chinese, but the pipeline is for {lang!r}; "
                "give a `pipeline` trained on that language, or set `lang`"
            )
    extractor = Extractor(
        lang,
        METHODS.get(method or "", kind) if kind == "base" else kind,
        method=method,
        chunker=chunker,
        pattern=pattern,
        pipeline=pipeline,
        user_words=user_words,
        dictionary=dictionary,
        min_length=min_length,
        max_length=max_length,
        stop_words=stop_words,
        pronouns=pronouns,
        markup=markup,
        foreign=foreign,
    )
    # A Doc that comes back from another process or from disk takes its iterator from the vocabulary.
    nlp.vocab.get_noun_chunks = _reading_the_group(nlp.vocab.get_noun_chunks)
    return NounChunker(extractor)


for _extension in _EXTENSIONS:
    _spacy.tokens.Span.set_extension(_extension, default=None, force=True)
_spacy.tokens.Span.set_extension("fastnp_key", getter=_key_of, force=True)

_spacy.language.Language.factory(
    "fastnp",
    func=_make_component,
    assigns=["doc.spans"],
    default_config={
        **dict.fromkeys(["lang", "chunker", "pattern", "pipeline", "user_words", "max_length", "stop_words"]),
        "dictionary": None,
        "method": None,
        "kind": "base",
        "min_length": 1,
        "pronouns": True,
        "markup": None,
        "foreign": "skip",
    },
)
