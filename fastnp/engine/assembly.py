"""Builds an engine from pipelines, a user's chunker, a user's words and options."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from fastnp._base._normaliser import term_key
from fastnp.automaton.dfa import MinimalDFA
from fastnp.engine._engine import Engine, Route
from fastnp.engine.bundled import foreign_detector
from fastnp.engine.chunking._phrase_model import PhraseModel
from fastnp.engine.finish._finisher import Finisher
from fastnp.engine.index._indexer import Indexer
from fastnp.engine.markup._markup import Markup
from fastnp.engine.pipeline import PipelineModel

if TYPE_CHECKING:
    from fastnp.engine._analysis import Chunking
    from fastnp.engine.evidence.glossary import Glossary
    from fastnp.engine.scan._user_words import WordMatcher
    from fastnp.engine.scan.user_words import UserWords

# These kinds are made from base phrases, or for a query from tags alone.
INDEX_KINDS = ("index", "query")


class Filters(NamedTuple):
    min_length: int = 1
    max_length: int | None = None
    stop_words: MinimalDFA | None = None  # in their term form. For an index, None stands for the bundled lists
    pronouns: bool = True


def assemble(
    pipelines: Mapping[str, PipelineModel],
    chunkings: Mapping[str, Chunking],
    user_words: UserWords | None,
    kind: str = "base",
    filters: Filters = Filters(),  # noqa: B008 (it is immutable)
    markup: str | None = None,
    reads_foreign: bool = False,
    glossary: Glossary | None = None,
) -> Engine:
    """Both mappings are by language, and the first pipeline has the first claim to a sentence.

    A language without a chunking gives words and tokens only.
    """
    indexer = _indexer(kind, filters) if kind in INDEX_KINDS else None
    scanners: dict[object, tuple[int, WordMatcher | None]] = {}
    routes = {}
    for language, pipeline in pipelines.items():
        scanning = pipeline._profile.scanning
        if scanning not in scanners:
            scanners[scanning] = len(scanners), None if user_words is None else user_words.matcher(pipeline._compiled)
        chunking = chunkings.get(language)
        verbatim = isinstance(chunking, PhraseModel) and chunking.is_verbatim
        evidence = None if glossary is None else glossary.evidence(pipeline)
        route = Route(
            profile=pipeline._compiled,
            scanner=scanners[scanning][0],
            user_words=scanners[scanning][1],
            finder=pipeline._finder if evidence is None else evidence.finder,
            evidence=evidence,
            tagger=pipeline._tagger,
            chunking=chunking,
            finisher=_finisher(kind, filters if indexer is None else Filters(), verbatim=verbatim),
            indexer=indexer,
            # A query is too short to tell its language by.
            detector=None if reads_foreign or kind == "query" else foreign_detector(pipeline._profile.foreign),
            fixed=[pipeline._fixed[name] for name in ("name", "alien", "barrier")],
            user_labels=[] if user_words is None else user_words.labels(pipeline._labels, pipeline._fixed["noun"]),
        )
        routes[language] = route, pipeline._tags
    return Engine(routes, None if markup is None else Markup(markup), reads_foreign)


def _finisher(kind: str, filters: Filters, *, verbatim: bool = False) -> Finisher:
    return Finisher(
        maximal=kind == "maximal",
        verbatim=verbatim,
        min_length=min(filters.min_length, sys.maxsize),
        max_length=min(filters.max_length or sys.maxsize, sys.maxsize),
        pronouns=filters.pronouns,
        stop_words=filters.stop_words._snapshot() if filters.stop_words else None,
        stops_by_key=kind in INDEX_KINDS,
    )


def _indexer(kind: str, filters: Filters) -> Indexer:
    from fastnp.lang import indexing

    stop_words = indexing.INDEX_STOP_WORDS
    if filters.stop_words is not None:
        # The filters compare keys. The bundled words are left to the indexer, which knows that "WHO" is not "who".
        given = frozenset(filters.stop_words)
        keys = {term_key(word) for word in given}
        filters = filters._replace(stop_words=MinimalDFA({term_key(word) for word in given - stop_words} - {""}))
        stop_words = given | {word for word in stop_words if term_key(word) in keys}
    return Indexer(
        for_queries=kind == "query",
        filters=_finisher(kind, filters),
        stop_words=stop_words,
        links=indexing.LINKS,
        endings=indexing.ACTION_ENDINGS,
        closers=indexing.LIST_CLOSERS,
    )
