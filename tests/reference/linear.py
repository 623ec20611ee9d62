"""Linear models, one weight at a time, read straight from their files as docs/file-format.md describes them."""

from itertools import product

import numpy as np

from fastnp._base.container import pack

FACTORS = (0xC2B2AE35, 0x27D4EB2F, 0x9E3779B1, 0xD3A2646D)
BEGIN, INSIDE, END, SINGLE, OUTSIDE = range(5)


def random_model(rng, templates, width, **sections):
    """Return a model's sections. Its checks are random, so only about one feature in 256 has a row."""
    regions = np.array([(rng.integers(0, 5), 2 * rng.integers(2**31) + 1) for _ in templates], np.uint32)
    rows = rng.integers(-128, 128, (int((1 << regions[:, 0]).sum()), width), dtype=np.int8)
    return {"regions": regions, "rows": rows, **sections}


def packed(templates, sections, kind="weights", **meta):
    return pack(kind, {"templates": templates, **meta}, sections)


def places(templates, sections, columns, i):
    """Yield the row and the check of each of token i's features. `columns` maps a name to a value for each token."""
    first = 0
    for template, (bits, multiplier) in zip(templates, sections["regions"].tolist(), strict=True):
        key = 0
        for cell, factor in zip(template.split(), FACTORS, strict=False):
            name, offset = cell.split(":")
            key += factor * (columns[name][i + int(offset)] if 0 <= i + int(offset) < len(columns[name]) else 0)
        row, check = divmod(key * multiplier % 2**32 >> 24 - bits, 256)
        yield first + row, check
        first += 2**bits


def store_features(templates, sections, columns, tokens):
    """Give rows to the features of these tokens, so that a sentence meets stored features and unknown ones."""
    for i in tokens:
        for row, check in places(templates, sections, columns, i):
            sections["rows"].view(np.uint8)[row, -1] = check


def scores(templates, sections, columns, i):
    rows = sections["rows"]
    stored = [row for row, check in places(templates, sections, columns, i) if int(rows[row, -1]) % 256 == check]
    return rows[stored].astype(int).sum(axis=0).tolist()


def path_score(rows, moves, path):
    """A token's row scores the place of the token before it, its own, and that of the token after it."""
    total = sum(moves[5 * a + b] for a, b in zip([OUTSIDE, *path], path, strict=False))
    for i, side in product(range(len(path)), (-1, 0, 1)):
        if 0 <= i + side < len(path):
            total += rows[i][5 * (side + 1) + path[i + side]]
    return total


def all_paths(count):
    """Every way to cut `count` tokens into spans and tokens outside them."""
    if count == 0:
        return [[]]
    firsts = [[OUTSIDE], [SINGLE], *([BEGIN, *[INSIDE] * (length - 2), END] for length in range(2, count + 1))]
    return [first + rest for first in firsts for rest in all_paths(count - len(first))]


def path_of(spans, count):
    path = [OUTSIDE] * count
    for start, end in spans:
        path[start:end] = [SINGLE] if end - start == 1 else [BEGIN, *[INSIDE] * (end - start - 2), END]
    return path


def context_columns(words, groups):
    """The columns that look far from a token. Group 0 is punctuation, and a run of group 1 counts as one unit."""

    def passed(i, step):
        others = range(i + step, len(groups) if step > 0 else -1, step)
        edges = [j for j in others if not groups[j] == groups[j - step] == 1]
        units = sum(groups[j] << 8 * k for k, j in enumerate(edges[:4]))
        clause = [*(groups[j] for j in others), 0]
        return units, sum({1 << group for group in clause[: clause.index(0)]}), words[edges[0]] if edges else 0

    ahead, behind = ([passed(i, step) for i in range(len(groups))] for step in (1, -1))
    return {
        "ahead": [units % 2**16 for units, _, _ in ahead],
        "far_ahead": [units for units, _, _ in ahead],
        "later": [seen for _, seen, _ in ahead],
        "next_word": [word for _, _, word in ahead],
        "behind": [units % 2**24 for units, _, _ in behind],
        "earlier": [seen for _, seen, _ in behind],
        "last_word": [word for _, _, word in behind],
    }
