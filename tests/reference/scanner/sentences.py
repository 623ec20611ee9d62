"""Sentences of atoms, and the words that a language with spaces makes of them."""

import re

from tests.reference.scanner import layout, stops
from tests.reference.scanner.atoms import CLOSERS, plain_word, read_atom
from tests.reference.scanner.outline import ALNUM, HAN, INVISIBLE, SPELLED_APOSTROPHE, WORD

SOFT_LIMIT, HARD_LIMIT = 384, 512  # in atoms


def sentences(text, skips_invisibles=False):
    """Return lists of atoms."""
    blank = re.compile(rf"(\s|{INVISIBLE})*" if skips_invisibles and text.everyday else r"\s*")
    found, position, is_closed = [], 0, True
    while (start := blank.match(text.written, position).end()) < len(text.written):
        gap, atom = layout.gap_between(text, position, start), read_atom(text, start)
        atom.spaced = gap != ""
        if is_closed or _begins_sentence(text, found[-1], gap, atom):
            found.append([])
            marker_end = layout.marker_end(text, start) if gap in ("line", "paragraph") or position == 0 else None
        if start < (marker_end or 0):
            atom.kind = "barrier"
        found[-1].append(atom)
        position = atom.end
        limit = SOFT_LIMIT if atom.kind in ("sign", "alien", "barrier") else HARD_LIMIT
        ends_cell = atom.kind == "barrier" and (position == marker_end or text.written[start] == "|")
        is_closed = ends_cell or len(found[-1]) >= limit
    return found


def _begins_sentence(text, atoms, gap, following):
    if gap == "paragraph" or (gap == "line" and not layout.is_wrap(text, atoms, following)):
        return True
    if _closes(text, following):
        return False
    for place, atom in reversed(list(enumerate(atoms))):
        if atom.is_terminal or atom.is_abbreviation:
            return _ends_with(text, atoms[: place + 1], following)
        if not _closes(text, atom):
            break
    return False


def _closes(text, atom):
    """Whether it may follow a sentence's stop."""
    if atom.spaced:
        return False
    if atom.sign is None:
        return atom.kind == "barrier" and text.everyday and text.has(atom.start, r"[\[¹]")
    return atom.sign in CLOSERS or atom.is_terminal or (atom.is_quote and atom.sign != "“")


def _ends_with(text, atoms, following):
    stop, shape = atoms[-1], following.shape
    written = text.written[stop.start : stop.end]
    if stop.is_abbreviation:
        if re.match(HAN, shape):
            return following.spaced and len(atoms) > 3 and not re.match(HAN, atoms[0].shape)
        if not re.fullmatch("[A-Z][^A-Z]*", shape) or text.lists(text.folded[stop.start : stop.end - 1], "titles"):
            return False
        may_end = len(atoms) > 1 and text.lists(text.folded[stop.start : stop.end - 1], "abbreviations")
        return text.lists(following.spelling, "starters") or (may_end and stops.opens_sentence(text, following.start))
    if re.match("[。！？｡]", written):
        return following.spelling not in (",", "、")
    if re.match(r"…|\..", written):
        return following.spaced and re.match("[A-Z]", shape)
    if not following.spaced:
        return (text.everyday and written == "." and following.kind == "word") or re.match(f"{HAN}|[A-Z].*[a-z]", shape)
    return written == "." or not re.match("[a-z]", shape) or re.match("[a-z]", atoms[0].shape)


def words(text, atoms):
    """Return the words of a sentence: runs of Han are joined, and clitics cut off."""
    found, after_han = [], False
    for atom in atoms:
        is_han = atom.kind == "han"
        if is_han and after_han and not atom.spaced:
            found[-1].end = atom.end
        elif is_han:
            atom.kind, atom.shape = "word", "AA"
            found.append(atom)
        elif cut := _cut(text, atom):
            found += [plain_word(text, atom.start, cut), plain_word(text, cut, atom.end)]
            found[-2].spaced = atom.spaced
        else:
            found.append(atom)
        after_han = is_han
    _sift_quotes(text, found)
    return found


def _cut(text, atom):
    spelling, length = atom.spelling, atom.end - atom.start
    for contraction in text.profile.words.get("contractions", "").split():
        is_acronym = length <= 3 and re.search("[A-Z]", atom.shape[1:])
        if spelling == contraction.replace("'", "") and not is_acronym:
            return atom.end - len(re.search("n't|'.*", contraction)[0]) + 1
    if not atom.is_divisible:
        return None
    if spelling.endswith("%"):
        return atom.end - 1
    for size in range(2, min(4, length)):
        if text.lists(spelling[-size:], "enclitics") and size <= len(spelling):
            tail = text.written[max(atom.start, atom.end - 10) + 1 : atom.end - 1]
            entities = [found for found in re.findall(SPELLED_APOSTROPHE, tail) if found != "`" and text.everyday]
            return max(atom.end - size - len((entities or "'")[-1]) + 1, atom.start + 1)
    elided = re.match("[^']{0,7}'(?=.)", text.folded[atom.start : atom.end])
    return atom.start + elided.end() if elided and text.lists(elided[0], "proclitics") else None


def _sift_quotes(text, words):
    """An asterisk may be arithmetic, and a lone apostrophe a possessive."""
    is_single_open = False
    for place, word in enumerate(words):
        if not word.is_quote:
            continue
        touches = place > 0 and not word.spaced
        before_word = text.has(word.end, ALNUM)
        opens = text.has(word.start, f"(?<!{WORD})") and text.has(word.end, r"\S") and (before_word or not touches)
        if word.sign in "*_" and not opens:
            word.is_quote = touches and not before_word
        elif word.sign == "'":
            word.is_quote = opens or is_single_open or word.end - word.start > 1
            is_single_open = opens
