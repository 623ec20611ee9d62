"""Plain text by way of real parsers: html5lib's tree for HTML, and markdown-it's HTML for Markdown."""

import re
from itertools import pairwise

import html5lib
from markdown_it import MarkdownIt

from fastnp.engine.markup.vocabulary import BASES, ROLES

_PARTING = set(ROLES["parts the text"].split())
_UNREAD = set(f"{ROLES['hides its text']} {ROLES['holds no tags']}".split()) - {"title"}
_CODE = set(ROLES["is inline code"].split())
_WIDE = "[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff60]"
_EDGE = "\ue000"  # of a block
_LINK, _UNLINK, _RAISE, _LOWER = "\ue001\ue002\ue003\ue004"
_EDGES = {"a": _LINK + "{}" + _UNLINK, "sup": _RAISE + "{}" + _LOWER}
_UNMARKED = str.maketrans("", "", _LINK + _UNLINK + _RAISE + _LOWER)
_MARKDOWN = MarkdownIt("commonmark").enable(["table", "strikethrough"])


def _shown(element):
    if not isinstance(element.tag, str):  # a comment
        return ""
    name = element.tag.rpartition("}")[2].lower()
    text = (element.text or "") + "".join(_shown(child) + (child.tail or "") for child in element)
    if name in _UNREAD:
        text = ""
    if name in _CODE:
        text = re.sub(r"(?<=.)\(\)$", "", text.translate(_UNMARKED))
        text = text if re.fullmatch(r"(\s|[.@$]?_*[^\W_][\w.'’+#,，。、-]*+)*", text) else "\x1a"
    return f"{_EDGE}{text}{_EDGE}" if name in _PARTING else _EDGES.get(name, "{}").format(text)


def _is_footnote_mark(before, mark, after, is_raised, is_linked):
    is_numbering = re.fullmatch(r"(?![ –-])[\d\[\],*†‡§ –-]+(?<![ –-])", mark)
    if is_raised and (re.fullmatch(r"\[.*\]|TM", mark) or (is_linked and (len(mark) <= 3 or is_numbering))):
        return True
    word = re.search(r"([A-Za-z]{3,}|\d{3,}|[\u4e00-\u9fff]|[.,;:!?\"”’。，；：！？》])\Z", before)
    if word:
        return is_numbering and not (word[0] in BASES and mark in ("2", "3"))
    return is_numbering and is_raised and before[-1:] in f" \n{_EDGE}" and re.match("[A-Za-z][a-z]{2}", after)


def _without_footnote_marks(text):
    for end in [i for i, char in enumerate(text) if char in (_UNLINK, _LOWER)]:
        start = text.rfind(_LINK if text[end] == _UNLINK else _RAISE, 0, end)
        inside = text[start + 1 : end]
        parts = [part.replace("\0", "").translate(_UNMARKED) for part in (text[:start], inside, text[end:])]
        is_linked = _LINK in text[max(start - 1, 0) : end]
        is_short = 0 < len(parts[1]) <= 24 and _EDGE not in inside
        if is_short and _is_footnote_mark(*parts, text[end] == _LOWER, is_linked):
            inside = re.sub(f"[^{_LINK}-{_LOWER}]", "\0", inside)  # of the same length, so that the places hold
            if re.match(f"[{_LINK}{_UNLINK}{_LOWER}]*[A-Za-z]", text[end:]):
                inside = " ".join(inside.rsplit("\0", 1))
            text = text[: start + 1] + inside + text[end:]
    return text.replace("\0", "").replace(_RAISE, "").replace(_LOWER, "")


def _with_links_parted(text):
    blocks, link, links = [[]], 0, 0  # each character has the number of its link, or 0
    for char in text:
        if char == _EDGE:
            blocks.append([])
        elif char in (_LINK, _UNLINK):
            links += 1
            link = links if char == _LINK else 0
        else:
            blocks[-1].append((char, link))
    for block in blocks:
        shown = [i for i, (char, _) in enumerate(block) if char not in " \t\n\f\r"]
        prose = [i for i in shown if not block[i][1]]
        for i, j in pairwise(shown):
            (before, one), (after, other) = block[i], block[j]
            is_han_prose = prose and prose[-1] > j and re.fullmatch(_WIDE * 2, before[-1] + after)
            if 0 < one < other and (not prose or (j == i + 1 and not is_han_prose)):
                block[j] = (_EDGE + after, other)
    return _EDGE.join("".join(char for char, _ in block) for block in blocks)


def html_text(source):
    """It does not drop addresses, nor part elements other than links that touch at a capital."""
    parser = html5lib.HTMLParser()
    text = _shown(parser.parse("<!doctype html>" + source, scripting=True)).replace("\xad", "")
    text = _with_links_parted(_without_footnote_marks(text))
    text = re.sub(f"(?<={_WIDE})[ \t]*\n[ \t\n]*(?={_WIDE})", "", text)
    blocks = (re.sub("[ \t\n\f\r]+", " ", block).strip(" ") for block in text.split(_EDGE))
    return "\n\n".join(filter(None, blocks))


def markdown_text(source):
    return html_text(_MARKDOWN.render(source))
