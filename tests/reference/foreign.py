"""The detector of foreign sentences, on strings."""

import re
import struct
from itertools import pairwise

from fastnp._base._characters import word_key
from fastnp.engine._foreign import BUCKETS, letter_slots
from fastnp.train.recipe.foreign import FUNCTION_WORDS

BARS = {-2: 40, -1: 34, 0: 24, 1: 12, 2: -4}
ROLES = {word: role for role, words in FUNCTION_WORDS.items() for word in words.split()}
WORD = r"[^\W\d_]+(['-][^\W\d_]+)*"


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


def _pair_weight(role, weight, next_role, next_weight):
    if (role, next_role) in [("verb", "article"), ("subject", "verb")]:
        return 96
    if (weight <= -9 and (role or next_weight <= -9)) or (role and next_weight <= -4) or (next_role and weight <= -4):
        return 40
    return 24 * (role == "verb" and next_weight < 8)


def _clause_weight(table, tokens):
    runs = [[]]  # of words outside names, each as its role and weight
    for i, token in enumerate(tokens):
        word = token if i else token[0].lower() + token[1:]
        role = "other" if i == 0 and ROLES.get(word) == "verb" else ROLES.get(word)
        if not (re.fullmatch(WORD, word) and word.islower()):
            runs.append([])
        elif not (role == "adverb" and runs[-1] and runs[-1][-1][0] == "verb"):
            runs[-1].append((role, word_weight(table, word)))
    return sum(_pair_weight(*one, *other) for run in runs for one, other in pairwise(run))


def _judge_one(table, tokens, mood):
    """Return the verdict and the next mood."""
    words = [(i, token) for i, token in enumerate(tokens) if re.fullmatch(WORD, token)]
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
    if bar < weight <= bar + 160:
        weight -= _clause_weight(table, tokens)
    if weight > bar:
        return True, min(max(mood, -1) + 1, 2) if weight > BARS[0] else mood
    return False, mood - (weight < 0 < mood)


def judge(table, sentences):
    verdicts, mood = [], 0
    for tokens in sentences:
        verdict, mood = _judge_one(table, tokens, mood)
        verdicts.append(verdict)
    return verdicts
