"""The tagger's second pass, by regular expressions over a letter for each token."""

import re

# In the order of the parts' numbers: passed, determiner, modifier, noun, plural, pronoun, preposition, finite verb,
# other verb, participle, conjunction, opener, pause.
LETTERS = "_dmnsrpfvgco,"
EDGE, FAR, PREPOSITIONAL, UNSURE = 0, 13, 14, 16
WALK = 24


def choose(tags, rivals, leads, letter_of, lanes, doubt):
    """Return the cell of the rival column for each token to review. Tags count from 1, and a sure word's rival is 0."""
    limit = doubt if "f" in map(letter_of, tags) else 3 * doubt
    chosen = {}
    for i, (tag, rival, lead) in enumerate(zip(tags, rivals, leads, strict=True)):
        if rival and lead < limit and max(tag, rival) <= lanes:
            pair = {letter_of(tag), letter_of(rival)}
            if "o" in pair or (len(pair) == 2 and pair & set("fvg")):
                chosen[i] = min(3 * lead // doubt, 4) * 256 + rival
    return chosen


def _outline(units, total):
    """`units` has (event, tokens walked so far), nearest first. Return the events, and how many units they take."""
    events, walked, taken = [], 0, 0
    for event, stop in units:
        if len(events) == 4:
            break
        walked, taken = stop, taken + 1
        if event % UNSURE and not (event == PREPOSITIONAL and events):
            events.append(event)
    events.append(EDGE if walked == total else FAR)
    return sum(event << 5 * k for k, event in enumerate(events[:4])), taken


def describe(i, words, tags, rivals, letter_of, signs):
    """Return token i's cells in the columns that tell of its clause. `signs` are the words of one character."""
    letters = "".join(map(letter_of, tags))
    marked = re.sub("(?<=d)g", "G", letters)  # a participle that belongs with the nominals

    def number(letter):
        return LETTERS.index(letter.lower())

    def may_turn(j):
        return rivals[j] and (letters[j] == "f") != (letter_of(rivals[j] % 256) == "f")

    behind = list(re.finditer("([mns][mnsG]*d?|[dr])(p)?|.", marked[:i][::-1][:WALK]))
    before, taken = _outline([(PREPOSITIONAL if m[2] else number(m[0][0]), m.end()) for m in behind], i)
    verb_before = next((words[i - m.end()] for m in behind[:taken] if m[0] in "fvgG"), 0)
    nearest = next((m for m in behind if m[0] != "_"), None)
    first = i - nearest.end(1) if nearest and nearest[1] else None
    opening = 0 if first is None else words[first] if letters[first] == "d" else tags[first]

    ahead, units = list(re.finditer("(p)?([dmns][mnsG]*|r)|.", marked[i + 1 :][:WALK])), []
    for m in ahead:
        unsure = any(may_turn(i + 1 + j) for j in range(*m.span()))
        units.append(((PREPOSITIONAL if m[1] else number(m[0][0])) + UNSURE * unsure, m.end()))
    after, taken = _outline(units, len(tags) - i - 1)
    verb_after = next((tags[i + m.end()] for m in ahead[:taken] if m[0] in "fvgG"), 0)

    def marks(some):
        return sum(1 << number(letter) for letter in set(some) & set("fco"))

    return {
        "before": before,
        "just_before": before % 2**10,
        "after": after,
        "just_after": after % 2**10,
        "opening": opening,
        "verb_before": verb_before,
        "verb_after": verb_after,
        "clauses": marks(letters[:i][-WALK:]) << len(LETTERS) | marks(letters[i + 1 :][:WALK]),
        "ending": words[-1] * (letters[-1] == "_" and words[-1] in signs),
    }
