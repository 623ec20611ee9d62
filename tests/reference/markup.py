"""Plain text by way of real parsers: html5lib's tree for HTML, and markdown-it's HTML for Markdown."""

import re

import html5lib
from markdown_it import MarkdownIt

from fastnp.engine.markup.vocabulary import ROLES

_PARTING = set(ROLES["parts the text"].split())
_UNREAD = set(f"{ROLES['hides its text']} {ROLES['holds no tags']}".split()) - {"title"}
_CODE = set(ROLES["is inline code"].split())
_WIDE = "[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff60]"
_EDGE = "\ue000"  # of a block
_MARKDOWN = MarkdownIt("commonmark").enable(["table", "strikethrough"])


def _shown(element):
    if not isinstance(element.tag, str):  # a comment
        return ""
    name = element.tag.rpartition("}")[2].lower()
    text = (element.text or "") + "".join(_shown(child) + (child.tail or "") for child in element)
    if name in _UNREAD:
        text = ""
    if name in _CODE:
        text = re.sub(r"(?<=.)\(\)$", "", text)
        text = text if re.fullmatch(r"(\s|[^\W_][\w.'’+#,，。、-]*+)*", text) else "\x1a"
    return f"{_EDGE}{text}{_EDGE}" if name in _PARTING else text


def html_text(source):
    """It does not drop addresses."""
    parser = html5lib.HTMLParser()
    text = _shown(parser.parse("<!doctype html>" + source, scripting=True)).replace("\xad", "")
    text = re.sub(f"(?<={_WIDE})[ \t]*\n[ \t\n]*(?={_WIDE})", "", text)
    blocks = (re.sub("[ \t\n\f\r]+", " ", block).strip(" ") for block in text.split(_EDGE))
    return "\n\n".join(filter(None, blocks))


def markdown_text(source):
    return html_text(_MARKDOWN.render(source))
