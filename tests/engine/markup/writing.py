"""Puts paragraphs of plain text into each markup, at random, as people and programs write it."""

import html
import re

_WORD = re.compile(r"(?<!\S)[A-Za-z]+(?: [A-Za-z]+)?(?![^\s,.])|[\u4e00-\u9fff]{2,4}")
_HAN = re.compile("[\u4e00-\u9fff]")
_WRAP_POINT = re.compile(r"(?<=[A-Za-z,]) (?=[A-Za-z])|(?<=[\u4e00-\u9fff])(?=[\u4e00-\u9fff])")
_SYLLABLE_END = re.compile("(?<=[a-z][aeiou])(?=[b-df-hj-np-tv-z][aeiou][a-z])|(?<=[a-z][lmnrs])(?=[bcdgpt][a-z]{2})")
_INLINE_SHARE = 0.08  # of the words

_HTML_INLINE = ["<b>{}</b>", "<em>{}</em>", '<a href="/docs/a.html?x=1&amp;y=2">{}</a>', '<span class="a b">{}</span>']
_HTML_BLOCKS = ["<p>{}</p>", '<p class="lead">{}', "<ul><li>{}</li></ul>", "<table><tr><td>{}</table>", "<h2>{}</h2>"]
_HTML_UNREAD = ["<script>if (a < b) run(the_job);</script>", "<pre><code>the old mill</code></pre>", "<!-- a note -->"]
_MARKDOWN_INLINE = ["**{}**", "*{}*", '[{}](https://example.org/a_b "a title")', "[{}][site]", "<b>{}</b>", "`{}`"]
_MARKDOWN_BLOCKS = [("", ""), ("", ""), ("", ""), ("- ", "  "), ("> ", "> "), ("1. ", "   ")]
_MARKDOWN_UNREAD = ["```python\nthe = old(mill)\n```", "![a picture](mill.png)"]


def _decorated(text, forms, rng):
    return _WORD.sub(lambda word: rng.choice(forms).format(word[0]) if rng.random() < _INLINE_SHARE else word[0], text)


def _wrapped(text, width):
    lines, start = [], 0
    while point := _WRAP_POINT.search(text, start + width):
        lines.append(text[start : point.start()])
        start = point.end()
    return [*lines, text[start:]]


def as_html(paragraphs, rng):
    blocks = ["<!doctype html><html><head><style>p { color: red }</style></head><body>"]
    for paragraph in paragraphs:
        text = html.escape(paragraph).replace("’", "&rsquo;").replace("é", "&eacute;")
        lines = _wrapped(_decorated(text, _HTML_INLINE, rng), 90)
        blocks.append(rng.choice(_HTML_BLOCKS).format("\n    ".join(lines)))
        if rng.random() < 0.1:
            blocks.append(rng.choice(_HTML_UNREAD))
    return "\n".join(blocks)


def as_markdown(paragraphs, rng):
    blocks = ["---\ntitle: The old mill\n---", "[site]: https://example.org"]
    for paragraph in paragraphs:
        text = re.sub(r"[\\`*_\[\]<#|]|^[-+>]", r"\\\g<0>", paragraph)
        first, later = rng.choice(_MARKDOWN_BLOCKS)
        blocks.append(first + f"\n{later}".join(_wrapped(_decorated(text, _MARKDOWN_INLINE, rng), 90)))
        if rng.random() < 0.1:
            blocks.append(rng.choice(_MARKDOWN_UNREAD))
    return "\n\n".join(blocks)


def _typeset(paragraph, width):
    """Fill lines, and cut a word that leaves much room at a hyphen of its own or between syllables."""
    if _HAN.search(paragraph):
        return _wrapped(paragraph, width // 2)
    lines = [""]
    for word in paragraph.split():
        room = width - len(lines[-1])
        if len(word) > room and lines[-1]:
            points = re.finditer("(?<=[a-z]-)(?=[a-z])", word) if "-" in word else _SYLLABLE_END.finditer(word)
            cut = max((point.start() for point in points if point.start() < room), default=0)
            lines[-1] += word[:cut] + "-" * (cut > 0 and "-" not in word)
            lines.append("")
            word = word[cut:]
        lines[-1] += word + " "
    return [line.rstrip().replace("fi", "ﬁ").replace("fl", "ﬂ") for line in lines]


def as_pdf(paragraphs, rng):
    """As pdftotext writes it: pages of 50 lines, each with its number, and paragraphs with or without a blank line."""
    width, gap = rng.choice([45, 60, 75, 95]), rng.choice([[], [""]])
    lines = [line for paragraph in paragraphs for line in _typeset(paragraph, width) + gap]
    return "".join("\n".join(lines[i : i + 50]) + f"\n\n{i // 50 + 1}\n\f" for i in range(0, len(lines), 50))


WRITERS = {"html": as_html, "markdown": as_markdown, "pdf": as_pdf}

# Each is repeated to make a hostile text.
HOSTILE = {
    "html": [
        *(
            "<div>",
            "<pre>",
            "<svg>",
            "<table><td>",
            "<b>a",
            "<a>a</a>",
            "<sup><a>1</a></sup>",
            "<b></b>",
            "<",
            "<a ",
            '<a b="',
            "</div>",
            "<!--",
            "<!-- >",
            "&",
            "&#",
        ),
        *("<script><!--", "<title><", "<code>a", "<code>(</code>", "<rt>", "a@", "a.b/", "www.", "x://", "<a<"),
    ],
    "markdown": [
        *(
            "[",
            "]",
            "![",
            "[a](",
            "[a](<",
            '[a](b "',
            "[a][",
            "[[",
            "[^",
            "![[a]",
            "[a]: ",
            "[a]:\n",
            "*a ",
            "*_",
            "a* ",
        ),
        *(
            "`",
            "` `` ",
            "``a` ",
            "<a ",
            '<a b="',
            "<a b={",
            "<!--",
            "a <!--",
            "a <pre>",
            "<?",
            "<a:",
            "> ",
            "- ",
            "1. ",
        ),
        *(
            "{",
            "{{",
            "{%",
            "{#a ",
            "$a ",
            "$$ ",
            "\\(",
            "\\[\n",
            ":a",
            "|",
            "a|\n-|\n",
            "!!! a\n",
            "\\begin{\n",
            "- \n",
        ),
    ],
    "pdf": ["a-\n", "a\n", "\f", "1\f", "A\n\f", "ﬁ", " ", "a   ", "中\n", "a@"],
}
