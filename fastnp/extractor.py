"""`Extractor` and `noun_phrases`: noun phrases from raw text."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from fastnp._base._normaliser import term_form
from fastnp._base._texts import Texts, iterate
from fastnp._base.arguments import at_least, one_of
from fastnp.automaton.dfa import MinimalDFA
from fastnp.engine._results import Phrase, Token
from fastnp.engine.assembly import INDEX_KINDS, Filters, assemble
from fastnp.engine.batches import run_batch
from fastnp.engine.bundled import METHODS, bundled_pipeline
from fastnp.engine.evidence import glossary_from
from fastnp.engine.markup._markup import MARKUPS
from fastnp.engine.pipeline import KINDS, PipelineModel
from fastnp.engine.scan.user_words import UserWords, WordSource, entries_of, user_words_from
from fastnp.engine.spans import Spans
from fastnp.lang.known import LANGUAGES
from fastnp.pipeline import Pipeline

if TYPE_CHECKING:
    from fastnp._base._texts import _Strings
    from fastnp._base.atomic import StrPath
    from fastnp.chunk.base import Chunker
    from fastnp.engine._analysis import Chunking
    from fastnp.engine.evidence.glossary import Glossary
    from fastnp.engine.tagged import Tagged


class _Options(NamedTuple):
    """All that an Extractor is made of. This is what pickles, so bundled models go by reference."""

    lang: str
    kind: str
    chunker: Chunker | None
    pattern: str | None
    pipeline: Pipeline | None
    user_words: UserWords | None
    filters: Filters
    markup: str | None
    foreign: str
    glossary: Glossary | None
    method: str | None = None


class _Default(str):
    """A default that can be told from the same word given by the caller."""

    __slots__ = ()


_BASE = _Default("base")


class Extractor:
    """Finds noun phrases in raw text. Immutable, and safe to share between threads.

    `lang` is "en", "zh", the language of your `pipeline`, or "auto", which decides for each sentence. `kind` is "base"
    or "maximal"; or "index", for all that someone might search for; or "query", for the same in a query, a title or a
    tag.

    The phrases come from the bundled models, or from a `chunker` or a `pipeline` of your own (or the path of a saved
    one), or from a `pattern` of tags such as "<DT>?<JJ.*>*<NN.*>+". With "auto", a script that your chunker or pipeline
    was not trained on is left to the bundled model. `method` chooses the bundled model of one of the papers' methods:
    "patterns" or "glr" for base phrases, and "boundary" or "structure" for maximal ones; `kind` follows it.

    `user_words` always come out whole: words, (word, tag) pairs, a MinimalDFA, or the path of a dictionary file.
    Those of `dictionary`, given in the same ways, are only evidence, which the context may overrule.

    A phrase is dropped if it has fewer than `min_length` or more than `max_length` words, if its term is among
    `stop_words` or made only of them, or, with `pronouns=False`, if it is a bare pronoun. For an index or a query,
    `stop_words` are compared by key, and take the place of `INDEX_STOP_WORDS`.

    `markup` is "html", "markdown" or "pdf" for text taken from a PDF; offsets are still into the text as given. A
    sentence in a language that no model reads gives no phrases, unless `foreign` is "read".
    """

    def __init__(
        self,
        lang: str = "auto",
        kind: str = _BASE,
        *,
        method: str | None = None,
        chunker: Chunker | StrPath | None = None,
        pattern: str | None = None,
        pipeline: Pipeline | StrPath | None = None,
        user_words: WordSource | None = None,
        dictionary: WordSource | None = None,
        min_length: int = 1,
        max_length: int | None = None,
        stop_words: WordSource | None = None,
        pronouns: bool = True,
        markup: str | None = None,
        foreign: str = "skip",
    ) -> None:
        one_of("kind", kind, (*KINDS, *INDEX_KINDS))
        kind = _kind_for(method, kind)
        one_of("foreign", foreign, ("skip", "read"))
        if markup is not None:
            one_of("markup", markup, MARKUPS)
        own_chunker, own_pipeline = _own_models(chunker, pipeline)
        if own_pipeline is None:
            one_of("lang", lang, (*LANGUAGES, "auto"), "; another language needs a pipeline of its own")
        elif lang not in (own_pipeline.lang, "auto"):
            raise ValueError(f"lang is {lang!r}, but the pipeline is for {own_pipeline.lang!r}")
        if pattern is not None and not isinstance(pattern, str):
            raise TypeError(f"pattern must be a str, not {type(pattern).__name__}")
        if own_chunker is not None and pattern is not None:
            raise ValueError("give chunker or pattern, not both")
        if method is not None and (own_chunker is not None or pattern is not None):
            raise ValueError(f"give method or {'chunker' if pattern is None else 'pattern'}, not both")
        filters = _filters(min_length, max_length, stop_words, pronouns)
        words, glossary = user_words_from(user_words), glossary_from(dictionary)
        self.__setstate__(
            _Options(lang, kind, own_chunker, pattern, own_pipeline, words, filters, markup, foreign, glossary, method)
        )

    def __getstate__(self) -> _Options:
        return self._options

    def __setstate__(self, options: _Options) -> None:
        self._pipelines = pipelines = _pipelines(options.lang, options.pipeline)
        self._options = options
        self._engine = assemble(
            pipelines,
            _chunkers(pipelines, options),
            options.user_words,
            options.kind,
            options.filters,
            options.markup,
            reads_foreign=options.foreign == "read",
            glossary=options.glossary,
        )

    @property
    def lang(self) -> str:
        return self._options.lang

    @property
    def kind(self) -> str:
        return self._options.kind

    def __repr__(self) -> str:
        method = f", method={self._options.method!r}" if self._options.method else ""
        return f"<Extractor of {self.kind} phrases, lang={self.lang!r}{method}>"

    def __call__(self, text: str) -> list[Phrase]:
        """Return the phrases of one text, by start and then longest first. Base and maximal ones never overlap."""
        return self._engine.phrases(text)

    def tokens(self, text: str) -> list[Token]:
        """Return the words and signs of one text, with their tags. Only white space is left out."""
        return self._engine.tokens(text, False)

    def batch(self, texts: _Strings, *, threads: int | None = None) -> Spans[Phrase]:
        """Return the phrases of many texts as arrays. This is the fastest way. `threads=None` uses every core.

        `texts` is an iterable of str, or a NumPy or Arrow array of strings. A null text has no phrases. The threads
        share even one long text, with the same result.
        """
        held = Texts(texts, nulls=True)
        return Spans(held, run_batch(self._engine, held, "phrases", threads))

    def pipe(self, texts: Iterable[str | None]) -> Iterator[list[Phrase]]:
        """Yield the phrases of each text in turn, reading `texts` no further than that text."""
        phrases = self._engine.phrases
        return (phrases(text) if isinstance(text, str) else _null(text, i) for i, text in enumerate(iterate(texts)))

    def _tagged(self, texts: _Strings, threads: int | None = None, *, phrases: bool = False) -> Tagged:
        from fastnp.engine.tagged import tag_texts

        return tag_texts(self._engine, self._pipelines, Texts(texts, nulls=True), threads, phrases=phrases)


def noun_phrases(text: str, lang: str = "auto", kind: str = "base") -> list[Phrase]:
    """Return the noun phrases of `text`, by the bundled models. `Extractor` has more options, and takes many texts."""
    try:
        extractor = _plain_extractor(lang, kind)
    except TypeError:
        extractor = Extractor(lang, kind)  # says which argument is wrong
    return extractor._engine.phrases(text)


def _null(item: Any, index: int) -> list[Phrase]:
    """Return no phrases for whatever `batch` takes for a null."""
    try:
        Texts([item], nulls=True)
    except TypeError:
        raise TypeError(f"texts[{index}] must be a str, not {type(item).__name__}") from None
    return []


@cache
def _plain_extractor(lang: str, kind: str) -> Extractor:
    return Extractor(lang, kind)


def _kind_for(method: str | None, kind: str) -> str:
    if method is None:
        return str(kind)
    one_of("method", method, tuple(METHODS))
    if kind is _BASE:
        return METHODS[method]
    if METHODS[method] != ("base" if kind in INDEX_KINDS else kind):
        raise ValueError(f"kind is {kind!r}, but the method {method!r} finds {METHODS[method]} phrases")
    return kind


def _own_models(chunker: Any, pipeline: Any) -> tuple[Chunker | None, Pipeline | None]:
    if isinstance(pipeline, str | os.PathLike):
        pipeline = Pipeline.load(pipeline)
    if pipeline is not None and not isinstance(pipeline, Pipeline):
        raise TypeError(f"pipeline must be a Pipeline or its path, not {type(pipeline).__name__}")
    if chunker is None:
        return None, pipeline

    from fastnp.chunk.base import Chunker
    from fastnp.loading import load

    chunker = load(chunker) if isinstance(chunker, str | os.PathLike) else chunker
    if isinstance(chunker, Pipeline) and pipeline is None:  # whatever `fastnp train` saved can be given here
        return None, chunker
    if not isinstance(chunker, Chunker):
        raise TypeError(f"chunker must be one of fastnp's chunkers or its path, not {type(chunker).__name__}")
    return chunker, pipeline


def _filters(min_length: int, max_length: int | None, stop_words: WordSource | None, pronouns: bool) -> Filters:
    least = at_least("min_length", min_length, 1)
    most = None if max_length is None else at_least("max_length", max_length, 1)
    if most is not None and most < least:
        raise ValueError(f"max_length, {most}, is less than min_length, {least}")
    if not isinstance(pronouns, bool):
        raise TypeError(f"pronouns must be a bool, not {type(pronouns).__name__}")
    if stop_words is None:
        return Filters(least, most, None, pronouns)
    terms = {term_form(word) for word, _ in entries_of(stop_words, "stop_words")}
    return Filters(least, most, MinimalDFA(terms - {""}), pronouns)


def _pipelines(lang: str, own: Pipeline | None) -> dict[str, PipelineModel]:
    """The user's pipeline comes first. With "auto", each script that it does not read keeps its bundled model."""
    pipelines: dict[str, PipelineModel] = {} if own is None else {own.lang: own}
    for code, known in LANGUAGES.items():
        is_taken = own is not None and not known.profile.scripts.keys().isdisjoint(own._profile.scripts)
        if lang in (code, "auto") and code not in pipelines and not is_taken:
            pipelines[code] = bundled_pipeline(code)
    return pipelines


def _chunkers(pipelines: Mapping[str, PipelineModel], options: _Options) -> dict[str, Chunking]:
    """Choose what finds the phrases in each language."""
    chosen: dict[str, Chunking] = {}
    if options.method is not None or options.chunker is not None or options.pattern is not None:
        from fastnp.chunk.fitting import for_chunker, for_method, for_pattern

        if options.method is not None:
            chosen |= for_method(options.method, pipelines)
        elif options.chunker is not None:
            chosen |= for_chunker(options.chunker, pipelines)
        elif options.pattern is not None:
            chosen |= for_pattern(options.pattern, pipelines)
    kind = "base" if options.kind in INDEX_KINDS else options.kind
    for lang, pipeline in pipelines.items():
        if lang not in chosen and options.kind != "query":
            if kind not in pipeline.kinds:
                raise ValueError(f"kind is {options.kind!r}, but the pipeline finds only {pipeline.kinds} phrases")
            chosen[lang] = pipeline._chunkers[kind]
    return chosen
