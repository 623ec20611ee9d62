"""Texts for property tests: any code points at all, mixed with the pieces that the rules and the models react to."""

from hypothesis import strategies as st

_PIECES = [
    *["the ", "old mill", " of ", "Dr. Lee", "U.S.", " can't ", "firm’s ", "A", "x", "7.5%", "1,000", "-", "_", "@"],
    *["https://a.org/b", "(", ")", "[", "]", "“", "”", '"', "'", "*", ". ", ", ", "?", "…", "<b>", "|", "- ", "## "],
    *["   ", "\nB. ", "- [ ] ", "**", "&amp;", "<a b=c>", "〇", "二", "\u3000"],
    *["政府", "发布了", "經濟", "的", "一辆", "图书馆", "，", "。", "《", "》", "（", "）", "ＡＢ１", "𠮷", "T恤"],
    *[" ", "\n", "\n\n", "\r\n", "\t", "\xa0", "\0", "\ud83d", "\u0301", "\u200d", "\ufe0f", "👩‍🚀", "İ", "Привет"],
]
characters = st.characters(exclude_categories=())
texts = st.lists(st.one_of(st.sampled_from(_PIECES), st.sampled_from(_PIECES), characters), max_size=40).map("".join)
