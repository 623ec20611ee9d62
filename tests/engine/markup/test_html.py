import html
import random
from html.entities import html5

import pytest

from fastnp.engine.markup._markup import Markup
from tests.reference.markup import html_text

read = Markup("html").text

WORDS = ["old", "mill", " ", " ", "\n", " \n\t", "中", "文。", "é", "😀", "&amp;", "&notin", "&#233", "&nbsp;", "a < b"]
LEAVES = ["<br>", "<img alt='a>b'>", "<!-- <p> -->", "<script>a<b</p></script>", "<style>p{}</style>", "<wbr>", "<hr/>"]
INLINE = ["<b>{}</b>", '<A href="x>y" id=z>{}</A>', "<x-y a b = 'c'>{}</x-y >", "<ruby>{}<rt>a<rp>b</ruby>"]
BLOCKS = ["<div>{}</div>", "<ul><li>{}<li>a</ul>", "<table><tr><td>{}<td>a</table>", "<pre>{}</pre>", "<h1>{}</h1>"]
_BROKEN = """
    < > </ / = " ' <a <b> </b> <p> </p> <div> </div> <pre> </pre> <!-- --> --!> <! <? - & &# &#x 1 ; &amp x <br/> ]]>
    <script> </script> </script <SCRIPT <style> </style> <textarea> </textarea> <noscript> <![CDATA[
"""
BROKEN = [*_BROKEN.split(), " "]


def well_formed(rng, depth, forms):
    if depth == 0:
        return "".join(rng.choices(WORDS * 3 + LEAVES, k=rng.randrange(5)))
    parts = [rng.choice([*forms, "{}", "{}"]) for _ in range(rng.randrange(4))]
    return "".join(form.format(well_formed(rng, depth - 1, INLINE[:1] if form in INLINE else forms)) for form in parts)


def test_well_formed_pages_agree_with_html5lib():
    rng = random.Random(0)
    for _ in range(200):
        source = well_formed(rng, 3, INLINE + BLOCKS)
        assert read(source) == html_text(source), source


def test_broken_pages_show_the_same_characters_as_in_html5lib():
    """White space is left out, for a stray end tag of a block parts the text here, though a browser ignores it."""
    rng = random.Random(0)
    for _ in range(600):
        source = "".join(rng.choices([*rng.sample(BROKEN, 8), "x"], k=rng.randrange(16)))
        assert "".join(read(source).split()) == "".join(html_text(source).split()), source


def test_every_entity():
    names = [name for name, text in html5.items() if text not in "\t\n\xad"]
    assert read(" ".join(f"&{name}x" for name in names)) == " ".join(f"{html5[name]}x" for name in names)
    numbers = " ".join(f"&#{number};&#x{number:X}" for number in [0, *range(0x80, 0xAD), 0xD800, 0x1F600, 10**30])
    assert read(numbers) == html.unescape(numbers)


@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("<title>A <b> &amp; B</title>C", "A <b> & B\n\nC"),
        ("数据\n  <b>库</b>\nSQL", "数据库 SQL"),
        ("infor&shy;ma\xadtion", "information"),
        ("a <code>response_model</code>, <code>app.get()</code>, <kbd>C++</kbd>", "a response_model, app.get, C++"),
        ("a <code>x = <b>f</b>(1)</code> b <code>--all</code>", "a \x1a b \x1a"),
        ("a <code>one<br>two</code> b", "a \x1a b"),
        ("<p><code>a = b<p>c</code> d", "a = b\n\nc d"),
        ("<table><td><pre>a<td>b</table><div><pre>c</div>d", "b\n\nd"),
        ("a<svg><title>b</title><style/><text>c</text></svg>d<svg/>e<svg><g><p>f", "a\n\nd\n\ne\n\nf"),
        ("<svg><foreignObject><p>a</p></foreignObject></svg>b", "b"),
        ("<script><!-- <script>a</script> b --></script>c", "c"),
        ("a<template><p>b</p></template><video>c</video>d", "a\n\nd"),
        ("<td>a</td><td>b</td>", "a\n\nb"),
        ("\ufeff<?xml version='1.0'?>a <b", "a"),
    ],
)
def test_cases(source, text):
    assert read(source) == text
