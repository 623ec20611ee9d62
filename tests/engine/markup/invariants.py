"""What holds for any source, and the pieces from which to make odd ones."""

import re
from functools import cache

from fastnp.engine.markup._markup import Markup

_SIGNS = r"""
    < > </ /> <!-- --> <? <p> </p> <br> <b> <pre> </pre> <code> </code> <script> </script> <title> <svg> </svg> <table>
    <td> <rt> <Tab> = " ' & &amp; &not &#x1F600; &#10; &nvlt; &shy; http:// www. a@b.org a.org/b () * ** _ ~~ == ` ```
    [ ] ![ ]( ) [a] [a]: [^1] [[ ]] | --- +++ # \ \( \) $ $$ { } {{ }} {% %} {#a} :a: ! !!! ::: /// [!NOTE] {note}
    \begin{ \end{ <a> </a> <sup> </sup> a mill The 12 - ﬁ 中 。 😀
"""
PIECES = [*_SIGNS.split(), *" \t\n\r\f\v\xad\ufeff\0", "  ", "    ", "\n\n", "\r\n", "\n- ", "\n> ", "-\n", "\n-|-\n"]
_reader = cache(Markup)


def check_source(markup, source):
    """The plain text is tidy, and each of its characters is, in order, a copy of the source's or stands for markup."""
    text, starts, ends = _reader(markup).text_and_offsets(source)
    assert not re.search(r"\A[ \n]|[ \n]\Z|  | \n|\n |\n\n\n|(?<!\n)\n(?!\n)|[\t\r\f]", text)
    last = (0, 0)
    for char, start, end in zip(text, starts, ends, strict=True):
        assert 0 <= start <= end <= len(source)
        if char not in " \n":
            assert start < end
            assert start >= last[1] or (start, end) == last
            assert source[start:end] == char or char == "\x1a" or source[start] in "&\\ﬀﬁﬂﬃﬄﬅﬆ"
            last = start, end
