"""Plain text. A document is the whole file, a paragraph or a line."""

from collections.abc import Iterable, Iterator

from fastnp._base.errors import FastnpError
from fastnp.corpus.decoding import Decoder
from fastnp.io.readers.records import Collector, is_too_long, line_blocks
from fastnp.io.readers.sources import read_chunks, source_at


def read_file(chunks: Iterable[bytes], decoder: Decoder, out: Collector, key: str) -> Iterator[None]:
    content = bytearray()
    for chunk in chunks:
        content += chunk
        if is_too_long(len(content)):
            raise out.too_long(1, "; give --split line or --split paragraph")
    _add(content, 1, decoder, out, [key])
    yield


def read_lines(chunks: Iterable[bytes], decoder: Decoder, out: Collector, *, keep_blank: bool) -> Iterator[None]:
    """A document's number is that of its line."""
    add = out.add if keep_blank else out.add_unless_blank
    for first, block in line_blocks(chunks):
        if block is None:
            out.reject(out.too_long(first))
            continue
        try:
            add(block.decode().split("\n"))
        except UnicodeDecodeError:
            for number, line in enumerate(block.split(b"\n"), first):
                try:
                    add([line.decode()])
                except UnicodeDecodeError:
                    out.reject(out.malformed(number, decoder.complaint))
        yield


def read_paragraphs(chunks: Iterable[bytes], decoder: Decoder, out: Collector) -> Iterator[None]:
    paragraph, start, is_rejected = bytearray(), 0, False
    for first, block in line_blocks(chunks):
        lines: list[bytes] | list[None] = [None] if block is None else block.split(b"\n")
        for number, line in enumerate(lines, first):
            if line is not None and not line.strip():
                if paragraph:
                    _add(paragraph[:-1], start, decoder, out)
                paragraph, is_rejected = bytearray(), False
            elif not is_rejected:
                start = start if paragraph else number
                paragraph += (line or b"") + b"\n"
                if line is None or is_too_long(len(paragraph)):
                    paragraph, is_rejected = bytearray(), True
                    out.reject(out.too_long(start, "; give --split line"))
        yield
    if paragraph:
        _add(paragraph[:-1], start, decoder, out)
        yield


def numbered_lines(path: str, encoding: str | None) -> Iterator[tuple[int, str]]:
    """Yield the lines of a file that is not a list of documents, such as a word list. Any bad line raises."""

    def stop(error: FastnpError, records: int) -> None:
        raise error

    source, out = source_at(path), Collector(stop)
    decoder = Decoder(source.name, encoding)
    out.begin(source.name, alone=True)
    for _ in read_lines(decoder.to_utf8(read_chunks(source, lambda count: None)), decoder, out, keep_blank=True):
        batch = out.take()
        yield from zip(batch.ids, batch.texts, strict=True)


def _add(content: bytes | bytearray, line: int, decoder: Decoder, out: Collector, ids: list[str] | None = None) -> None:
    try:
        text = content.decode()
    except UnicodeDecodeError as error:
        out.reject(out.malformed(line + content.count(b"\n", 0, error.start), decoder.complaint))
    else:
        out.add([text], ids)
