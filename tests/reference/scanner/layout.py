"""Paragraphs, table cells, list markers and wrapped lines."""

import re

from tests.reference.scanner.outline import ALNUM, HAN, LETTER

_NUMERAL = "[0一二三四五六七八九十]"
_BULLET = r"([-*+#>—·])\1{0,5}( \[.\](?= ))?(?= )"
_NUMBERED = rf"(\(?({_NUMERAL}{{1,3}}|[a-z])\)|{_NUMERAL}{{1,3}}(\.|、(?!{_NUMERAL})))(?= |{HAN})"
_LETTERED = f"((?i:[ivx]{{1,4}})|{LETTER})[.)](?= )"
_CHAPTER = "第[0〇零一二三四五六七八九十百千]{1,8}[章节節条條编編篇卷课課讲講回部]分?(?= )"
_UNIT = "[万萬亿億千百米元块塊克斤吨噸升倍岁歲秒天寸亩畝度折版级級年匹]|"
_UNIT += "[公毫厘微纳納英美欧歐平立小分个個声聲][里斤顷頃升米克秒寸尺元方时時钟鐘月百道]"
_LONGEST_LINE = 160


def line_start(text, position):
    return text.outline.rfind("\n", 0, position) + 1


def _rest_of_line(text, position):
    return text.outline[position : position + _LONGEST_LINE].partition("\n")[0]


def _next_line(text, position):
    """Its start, or the end of the text."""
    end = position + len(_rest_of_line(text, position))
    return text.at(end, "\n\n?" if text.written.startswith("\r", end) else "\n") or len(text.written)


def _last_line_end(text, start):
    return max(0, start - 1 - (start > 1 and text.written[start - 2] == "\r"))


def gap_between(text, start, end):
    """Return "", "space", "line" or "paragraph" for text[start:end], which is white space or invisible."""
    gap, outline = text.written[start:end], text.outline[start:end]
    lines = len(re.findall("\r\n|[\n\r\x85\u2028]", gap)) + 2 * len(re.findall("[\v\f\x1c-\x1e\u2029]", gap))
    if lines > 1 or "\t" in gap or (set(outline) == {" "} and _parts_cells(text, start, end)):
        return "paragraph"
    return "line" if lines else "space" if " " in outline else ""


def _parts_cells(text, start, end):
    if text.has(start, f"(?<={HAN}) +{HAN}"):
        clause = f"{HAN}{{5}}"
        has_clause = text.has(end, clause) or (start >= 5 and text.has(start - 5, clause))
        return end - start > 1 or text.written[start] == "\u3000" or (text.everyday and has_clause)
    if end - start < 3 or _rest_of_line(text, end).endswith((",", ";")) or text.has(start - 1, ","):
        return False
    above = text.outline[: _last_line_end(text, line_start(text, start))].rpartition("\n")[2][-_LONGEST_LINE:]
    return any(re.search("[^ ] {3,}[^ ]", line) for line in (above, _rest_of_line(text, _next_line(text, end))))


def marker_end(text, start):
    """The end of the bullet or number with which a line begins, or None."""
    section = text.everyday and _section_end(text, start)
    return text.at(start, _BULLET) or section or _letter_end(text, start) or text.at(start, _NUMBERED)


def _letter_end(text, start):
    """Only with another on the line above or below: alone it may be an initial."""
    if (end := text.at(start, _LETTERED)) is None:
        return None
    above = max(line_start(text, _last_line_end(text, start)), start - _LONGEST_LINE)
    return end if text.has(_next_line(text, end), _LETTERED) or (start > 1 and text.has(above, _LETTERED)) else None


def _section_end(text, start):
    if end := text.at(start, _CHAPTER):
        return end if end < len(text.written) else None
    if end := text.at(start, r"[IVX]{2,8}\."):
        is_sure = True
    elif text.written[start] != "0" and (end := text.at(start, r"([A-Z]|00?)(\.00?){1,5}\.?")):
        if "0" in [part[:1] for part in text.written[start:end].split(".")[2:]]:  # a version or an address
            return None
        is_sure = text.outline.count(".", start, end) > 1  # else it may be a quantity
    else:
        return None
    first = text.at(end, " {0,4}")
    is_title = text.has(first, r"((?![。!]|\.(\s|\Z))[^\n]){0,79}(\n|\Z)") if first < len(text.written) else False
    if text.has(first, HAN):
        return end if not text.has(first, _UNIT) and (is_sure or (first > end and is_title)) else None
    if first == end or not text.has(first, "[A-Z]"):
        return None
    word = text.folded[first : first + len(text.word_from(first))]
    if is_sure or text.lists(word, "starters"):
        return end
    is_unit = text.lists(word, "measures") or len(word) < (3 if text.has(first + 1, "[a-z]") else 4)
    return end if is_title and not is_unit else None


def is_wrap(text, atoms, following):
    """Whether the line break between a sentence's atoms and the next one is only there for want of room."""
    last = atoms[-1]
    start = line_start(text, last.start)
    width, is_small = last.end - start, re.match("[a-z]", following.shape)
    if following.kind == "barrier" or text.written[start] == "#" or marker_end(text, following.start):
        return False
    if re.match(HAN, last.shape) or re.match(HAN, following.shape):
        return 12 <= width <= 100 and bool(re.search("[，。]", text.written[start : last.end]))
    if following.kind == "sign" and following.end - following.start > 2:
        return False
    if last.spelling == ",":
        return True
    if len(atoms) > 1 and text.lists(last.spelling, "connectives") and not re.search("[A-Z]", last.shape[1:]):
        return True
    line = [atom for atom in atoms if atom.start >= start]
    words = [atom for atom in line if atom.kind == "word"]
    has_small_word = any(re.match("[a-z]", w.shape) and not text.lists(w.spelling, "connectives") for w in words)
    if is_small:
        if width >= 40:
            return width <= 200
        is_prose = line != atoms or any(text.lists(atom.spelling, "connectives") for atom in line)
        is_prose = is_prose or (len(words) > 1 and has_small_word and re.match("[A-Z]", atoms[0].shape))
        return is_prose and not _is_plain_list(text, following.start)
    if last.is_abbreviation and text.lists(text.folded[last.start : last.end - 1], "titles"):
        return True
    if not 40 <= width <= 100 or (
        re.search("[a-z]", following.shape[1:]) and text.lists(following.spelling, "starters")
    ):
        return False
    return has_small_word or atoms[0].start > start + 4 or not re.search("[a-z]", last.shape + following.shape)


def _is_plain_list(text, position):
    """Two or more short lines, with no stop in the first eight."""
    lines = []
    while len(lines) < 8 and (line := _rest_of_line(text, position)):
        lines.append(line)
        position = _next_line(text, position)
    return len(lines) > 1 and not any(len(line) >= 40 or re.search(f"[.!?](?!{ALNUM})", line) for line in lines)
