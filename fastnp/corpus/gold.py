"""What counts as a noun phrase in each kind of tree. docs/training.md states these rules in prose."""

from collections.abc import Sequence
from functools import cache
from itertools import count, groupby

from fastnp.corpus.trees import Dependencies, Span, Tree, outermost
from fastnp.lang.roles import GSD, UNIVERSAL, Role, roles_of

NOUN_PHRASES = ("NP", "WHNP")
# Parts of a base phrase, unless they hold a noun phrase of their own.
_MODIFIER_PHRASES = frozenset(["ADJP", "NAC", "NX", "QP", "UCP", "WHADJP"])
_PENN_PUNCTUATION = frozenset([",", ".", ":", "``", "''", '"'])
_NO_BASE_EDGE = _PENN_PUNCTUATION | {"-LRB-", "-RRB-", "CC", "HYPH"}

_GSD_HEAD = Role.NOUN | Role.LOAN | Role.NUMERAL | Role.CLASSIFIER | Role.PRONOUN
_GSD_PUNCTUATION = frozenset([",", ".", "...", ":", "(", ")", "``", "''", "EC"])
_GSD_SEPARATORS = _GSD_PUNCTUATION | {"CC", "DEC", "IN"}
_GSD_JOINERS = frozenset(["/", "HYPH"])
_BASE_RELATIONS = frozenset(
    ["amod", "case:pref", "case:suff", "clf", "compound", "det", "flat", "foreign", "nmod", "nummod"]
)
_MAXIMAL_RELATIONS = _BASE_RELATIONS | {"acl", "appos", "cc", "conj"}
_CLAUSE_RELATIONS = frozenset(["cop", "csubj", "nsubj"])

_UD_MODIFIERS = frozenset(["amod", "compound", "det", "flat", "nummod"])
_UD_SEPARATORS = frozenset(["ADP", "CCONJ", "PUNCT"])


@cache
def heads_a_phrase(tag: str) -> bool:
    """Whether a word with this tag, of GSD's or a universal one, is the head of a noun phrase."""
    return bool(roles_of(tag, [GSD]) & _GSD_HEAD or roles_of(tag, [UNIVERSAL]) & (Role.NOUN | Role.PRONOUN))


def _run_around(head: int, members: set[int]) -> Span:
    start = next(i for i in count(head, -1) if i - 1 not in members)
    return start, next(i for i in count(head + 1) if i not in members)


def _trimmed(tags: list[str], start: int, end: int, unwanted: frozenset[str]) -> Span:
    while start < end and tags[start] in unwanted:
        start += 1
    while start < end and tags[end - 1] in unwanted:
        end -= 1
    return start, end


def _holds_noun_phrase(node: Tree) -> bool:
    return node.word is None and (node.label.startswith(NOUN_PHRASES) or any(map(_holds_noun_phrase, node.children)))


def penn_base(tree: Tree, tags: list[str]) -> list[Span]:
    """Return the runs of tokens that belong to one NP directly."""
    owners: list[int] = []  # for each token, the serial number of its NP, or 0
    serials = count(1)

    def assign(node: Tree, owner: int) -> None:
        if node.word is not None:
            if node.is_token:
                owners.append(0 if node.label == "POS" else owner)
            return
        category = node.category
        if category in NOUN_PHRASES:
            owner = next(serials)
        elif owner and category != "NML" and (category not in _MODIFIER_PHRASES or _holds_noun_phrase(node)):
            owner = 0
        for child in node.children:
            assign(child, owner)

    assign(tree, 0)
    phrases, position = [], 0
    for owner, run in groupby(owners):
        stop = position + len(list(run))
        start, end = _trimmed(tags, position, stop, _NO_BASE_EDGE)
        if owner and not all(tag.startswith(("IN", "RB")) for tag in tags[start:end]):
            phrases.append((start, end))
        position = stop
    return phrases


