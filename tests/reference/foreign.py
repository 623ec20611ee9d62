"""The detector of foreign sentences, on strings."""

import re
import struct

from fastnp._base._characters import word_key
from fastnp.engine._foreign import BUCKETS, letter_slots

BARS = {-2: 40, -1: 34, 0: 24, 1: 12, 2: -4}


def word_weight(table, word):
    key = word_key(word)
    for entry in struct.unpack_from("<2H", table, 4 * (key % BUCKETS)):
        if entry and entry // 64 == key // 2**22:
            return entry % 64 - 32
    return max(-12, min(sum(struct.unpack_from("b", table, 4 * BUCKETS + slot)[0] for slot in letter_slots(word)), 12))


def _is_word(token):
    return any(char.isalpha() for char in token)


def _is_inside_name(tokens, i):
    outline = "".join("A" if t[0].isupper() else "p" if len(t) == 2 and t[0].islower() else "-" for t in tokens)
    return re.search(r"Ap{1,2}\Z", outline[: i + 1]) and re.match("p{1,2}A", outline[i:])


def _judge_one(table, tokens, mood):
    """Return the verdict and the next mood."""
    words = [(i, token) for i, token in enumerate(tokens) if re.fullmatch(r"[^\W\d_]+(['-][^\W\d_]+)*", token)]
    small, names, capitals, is_prose = 0, 0, [], False
    for number, (i, word) in enumerate(words):
        weight, later = word_weight(table, word), word[1:]
        if later != later.lower():
            capitals += [weight] * later.isupper()
        elif (word[0].isupper() and number > 0) or (weight > 0 >= mood and _is_inside_name(tokens, i)):
            names += weight
        elif not (len(word) == 1 and word.isupper() and weight >= 0):  # an initial
            small += weight
            if small <= (-40 if mood > 0 else -24):
                return False, max(min(mood, 1) - 1, -2)
            is_prose |= word[0].islower() and (len(word) > 3 or not _is_word("".join(tokens[i + 1 : i + 2])))
    if len(capitals) >= max(6, 0.75 * len(words)):
        small, is_prose = small + int(sum(capitals) / 2), True
    if not is_prose and mood < 2:
        return False, mood
    weight = small + min(int(names / 3), 16)
    bar = BARS[mood] + 24 * (mood <= 0 and not {".", "!", "?"} & set(tokens))
    if weight > bar:
        return True, min(max(mood, -1) + 1, 2) if weight > BARS[0] else mood
    return False, mood - (weight < 0 < mood)


def judge(table, sentences):
    verdicts, mood = [], 0
    for tokens in sentences:
        verdict, mood = _judge_one(table, tokens, mood)
        verdicts.append(verdict)
    return verdicts
