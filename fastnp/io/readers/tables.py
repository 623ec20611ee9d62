"""CSV and TSV."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from fastnp._base.errors import FastnpError
from fastnp.corpus.decoding import Decoder
from fastnp.io.readers.fields import choose_fields, matching
from fastnp.io.readers.records import MAX_RECORD_BYTES, Collector, Settings, line_blocks
from fastnp.io.readers.table_layout import Layout, find_layout, looks_like_names, may_be_data, stands_out
from fastnp.io.readers.table_rows import SAMPLED_LINES, Lines, RowSplitter
from fastnp.io.readers.table_shape import RowShape

_SAMPLED_CHARACTERS = 1 << 20
_UNDECODED = re.compile("[\udc80-\udcff]")


def read_table(
    chunks: Iterable[bytes], decoder: Decoder, settings: Settings, out: Collector, preferred_delimiter: str
) -> Iterator[None]:
    csv.field_size_limit(max(csv.field_size_limit(), 2 * MAX_RECORD_BYTES))  # it can only be set for the process
    lines = Lines(line_blocks(chunks))
    layout = _layout_of(lines, preferred_delimiter, settings)
    if layout is not None:
        yield from _read_rows(lines, layout, decoder, settings, out)
    if lines.failure is not None:
        raise lines.failure


def _layout_of(lines: Lines, preferred_delimiter: str, settings: Settings) -> Layout | None:
    while True:
        more = lines.read_more()
        is_few = len(lines.waiting) < SAMPLED_LINES
        if more and is_few and sum(len(line) for _, line in lines.waiting) < _SAMPLED_CHARACTERS:
            continue
        layout = find_layout([line + "\n" for _, line in lines.waiting], preferred_delimiter, settings)
        if layout is not None or not more:
            return layout
        lines.waiting.clear()


def _read_rows(lines: Lines, layout: Layout, decoder: Decoder, settings: Settings, out: Collector) -> Iterator[None]:
    names = layout.header.cells
    try:
        text_column, id_column = _columns(layout, settings)
    except ValueError as error:
        cause = decoder.complaint if any(map(_UNDECODED.search, names)) else error
        raise lines.failure or out.malformed(layout.header.line + lines.waiting[0][0] - 1, cause) from None
    for _ in range(layout.header.next_line - 1):
        lines.waiting.popleft()
    least_cells = max(text_column, id_column or 0, *(i for i, name in enumerate(names) if name.strip())) + 1
    splitter = RowSplitter(lines, layout, RowShape(layout, text_column, id_column), least_cells, out)
    # Where files were joined the header comes again, perhaps after a byte-order mark.
    headers = [names, ["\ufeff" + names[0], *names[1:]]] if len(names) > 1 and settings.header else []
    while lines.waiting or lines.read_more():
        number = lines.waiting[0][0]
        try:
            cells = splitter.next_row()
            if cells and cells not in headers:
                ids = None if id_column is None else [cells[id_column]]
                if lines.damaged and any(map(_UNDECODED.search, [cells[text_column], *(ids or ())])):
                    raise out.malformed(number, decoder.complaint)
                out.add([cells[text_column]], ids)
        except FastnpError as error:
            out.reject(error)
        if not lines.waiting or out.size > 1 << 18:
            yield


def _columns(layout: Layout, settings: Settings) -> tuple[int, int | None]:
    """Return those of the text and of the id. Raises ValueError, with the remedy, unless they are plain."""
    cells = [cell.strip() for cell in layout.header.cells]
    in_doubt = settings.header and not layout.named and not stands_out(layout, settings)
    no_header = ValueError("this does not look like a header; give --no-header, or --text-field if it is one")
    if in_doubt and not looks_like_names(layout.header):
        raise no_header
    # A column without a name, or with that of another, goes by its number. So may any other.
    uses = Counter(cells)
    names = [name if name and uses[name] == 1 else str(i + 1) for i, name in enumerate(cells)]
    numbered = {str(i + 1): name for i, name in enumerate(names)}
    text_field, id_field = (
        numbered.get(wanted, wanted) if wanted and not matching(names, wanted) else wanted
        for wanted in (settings.text_field, settings.id_field)
    )
    samples = {name: [row.cells[i] for row in layout.body if i < len(row.cells)] for i, name in enumerate(names)}
    samples = {name: values or [""] for name, values in samples.items()}
    text, key = choose_fields(samples, settings._replace(text_field=text_field, id_field=id_field))
    is_named = settings.text_field is not None and settings.text_field == text_field
    if (
        in_doubt
        and not is_named
        and (key is None or id_field != settings.id_field)
        and may_be_data(layout, names.index(text))
    ):
        raise no_header
    return names.index(text), None if key is None else names.index(key)
