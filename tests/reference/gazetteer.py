"""A gazetteer that folds every span of a text, and measures the distance to every name."""

import re
import unicodedata

from fastnp._base._normaliser import simplified_form
from tests.reference.normaliser import HAN, singular, unaccented


def attaches(char):
    return unicodedata.category(char)[0] == "M" or char in "\xad\u200d"


def in_word(char):
    return bool(re.match(rf"[^\W{HAN}\u3040-\u30ff]", char))


def edits(a, b):
    table = {(i, j): max(i, j) for i in range(len(a) + 1) for j in range(len(b) + 1)}
    for i in range(1, len(a) + 1):
        for j in range(1, len(b) + 1):
            table[i, j] = min(table[i - 1, j] + 1, table[i, j - 1] + 1, table[i - 1, j - 1] + (a[i - 1] != b[j - 1]))
            if i > 1 and j > 1 and a[i - 2 : i] == b[j - 2 : j][::-1]:
                table[i, j] = min(table[i, j], table[i - 2, j - 2] + 1)
    return table[len(a), len(b)]


def _singular_in_case(match):
    word, small = match[0], singular(match[0].lower())
    kept = max(i for i in range(len(small) + 1) if word.lower().startswith(small[:i]))
    return word[:kept] + (small[kept:].upper() if word[min(kept, len(word) - 1)].isupper() else small[kept:])


def fold(text, ignore, is_whole=True):
    if "case" in ignore:
        text = unicodedata.normalize("NFKC", text.replace("’", "'")).casefold()
    if "case" in ignore or "accents" in ignore:
        text = unicodedata.normalize("NFKC", text)
    if "accents" in ignore:
        text = unaccented(text)
    if "script" in ignore:
        text = simplified_form(text)
    if "plural" in ignore:
        text = re.sub("[A-Za-z0-9]+" + ("" if is_whole else "(?=[^A-Za-z0-9])"), _singular_in_case, text)
    if "space" in ignore:
        text = re.sub(r"\s+", " ", text.strip() if is_whole else text.lstrip())
    return text


class SlowGazetteer:
    def __init__(self, entries, ignore, whole_words):
        self.ignore, self.whole_words = ignore, whole_words
        self.but_plural = set(ignore) - {"plural"}
        self.entries = {}  # of each key, heaviest first
        for entry in sorted(entries, key=lambda entry: -entry[2]):
            self.entries.setdefault(fold(entry[0], ignore), []).append(entry)
        self.ranked = sorted(self.entries, key=lambda key: (-self.entries[key][0][2], key))

    def name(self, key):
        return self.entries[key][0][0]

    def spellings(self, key):
        return {key, *(fold(name, self.but_plural) for name, _, _ in self.entries[key])}

    def find(self, text):
        """Return (start, end, name, values)."""
        starts = [i for i, char in enumerate(text) if i == 0 or not attaches(char)]
        clusters = dict(zip(starts, [*starts[1:], len(text)], strict=False))
        joined = {b for a, b in clusters.items() if self.whole_words and in_word(text[a]) and in_word(text[b : b + 1])}
        visible = {a: b for a, b in clusters.items() if fold(text[a:b], self.ignore)}
        endings = re.finditer("(?<=[nN])(?=(['’][tT]))|(?<=[A-Za-z])(?=(#|[+][+]))", text if self.whole_words else "")
        unfinished = {ending.start() for ending in endings if not in_word(text[ending.end(ending.lastindex) :])}
        found = []
        blanks = {start for start in starts if "space" in self.ignore and text[start].isspace()}
        for start in sorted(visible.keys() - joined - blanks):
            ends = [end for end in set(visible.values()) - joined - unfinished if end > start]
            ends = [end for end in ends if fold(text[start:end], self.ignore) in self.entries]
            if ends and start >= (found[-1][1] if found else 0):
                key = fold(text[start : max(ends)], self.ignore)
                values = dict.fromkeys(value for _, value, _ in self.entries[key] if value is not None)
                found.append((start, max(ends), self.name(key), tuple(values)))
        return found

    def replace(self, text):
        for start, end, name, values in reversed(self.find(text)):
            text = f"{text[:start]}{values[0] if values else name}{text[end:]}"
        return text

    def complete(self, prefix):
        prefixes = fold(prefix, self.ignore, False), fold(prefix, self.but_plural, False)
        whole = None if prefix[-1:].isspace() else fold(prefix, self.ignore)
        keys = [key for key in self.ranked if any(s == whole or s.startswith(prefixes) for s in self.spellings(key))]
        return list(map(self.name, keys))

    def suggest(self, word, distance):
        words = fold(word, self.ignore), fold(word, self.but_plural)
        pairs = [(self.name(key), min(edits(s, w) for s in self.spellings(key) for w in words)) for key in self.ranked]
        return sorted((pair for pair in pairs if pair[1] <= distance), key=lambda pair: pair[1])
