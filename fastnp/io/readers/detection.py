"""Tells a file's format and markup, and hands it to that format's reader, which is imported only when it is needed."""

import re
from collections.abc import Callable, Iterator

from fastnp.corpus.chunks import peek
from fastnp.corpus.decoding import Decoder
from fastnp.io.readers import text
from fastnp.io.readers.fields import names_id, names_text, plain_name
from fastnp.io.readers.records import Collector, Settings
from fastnp.io.readers.sources import Source, read_chunks

FORMATS = ("text", "jsonl", "json", "csv", "tsv", "parquet")

_ENDINGS = {f".{name}": name for name in FORMATS[1:]} | {".ndjson": "jsonl", ".jl": "jsonl", ".tab": "tsv"}
_MARKUP_ENDINGS = {
    **dict.fromkeys((".html", ".htm", ".xhtml", ".xht", ".shtml"), "html"),
    **dict.fromkeys((".md", ".markdown", ".mdown", ".mdwn", ".mkd", ".mkdn", ".mdx", ".rmd", ".qmd"), "markdown"),
}
_LOOKED_AT = 1 << 16
_JSON_START = re.compile(rb'\s*(\[\s*)?\{\s*"(?:[^"\\\n]|\\.)*"\s*:|\s*\[\s*"(?:[^"\\\n]|\\.)*"\s*(,\s*"|\]\s*$)')


def markup_of(source: Source, settings: Settings) -> str | None:
    """The markup of a file's documents. Its ending speaks only for a file that is read as text."""
    if settings.markup is not None:
        return None if settings.markup == "none" else settings.markup
    return _MARKUP_ENDINGS.get(source.ending) if settings.format in (None, "text") else None


def read_source(source: Source, settings: Settings, out: Collector, on_read: Callable[[int], object]) -> Iterator[None]:
    is_page = source.ending in _MARKUP_ENDINGS  # which may well begin as JSON or a table does
    chosen = named = settings.format or ("text" if is_page else _ENDINGS.get(source.ending))
    start, chunks = peek(read_chunks(source, on_read), lambda head: len(head) >= 5 or b"\n" in head)
    if chosen == "parquet" or (settings.format is None and not is_page and start.startswith(b"PAR1\x15")):
        yield from _read_parquet(source, start, chunks, settings, out, on_read)
        return

    decoder = Decoder(source.name, settings.encoding)
    head, chunks = peek(decoder.to_utf8(chunks), _shows_the_format)
    if chosen is None:
        chosen = _format_of(head[:_LOOKED_AT], settings)
        if chosen != "text":
            out.doubt = f" (it was taken for {chosen}; --input-format says otherwise)"
    if chosen in ("json", "jsonl"):
        from fastnp.io.readers.json_files import read_json, read_json_lines
        from fastnp.io.readers.json_records import RecordReader

        reader = RecordReader(decoder, settings, out)
        if _is_by_line(head, chosen):
            is_one_line = b"\n" not in head.strip() and named != "jsonl"
            yield from read_json_lines(chunks, reader, may_be_one_value=is_one_line)
        else:
            yield from read_json(chunks, reader)
    elif chosen in ("csv", "tsv"):
        from fastnp.io.readers.tables import read_table

        yield from read_table(chunks, decoder, settings, out, "," if chosen == "csv" else "\t")
    elif settings.split in ("line", "every line"):
        yield from text.read_lines(chunks, decoder, out, keep_blank=settings.split == "every line")
    elif settings.split == "paragraph":
        yield from text.read_paragraphs(chunks, decoder, out)
    else:
        yield from text.read_file(chunks, decoder, out, source.path)


def _read_parquet(
    source: Source,
    start: bytes,
    chunks: Iterator[bytes],
    settings: Settings,
    out: Collector,
    on_read: Callable[[int], object],
) -> Iterator[None]:
    from fastnp.io.readers.parquet import read_parquet, spooled

    if source.path != "-" and source.size is not None:
        with open(source.path, "rb") as file:
            if file.read(4) == start[:4]:  # or else it is compressed
                counted = len(start)
                for share in read_parquet(file, settings, out):
                    more = max(0, int(share * source.size) - counted)
                    counted += more
                    on_read(more)
                    yield
                return
    with spooled(chunks) as file:
        for _ in read_parquet(file, settings, out):
            yield


def _shows_the_format(head: bytes) -> bool:
    """One whole line is enough, unless it only opens something, so that a pipe is answered line by line."""
    return len(head) >= _LOOKED_AT or b"\n" in head.lstrip(b" \t\n[{")


def _format_of(head: bytes, settings: Settings) -> str:
    if _JSON_START.match(head):
        return "json" if head.lstrip().partition(b"\n")[0].rstrip()[-1:] != b"}" else "jsonl"
    if settings.text_field is not None or not settings.header:
        return "csv"
    for i, line in enumerate(head[:4096].decode("utf-8", "replace").lstrip().split("\n")[:5]):
        names = [name.strip('" ') for name in re.split("[,;\t]", line)]
        # Prose may begin "First, comment, then act", so a header must say more than that.
        are_short = all(re.fullmatch(r"[\w ]{0,30}", name) for name in names)
        has_id, has_text = (any(is_name(name, settings) for name in names) for is_name in (names_id, names_text))
        is_tight = i == 0 and not re.search("[,;] ", re.sub('"[^"]*"', "", line))
        if len(names) > 1 and (
            (has_id and has_text and (are_short or is_tight))
            or (is_tight and are_short and "text" in map(plain_name, names))
        ):
            return "csv"
    return "text"


def _is_by_line(head: bytes, chosen: str) -> bool:
    """Either is often saved under the other's ending. Reading by line gets over a broken record better."""
    first, ended, _ = head.lstrip().partition(b"\n")
    first = first.rstrip()
    if first.startswith(b"[") or first == b"{":
        return False
    return chosen == "jsonl" or (first.startswith(b"{") and first.endswith(b"}") and bool(ended) and _is_closed(first))


def _is_closed(line: bytes) -> bool:
    return line.count(b"{") == line.count(b"}")