def constituents(tree: Tree) -> list[tuple[int, int, str]]:
    """Return (start, end, category) for each inner node that covers a token, children before their parent."""
    found = []

    def cover(node: Tree, start: int) -> int:
        if node.word is not None:
            return start + node.is_token
        end = start
        for child in node.children:
            end = cover(child, end)
        if end > start:
            found.append((start, end, node.category))
        return end

    cover(tree, 0)
    return found


def penn_maximal(tree: Tree, tags: list[str]) -> list[Span]:
    """Return the outermost NPs, without the punctuation at their edges."""
    spans = (_trimmed(tags, a, b, _PENN_PUNCTUATION) for a, b, name in constituents(tree) if name in NOUN_PHRASES)
    return outermost(span for span in spans if span[0] < span[1])


def sinica_maximal(tree: Tree) -> list[Span]:
    return outermost((start, end) for start, end, name in constituents(tree) if name == "NP")


def _nominal_heads(tree: Dependencies, tags: list[str]) -> list[tuple[int, dict[int, str]]]:
    """Return each nominal with its dependents' relations. A predicate noun loses its subject and copula."""
    result = []
    for head, dependents in enumerate(tree.dependents()):
        if heads_a_phrase(tags[head]):
            own: dict[int, str] = {}
            for dependent in dependents:
                relation = tree.relations[dependent]
                if relation == "case" and tags[dependent].startswith("PF"):  # as UD has called a prefix since 2.8
                    relation = "case:pref"
                own[dependent] = relation if relation in _BASE_RELATIONS else relation.partition(":")[0]
                if dependent < head and own[dependent] in _CLAUSE_RELATIONS:
                    own.clear()
            result.append((head, own))
    return result


def gsd_base(tree: Dependencies, tags: list[str]) -> list[Span]:
    """Return each nominal with the unbroken run of modifiers around it."""
    projections, spans = tree.projections(), []
    for head, dependents in _nominal_heads(tree, tags):
        members = set()
        for dependent, relation in dependents.items():
            if tags[dependent] in _GSD_JOINERS:
                members.add(dependent)
            if relation in _BASE_RELATIONS and _GSD_SEPARATORS.isdisjoint(tags[i] for i in projections[dependent]):
                members.update(projections[dependent])
        spans.append(_trimmed(tags, *_run_around(head, members), _GSD_JOINERS))
    return outermost(spans)


def gsd_noun_phrases(tree: Dependencies, tags: list[str]) -> list[Span]:
    """Return each nominal's whole phrase, nested ones too. A bracket or quote left open at an edge is closed."""
    projections, spans = tree.projections(), []
    for head, dependents in _nominal_heads(tree, tags):
        words = [head]
        for dependent, relation in dependents.items():
            if relation in _MAXIMAL_RELATIONS and (relation != "acl" or dependent < head):
                words += [i for i in projections[dependent] if tags[i] not in _GSD_PUNCTUATION]
        start, end = min(words), max(words) + 1
        for opener, closer in ("(", ")"), ("``", "''"):
            still_open = sum((tag == opener) - (tag == closer) for tag in tags[start:end])
            end += still_open > 0 and end < len(tags) and tags[end] == closer
            start -= still_open < 0 and start > 0 and tags[start - 1] == opener
        spans.append((start, end))
    return spans


def ud_base(tree: Dependencies, tags: Sequence[str]) -> list[Span]:
    """Return each noun, name or pronoun of a tree with universal tags, with the unbroken run of modifiers around it."""
    projections, spans = tree.projections(), []
    for head, dependents in enumerate(tree.dependents()):
        if heads_a_phrase(tags[head]) and tree.relations[head] != "fixed":
            members = set()
            for dependent in dependents:
                relation = tree.relations[dependent]
                if relation.partition(":")[0] in _UD_MODIFIERS or (relation == "nmod:poss" and dependent < head):
                    is_name = relation.startswith("flat")
                    members |= {i for i in projections[dependent] if is_name or tags[i] not in _UD_SEPARATORS}
            spans.append(_run_around(head, members))
    return outermost(spans)
