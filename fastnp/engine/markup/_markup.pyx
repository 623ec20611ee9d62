"""Turns HTML, Markdown or the text of a PDF into plain text, with a map back to the source.

A reader for each syntax lists what each stretch of the source gives (draft.pxi), and one last pass copies that out
(render.pxi). In the plain text a blank line parts blocks, and no block has a line break or two spaces in a row.
Every search is consumed, bounded or remembered to have failed, so that time is linear in the source.
"""

cimport cython
from cpython.unicode cimport PyUnicode_FromKindAndData
from libc.stdint cimport uint16_t
from libc.string cimport memcpy, memset, strlen
from libcpp.algorithm cimport binary_search, sort

from fastnp._base._characters cimport DIGIT, EMOJI, HAN, LOWER, MARK, PUNCTUATION, SPACE, UPPER, character
from fastnp._base._native cimport lowest_bit
from fastnp._base._texts cimport checked_view

from fastnp.engine.markup import vocabulary

include "reader.pxi"
include "names.pxi"
include "draft.pxi"
include "edges.pxi"
include "prose.pxi"
include "render.pxi"
include "html_tokens.pxi"
include "html.pxi"
include "markdown_links.pxi"
include "markdown_extras.pxi"
include "markdown_inline.pxi"
include "markdown_lines.pxi"
include "markdown.pxi"
include "pdf_joints.pxi"
include "pdf.pxi"

MARKUPS = ("html", "markdown", "pdf")

cdef enum:  # in the order of MARKUPS
    HTML, MARKDOWN, PDF


@cython.final
cdef class Markup:
    """The reader of one syntax. It is immutable, so threads may share it."""

    def __cinit__(self, name):
        if not isinstance(name, str):
            raise TypeError(f"markup must be a str, not {type(name).__name__}")
        if name not in MARKUPS:
            raise ValueError(f"markup must be 'html', 'markdown' or 'pdf', not {name!r}")
        self.syntax = MARKUPS.index(name)
        self.name = MARKUPS[self.syntax]
        fill_stops(self.stops, (b"<&", b"<&\\`*_~=[]{$:", b"\v")[self.syntax])
        if self.syntax == PDF:
            enter_words(&self.names)
        else:
            enter_html_names(&self.names)

    def __reduce__(self):
        return Markup, (self.name,)

    cdef int read(self, const TextView* source, PlainText* plain) except -1 nogil:
        cdef Reader reader
        begin(&reader, source, plain, self.stops, &self.names)
        if self.syntax == HTML:
            read_html(&reader)
        elif self.syntax == MARKDOWN:
            read_markdown(&reader)
        else:
            read_pdf(&reader)
        judge_edges(&reader)
        return render(source, plain)

    def text(self, source):
        """Return the plain text."""
        cdef PlainText plain
        return _read_str(self, source, &plain)

    def source_spans(self, source, spans):
        """Return each (start, end) of the plain text, which must not be empty, as one of the source."""
        cdef PlainText plain
        cdef int64_t start, end
        length, result = len(_read_str(self, source, &plain)), []
        for start, end in spans:
            if not 0 <= start < end <= length:
                raise IndexError((start, end))
            to_source(&plain, &start, &end)
            result.append((start, end))
        return result

    def text_and_offsets(self, source):
        """Return the plain text, and where in the source each of its characters starts and ends."""
        cdef PlainText plain
        cdef int64_t i, start, end
        text, starts, ends = _read_str(self, source, &plain), [], []
        for i in range(plain.view.length):
            start, end = i, i + 1
            to_source(&plain, &start, &end)
            starts.append(start)
            ends.append(end)
        return text, starts, ends


cdef str _read_str(Markup markup, object source, PlainText* plain):
    cdef TextView view = checked_view(source, "source")
    with nogil:
        markup.read(&view, plain)
    return PyUnicode_FromKindAndData(plain.view.width, plain.view.data, plain.view.length)
