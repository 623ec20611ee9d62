"""The mending of paths that stop inside a compound, one path at a time. An occurrence is (first, last)."""

from fastnp.terms.cooccurrence._compounds import ENOUGH, MOST_GROWTH, USUAL


def beside(context, span, step):
    """The place of the token on one side of `span`, if it is in the same compound."""
    place = span[0] - 1 if step < 0 else span[1] + 1
    return place if place >= 0 and context.tied[min(place, place - step)] else None


def usual(context, places):
    """Those of `places` whose word stands in nearly all of them."""
    words = [context.words[place] for place in places if place is not None]
    return {p for p in places if p is not None and words.count(context.words[p]) / len(places) >= USUAL}


def grow(context, spans, step):
    places = [beside(context, span, step) for span in spans]
    taken = usual(context, [p if p is not None and context.usable[p] else None for p in places])
    return [(min(a, p), max(b, p)) for (a, b), p in zip(spans, places, strict=True) if p in taken] or spans


def stands(context, spans):
    before = [beside(context, span, -1) for span in spans]
    sequels = [context.sequel[b] for _, b in spans if context.sequel[b] >= 0]
    if any(sequels.count(word) / len(spans) >= USUAL for word in sequels):
        return False
    goes_on = any(context.tied[b] for _, b in spans)
    standing = [
        all(context.tied[a:b])
        and not context.tied[b]
        and not (context.listed[b] and goes_on)
        and context.may_start[a]
        and context.may_end[b]
        and (place is None or (context.loose[place] and place not in usual(context, before)))
        for (a, b), place in zip(spans, before, strict=True)
    ]
    return sum(standing) / len(spans) >= ENOUGH


def complete(context, paths, min_count):
    kept, seen = [], set()
    for spans in paths:
        if spans[0][0] < spans[0][1]:
            for step in [-1, 1] * MOST_GROWTH:
                spans = grow(context, spans, step)
            if not stands(context, spans):
                continue
        spans = [span for span in spans if span not in seen]
        seen.update(spans)
        if len(spans) >= min_count:
            kept.append(spans)
    return kept
