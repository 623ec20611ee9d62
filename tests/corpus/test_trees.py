import copy
import operator
import pickle
from collections import namedtuple

from hypothesis import given
from hypothesis import strategies as st

from fastnp.corpus.trees import Tree

Plain = namedtuple("Tree", Tree._fields)
LABELS = st.sampled_from("ab")
TREES = st.recursive(
    st.builds(Tree, LABELS, st.just(()), LABELS),
    lambda trees: st.builds(Tree, LABELS, st.lists(trees, min_size=1, max_size=3).map(tuple), st.none()),
    max_leaves=6,
)


def plain(tree):
    return Plain(tree.label, tuple(map(plain, tree.children)), tree.word)


@given(TREES, TREES)
def test_a_tree_acts_as_a_named_tuple(a, b):
    assert (hash(a), repr(a)) == (hash(plain(a)), repr(plain(a)))
    assert plain(pickle.loads(pickle.dumps(a))) == plain(a) == a != "a"
    for relation in operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge:
        assert relation(a, b) == relation(plain(a), plain(b))
        assert relation(a, copy.deepcopy(a)) == relation(0, 0)


def chain(depth):
    tree = Tree("NN", (), "dog")
    for _ in range(depth):
        tree = Tree("NP", (tree,))
    return tree


def test_a_deep_tree():
    tree = chain(3000)
    twin = pickle.loads(pickle.dumps(tree))
    assert twin in {tree}
    assert tree.children[0] < twin
    assert repr(tree).count("'NP'") == 3000


def test_a_tree_too_deep_for_the_c_stack_is_hashed_and_freed():
    assert hash(chain(150_000)) != hash(chain(1))
