from hypothesis import strategies as st

# Few letters, so that keys share prefixes and suffixes; and a letter of each width and each awkward kind.
keys = st.text("ab", max_size=5) | st.lists(st.sampled_from("ab\0é中\ud800\udc00😀\U0010ffff"), max_size=9).map("".join)
key_lists = st.lists(keys, max_size=25)
