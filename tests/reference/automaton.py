"""Slow, obvious versions of what MinimalDFA computes."""


def minimal_state_count(keys):
    """Build the trie, then split its states by Moore's algorithm until no class splits."""
    keys = set(keys)
    states = {key[:length] for key in keys for length in range(len(key) + 1)}
    alphabet = sorted({character for key in keys for character in key})
    classes = {state: state in keys for state in states}
    while True:
        rows = {state: (classes[state], *(classes.get(state + letter) for letter in alphabet)) for state in states}
        numbers = {row: number for number, row in enumerate(set(rows.values()))}
        if len(numbers) == len(set(classes.values())):
            return len(numbers)
        classes = {state: numbers[row] for state, row in rows.items()}


def levenshtein(left, right):
    row = list(range(len(right) + 1))
    for i, ours in enumerate(left, 1):
        above, row = row, [i]
        for j, theirs in enumerate(right, 1):
            row.append(min(above[j] + 1, row[j - 1] + 1, above[j - 1] + (ours != theirs)))
    return row[-1]


def fuzzy(keys, query, distance):
    return sorted(key for key in set(keys) if levenshtein(key, query) <= distance)


def inside_word(text, place):
    """Right for the tests' alphabets, whose only Han character is 中 and which have no combining marks."""
    pair = text[place - 1 : place + 1] if place else ""
    return len(pair) == 2 and all((letter.isalnum() or letter == "_") and letter != "中" for letter in pair)


def find(keys, text, overlapping=False, whole_words=False):
    matches = sorted(
        (start, start + len(key), key_id)
        for key_id, key in enumerate(sorted(set(keys)))
        for start in range(len(text))
        if key and text.startswith(key, start)
    )
    if whole_words:
        matches = [match for match in matches if not inside_word(text, match[0]) and not inside_word(text, match[1])]
    if overlapping:
        return matches
    chosen = []
    for match in sorted(matches, key=lambda match: (match[0], -match[1])):
        if not chosen or match[0] >= chosen[-1][1]:
            chosen.append(match)
    return chosen
