import random
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from nltk import RegexpParser, Tree

from fastnp import FormatError, LimitError
from fastnp.chunk.patterns.expressions import ExpressionChunker

TAGS = ["DT", "JJ", "JJR", "NN", "NNS", "PRP$", "VB", "(", "#"]


def find(expression, tags):
    return ExpressionChunker(expression, TAGS).chunk([("w", tag) for tag in tags.split()])


@pytest.mark.parametrize(
    ("expression", "tags", "expected"),
    [
        ("<DT>?<JJ.*>*<NN.*>+", "DT JJR NN NNS VB NN DT", [(0, 4), (5, 6)]),
        ("NP: { <DT>? <NN> }  # a rule", "DT NN NN", [(0, 2), (2, 3)]),
        (r"<PRP\$><NN>", "PRP$ NN", [(0, 2)]),
        ("<PRP$><(><#>", "PRP$ ( #", [(0, 3)]),
        ("<NN>|<NN><NN>", "NN NN", [(0, 2)]),
        ("(?:<JJ><NN>){2}", "JJ NN JJ NN JJ NN", [(0, 4)]),
        ("<NN>*", "VB VB", []),
        ("<NN>+", "", []),
        ("<DT><.*><NN>", "DT NEW NN", [(0, 3)]),
        ("<N.*>", "NEW", []),
    ],
)
def test_matches(expression, tags, expected):
    assert find(expression, tags) == expected


_atoms = st.sampled_from([("<A>", "A"), ("<B>", "B"), ("<A|C>", "[AC]"), ("<.*>", ".")])
_repeats = st.sampled_from(["?", "*", "+", "{2}", "{1,2}", "{2,}", "{,2}"])
_expressions = st.recursive(
    _atoms,
    lambda inner: (
        st.builds(lambda a, b: (a[0] + b[0], a[1] + b[1]), inner, inner)
        | st.builds(lambda a, b: (f"({a[0]}|{b[0]})", f"({a[1]}|{b[1]})"), inner, inner)
        | st.builds(lambda a, repeat: (f"({a[0]}){repeat}", f"({a[1]}){repeat}"), inner, _repeats)
    ),
    max_leaves=5,
)


@given(_expressions, st.text("ABCX", max_size=9))
def test_equals_the_longest_match_of_re(expressions, tags):
    ours, theirs = expressions
    expected, start = [], 0
    while start < len(tags):
        end = max((end for end in range(start + 1, len(tags) + 1) if re.fullmatch(theirs, tags[start:end])), default=0)
        if end:
            expected.append((start, end))
        start = max(end, start + 1)
    assert ExpressionChunker(ours, ["A", "B", "C"]).chunk([("w", tag) for tag in tags]) == expected


@given(st.lists(st.sampled_from(TAGS[:7]), min_size=1, max_size=15))
def test_equals_nltk(tags):
    rule = r"NP: {<DT|PRP\$>?<JJ.*>*<NN.*>+}"
    tokens = list(enumerate(tags))
    expected = [(part[0][0], part[-1][0] + 1) for part in RegexpParser(rule).parse(tokens) if isinstance(part, Tree)]
    assert find(rule, " ".join(tags)) == expected


@pytest.mark.parametrize(
    ("expression", "column"),
    [
        ("", 1),
        ("<DT>?<NN", 6),
        ("<DT>(<NN>", 5),
        ("<DT>)", 5),
        ("NN+", 1),
        ("<DT><>", 5),
        ("<NN>+?", 6),
        ("<NN>|", 6),
        ("<NN>{3,2}", 5),
        ("<DT><N[N>", 7),
        ("{<DT>} {<NN>}", 8),
        ("<DT><(?a)(?u)N>", 6),
    ],
)
def test_a_syntax_error_names_its_column(expression, column):
    with pytest.raises(FormatError, match=f"column {column}:"):
        ExpressionChunker(expression, TAGS)


@pytest.mark.parametrize(
    "expression", ["<.*>*<DT><.*>{30}", "((<NN>{99}){99}){99}", "<NN>{" + "9" * 5000 + "}", "(" * 5000 + "<NN>"]
)
def test_an_expression_that_would_blow_up_is_refused(expression):
    with pytest.raises(LimitError):
        ExpressionChunker(expression, TAGS)


@pytest.mark.parametrize(
    "regex",
    [
        "(){999999999}",
        "((((.*)*)*)*)*x",
        "(|)" * 60 + "x",
        "(?=(|){60}x)",
        ".?" * 500 + "x",
        "(|)(?#[){60}x]",
        r"[]\])](|){60}x",
        r"(\b|\b){60}x",
    ],
    ids=range(8),
)
def test_a_regular_expression_that_would_backtrack_for_ever_is_refused(regex):
    with pytest.raises(LimitError, match="regular expression at column 5"):
        ExpressionChunker(f"<DT><{regex}>", [*TAGS, "-LRB-"])


@pytest.mark.parametrize(
    "regex",
    [".*N.*S.*", "(NN|JJ)+S?", "(?!VB|DT).*", r"[A-Z]{2}(\w+)?", "(NN.?)+", "(N|S|P|R|[a-z]|\\d)+", r"(N)\1[(*S]"],
)
def test_usual_regular_expressions_are_taken_with_many_long_tags(regex):
    tags = ["NNS", *(f"tag{i:07}" for i in range(200))]
    assert ExpressionChunker(f"<{regex}>", tags).chunk([("w", "NNS")]) == [(0, 1)]


def test_parts_that_match_no_tag_are_listed():
    assert ExpressionChunker("<DT>?<NR|NT>+<nn>", TAGS).unmatched == ("<NR|NT>", "<nn>")


def test_states_past_the_dense_rows():
    chunker = ExpressionChunker("<T7>{100}<T9>?", [f"T{i}" for i in range(4000)])
    assert chunker.chunk([("w", "T7")] * 100 + [("w", "T9")] + [("w", "T7")] * 99) == [(0, 101)]


@pytest.mark.parametrize("expression", ["<NN>*<VB>", "(<NN><NN>)+<VB>", "(<NN>{3})+<VB>|(<NN>{5})+<JJ>"])
def test_a_long_run_that_never_matches_ends(expression):
    assert find(expression, "NN " * 300_000) == []


@pytest.mark.parametrize("seed", range(5))
def test_scans_that_are_out_of_step_lose_no_match(seed):
    rng = random.Random(seed)
    tags = "".join("A" * rng.randrange(400) + rng.choice("BC") for _ in range(12))
    chunker = ExpressionChunker("(<A>{3})+<B>|(<A>{7})+<C>|<C><A>{70}", ["A", "B", "C"])
    expected = [match.span() for match in re.finditer("(A{3})+B|(A{7})+C|CA{70}", tags)]
    assert chunker.batch([[("w", tag) for tag in tags]] * 2) == [expected] * 2
