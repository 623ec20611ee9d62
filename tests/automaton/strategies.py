import random

from hypothesis import strategies as st

# Few letters, so that keys share prefixes and suffixes; and a letter of each width and each awkward kind.
keys = st.text("ab", max_size=5) | st.lists(st.sampled_from("ab\0é中\ud800\udc00😀\U0010ffff"), max_size=9).map("".join)
key_lists = st.lists(keys, max_size=25)


def ideograph_keys():
    """Sorted keys shaped like a Chinese dictionary: a large alphabet, and a few states with many arcs."""
    rng = random.Random(0)
    letters = [chr(0x4E00 + i) for i in range(400)]
    return sorted({rng.choice(letters[:5]) + "".join(rng.choices(letters, k=rng.randint(0, 2))) for _ in range(500)})


def many_keys(count=32000):
    """Sorted keys whose automaton counts as large: its ranks lie apart, and its audit waits."""
    rng = random.Random(0)
    return sorted({"".join(rng.choices("abcdefghijklmnopqrstuvwxyzé", k=rng.randint(1, 12))) for _ in range(count)})
