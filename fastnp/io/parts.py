"""Runs a job into a folder of numbered part files, from its start or from the end of the last complete part.

Where batches and parts end depends only on the records since the last part. So a resumed job writes the bytes of an
unbroken one, even though batches are compressed one by one.
"""

from bisect import bisect_left
from collections.abc import Iterator
from contextlib import closing
from copy import copy
from itertools import accumulate
from typing import Any, NamedTuple

from fastnp._base.atomic import atomic_write, unwinding_on_termination
from fastnp._base.errors import FastnpError
from fastnp.io.documents import Documents
from fastnp.io.extracting import Foreign
from fastnp.io.ledger import DRAFT_PREFIX, Fingerprint, FolderError, Part, Position, Report, open_ledger
from fastnp.io.readers.records import Batch
from fastnp.io.streaming import map_in_order, patience_with, prepared, write_prepared
from fastnp.io.writers.formats import Output, part_ending, writer_for
from fastnp.io.writers.table import AnyQuery

# In characters. A record counts for a little more than its text, so that empty ones fill a part too.
_BATCH_SIZE, _RECORD_OVERHEAD = 200_000, 16


class _Step(NamedTuple):
    """A batch of records, with the reports of what was skipped among them."""

    content: Any  # a Batch, and later what the writer has made of it. None if there are no records
    skipped: list[Report]
    end: Position
    ends_part: bool
    ends_job: bool = False
    foreign: Foreign = Foreign()


def run_job_in_parts(
    documents: Documents, query: AnyQuery, output: Output, threads: int | None, fingerprint: Fingerprint
) -> Foreign:
    """A skipped record is reported once its part is complete. The result and `documents` count the whole job."""
    assert output.path is not None
    writer = writer_for(query, output)
    ending = part_ending(output)

    def work(step: _Step) -> _Step:
        if step.content is None:
            return step
        content, foreign = prepared(step.content, query, writer, output)
        return step._replace(content=content, foreign=foreign)

    with (
        unwinding_on_termination(),
        open_ledger(output.path, {**fingerprint, "the format": ending}, resume=output.resume) as ledger,
    ):
        if (ledger.skipped_records or ledger.skipped_files) and documents._on_skip is None:
            raise FolderError(f"{output.path}: cannot resume without --on-error skip, since records have been skipped")
        if ledger.count:
            writer.follow(str(ledger.folder / ledger.names[0]))
        steps = _steps(documents, ledger.position, output.part_size)
        with closing(map_in_order(work, steps, threads, patience_with(documents))) as results:
            while not ledger.is_finished:
                name, skipped, foreign = f"part-{ledger.count:06}{ending}", [], Foreign()
                with atomic_write(ledger.folder / name, draft_prefix=DRAFT_PREFIX) as file:
                    with writer.writing(file) as write:
                        for step in results:
                            skipped += step.skipped
                            foreign = foreign.plus(step.foreign)
                            if step.content is not None:
                                write_prepared(write, step.content, threads)
                            if step.ends_part:
                                break
                    ledger.add(Part(name, file.tell(), step.end, skipped, step.ends_job, foreign))
                if documents._on_skip is not None:
                    for report in skipped:
                        documents._on_skip(FastnpError(report.message))
        ledger.finish()
    documents.skipped_records, documents.skipped_files = ledger.skipped_records, ledger.skipped_files
    return ledger.foreign


def _steps(documents: Documents, start: Position, part_size: int) -> Iterator[_Step]:
    """Cut what follows `start` into steps. A full step waits for the next entry, so the last part is never empty."""
    batch, skipped, end = Batch([], []), list[Report](), start
    size, room = 0, part_size  # of this step, and what the part had left when the step began

    def step(*, ends_job: bool) -> _Step:
        return _Step(batch if batch.ids else None, skipped, end, ends_job or size >= room, ends_job)

    for first, entries in _entries(documents, start):
        texts = [entries.message] if isinstance(entries, Report) else entries.texts
        sums = list(accumulate(map(_RECORD_OVERHEAD.__add__, map(len, texts)), initial=0))
        done = 0
        while done < len(texts):
            changes_markup = isinstance(entries, Batch) and bool(batch.ids) and entries.markup != batch.markup
            if size >= min(room, _BATCH_SIZE) or changes_markup:
                yield step(ends_job=False)
                batch, skipped, size, room = Batch([], []), [], 0, room - size if size < room else part_size
            stop = min(bisect_left(sums, sums[done] + min(room, _BATCH_SIZE) - size), len(texts))
            if isinstance(entries, Report):
                skipped.append(entries)
                end = first._replace(reports=first.reports + 1)
            else:
                batch = batch._replace(markup=entries.markup)
                batch.ids.extend(entries.ids[done:stop])
                batch.texts.extend(texts[done:stop])
                end = first._replace(records=first.records + stop)
            size, done = size + sums[stop] - sums[done], stop
    documents.on_end()
    yield step(ends_job=True)


def _entries(documents: Documents, start: Position) -> Iterator[tuple[Position, Batch | Report]]:
    """Yield the records and reports after `start`, each with the position before it. No earlier file is opened."""
    documents.on_read(sum(source.size or 0 for source in documents._sources[: start.source]))
    for index in range(start.source, len(documents._sources)):
        given, records, reports = start if index == start.source else Position(index), 0, 0
        for entries in _entries_of_source(documents, index):
            if isinstance(entries, Report):
                reports += 1
                if reports > given.reports:
                    yield given, entries
                    given = given._replace(reports=reports)
            else:
                old, records = given.records - records, records + len(entries.ids)
                if records > given.records:
                    yield given, Batch(entries.ids[old:], entries.texts[old:], entries.markup)
                    given = given._replace(records=records)


def _entries_of_source(documents: Documents, index: int) -> Iterator[Batch | Report]:
    """A file is read by itself, so that its batches and reports come in one order whatever was read before it."""
    reports: list[Report] = []
    single = copy(documents)
    single._sources, single.on_end = [documents._sources[index]], lambda: None

    def note(error: FastnpError) -> None:
        reports.append(Report(str(error), single.skipped_records, single.skipped_files))
        single.skipped_records = single.skipped_files = 0

    if documents._on_skip is not None:
        single._on_skip = note
    for batch in single.batches():
        yield from reports
        reports.clear()
        yield batch
    yield from reports
