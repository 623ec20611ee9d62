import random

import pytest

from fastnp.engine.markup._markup import Markup
from tests.reference.markup import markdown_text

read = Markup("markdown").text

WORDS = ["old", "mill", "a_b", "2 * 3", "é", "😀", "&amp;", "&amp", "\\*", "a < b", "[no]", "[Site]", "![a *b*](c)"]
WORDS += ["`name`", "`` a`b ``", "`f(x)`", "a\nb", "a  \nb", "a\\\nb", "a<!-- b -->", "a<br>b", "(a)", "1.5"]
INLINE = ["*a {} b*", "__a {} b__", "~~a {} b~~", "a<b class='c'>{}</b>"]
LINKS = ["[a {}](b(c) 'd)')", "[a {}](<b c>)", "[a {}][site]"]
BLOCKS = ["```py\na\n\n~~~\n```", "~~~~\n```\n~~~~", "***", "<!-- a\n\nb -->", "<pre>\na\n\n  b\n</pre>", "a\n==="]
BLOCKS += ["## a *b* ##", "a | b\n--|:-:\nc \\| d | *e*", "[site]: /a\n  'b'", "<div>\na\n</div>", "a\n\n    code"]
MARGINS = ["", "", " ", "  ", "    ", "> ", ">", "- ", "* ", "1. ", "12) ", "-     "]
LINES = ["a", "b c", "", "", "```", "# d", "---", "==="]


def inline(rng, depth, forms):
    parts = [rng.choice(forms) if depth and rng.random() < 0.4 else rng.choice(WORDS) for _ in range(rng.randint(1, 3))]
    inner = [form for form in forms if form not in LINKS]
    return " ".join(part.format(inline(rng, depth - 1, inner)) if "{}" in part else part for part in parts)


def blocks(rng, depth):
    parts = []
    for _ in range(rng.randint(1, 3)):
        if depth and rng.random() < 0.4:
            first, later = rng.choice([("> ", "> "), ("- ", "  "), ("10. ", "    ")])
            parts.append(first + ("a\n\n" + blocks(rng, depth - 1)).replace("\n", "\n" + later))
        else:
            parts.append(rng.choice(BLOCKS) if rng.random() < 0.4 else inline(rng, 2, INLINE + LINKS))
    return "\n\n".join(parts)


def test_documents_agree_with_markdown_it():
    rng = random.Random(0)
    for _ in range(200):
        source = blocks(rng, 2).replace("[Site]", "[no]", rng.randrange(2)) + "\n\n[site]: /b"
        if "[Site]" in source and "[a " in source:  # CommonMark has no link inside a link
            continue
        source = source.replace("\n", rng.choice(["\n", "\r\n"]))
        assert read(source) == markdown_text(source), source


def test_any_nesting_of_blocks_agrees_with_markdown_it():
    rng = random.Random(0)
    for _ in range(500):
        lines = ["".join(rng.choices(MARGINS, k=rng.randrange(3))) + rng.choice(LINES) for _ in range(5)]
        source = "\n" + "\n".join(lines)
        if "    >" in source:  # markdown-it continues a quotation there, and CommonMark does not
            continue
        assert _words(read(source)) == _words(markdown_text(source)), source


def _words(text):
    return [words for block in text.split("\n\n") if (words := [c for c in block if c.isalpha()])]


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("---\ntitle: a\n\ntags: [b]\n---\nc", "c"),
        ("\ufeff+++\r\ntitle = 'a'\r\n+++\r\nc", "c"),
        ("---\nThe mill\n\n---\nc", "The mill\n\nc"),
        ("**注意：**这是*“重点”*内容\n和_它_", "注意：这是“重点”内容和它"),
        ("2*3, a==b or c==d, 3~5 to 6~8, ==marked==", "2*3, a==b or c==d, 3~5 to 6~8, marked"),
        ("a <https://b.org> c <d@e.org> f", "a\n\nc\n\nf"),
        ("[a]({{ site.url }}/b) [c][elsewhere] d[i][j] [1][2]", "a c d[i][j] [1][2]"),
        ("[![a](b)](c) [[Page|the text]] or [[d]] ![[e.png]]", "the text or d"),
        ("a mill[^1] b\n\n[^1]: c\n\n    d", "a mill b\n\nc\n\nd"),
        ("# a { #b }\n[c](d){: .e } or [f]{.g} ![h](i){width=50%} {j}", "a\n\nc or f\n\n{j}"),
        ("a {{ b.c }} d {% if e %}f{% endif %}\n\n{* g *}\n{!h!}\n{{< i >}}\n--8<-- 'j'", "a \x1a d\n\nf"),
        ("{% highlight c %}\na\n\nb\n{% endhighlight %}\nc", "c"),
        ('!!! note "A title"\n    a\n\n    b\n\n        code\n\n??? tip\n\n    c', "A title\n\na\n\nb\n\nc"),
        ('=== "Tab"\n\n    a\n\n    ```\n    b\n    ```', "Tab\n\na"),
        ("/// note | A title\na\n///\n:::tip Another\nb\n:::\n::: {.c}\nd", "A title\n\na\n\nAnother\n\nb\n\nd"),
        ("> [!NOTE]\n> a\n\n```{note}\nb\n```\nc {term}`d`", "a\n\nb\n\nc d"),
        ("a $x_1$ b $$y$$ c \\(\\pi\\) d \\(e\\)\n\n$$\nf\n- g\n$$\nh", "a \x1a b \x1a c \x1a d (e)\n\nh"),
        ("$5 or $6, US$7 to 8$, $A/$B", "$5 or $6, US$7 to 8$, $A/$B"),
        ("- [ ] a\n- [x] b\n\nterm\n:   c\n\n*[HTML]: d\n[TOC]", "a\n\nb\n\nterm\n\nc"),
        ("a :smile: at 10:30:15, b::c::d", "a \x1a at 10:30:15, b::c::d"),
        ("import A from 'a';\n\n<Tabs b={[1, 2]}>\n**c**\n</Tabs>\n\nimport duties", "c\n\nimport duties"),
        ("the <script> tag\n\nb", "the\n\ntag\n\nb"),
        ("<div><script>\n\n```\n</script></div>\n\na", "a"),
        ("<div><!--\n# --> a", "a"),
        ('<p><a href="b"\n  >a</a\n></p>', "a"),
        ("-\ta\n\n\tb\n\n\t\tcode", "a\n\nb"),
    ],
)
def test_cases(source, text):
    assert read(source) == text
