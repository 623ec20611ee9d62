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
