"""A small search engine on SQLite's FTS5 for a folder of Markdown, HTML and text, in English and Chinese.

    python examples/search.py index examples/documents index.db
    python examples/search.py query index.db "search engines"
    python examples/search.py query index.db "search engines" --phrase "inverted index"

A page must hold every word of the query, and ranks higher if it holds the query's phrases too. Facets come last.
"""

import argparse
import html
import os
import re
import sqlite3
import sys
import tempfile
from collections import Counter, defaultdict
from contextlib import closing
from functools import cache, lru_cache
from pathlib import Path

import fastnp

MARKUPS = {".md": "markdown", ".markdown": "markdown", ".html": "html", ".htm": "html", ".xhtml": "html", ".txt": None}
SCHEMA = f"""
PRAGMA user_version = {fastnp.TERM_KEY_VERSION};
CREATE TABLE pages (id INTEGER PRIMARY KEY, name TEXT, markup TEXT, source TEXT);
CREATE TABLE page_keys (page INTEGER, key TEXT, PRIMARY KEY (page, key)) WITHOUT ROWID;
CREATE TABLE facets (key TEXT PRIMARY KEY, label TEXT, pages INTEGER) WITHOUT ROWID;
CREATE VIRTUAL TABLE search USING fts5(words, keys, content='', tokenize='ascii');
"""
HITS = """
SELECT name, markup, source FROM pages JOIN (
    SELECT rowid AS id, bm25(search, 1.0, 0.2) AS score FROM search WHERE search MATCH ? ORDER BY score, id LIMIT ?
) USING (id) ORDER BY score, id
"""
# The commonest keys are the same for every query, so a count is weighed by the share of the key's pages in it.
FACETS = """
SELECT key, label, hits FROM facets JOIN (
    SELECT key, count(*) AS hits FROM page_keys
    WHERE page IN (SELECT rowid FROM search WHERE search MATCH ?) GROUP BY key
) USING (key) ORDER BY 1.0 * hits * hits / pages DESC, hits DESC, length(key) DESC, key LIMIT ?
"""
CONTEXT = 12  # tokens shown on either side of the best highlight
BREAK = " | "  # shown after a heading, a cell or an item

extractor = cache(fastnp.Extractor)
segmenter = fastnp.Segmenter()


def build_index(folder, path):
    """Index every page under `folder`. The new index replaces the old one only once it is whole."""
    pages = list(pages_in(folder))
    if not pages:
        raise ValueError(f"{folder} is not a folder with files that end in {', '.join(MARKUPS)}")
    spellings, holders = defaultdict(Counter), Counter()
    with tempfile.TemporaryDirectory(dir=Path(path).parent, prefix=".") as drafts:
        draft = Path(drafts, "index.db")
        with closing(sqlite3.connect(draft)) as database, database:
            database.executescript(SCHEMA)
            for page in pages:
                markup, source = MARKUPS[page.suffix.lower()], page.read_text("utf-8-sig", errors="replace")
                holders.update(add_page(database, page.as_posix(), markup, source))
                # A facet stands somewhere as a whole phrase. Single words are mostly too vague for one.
                for phrase in extractor(markup=markup)(source):
                    if len(words_in(phrase.term, inner=False)) > 1:
                        spellings[phrase.key][phrase.term] += 1
            facets = ((key, max(terms, key=terms.get), holders[key]) for key, terms in spellings.items())
            database.executemany("INSERT INTO facets VALUES (?, ?, ?)", facets)
        os.replace(draft, path)
    return len(pages)


def pages_in(folder):
    for path in sorted(Path(folder).rglob("*")):
        is_hidden = any(part.startswith(".") for part in path.relative_to(folder).parts)
        if path.suffix.lower() in MARKUPS and path.is_file() and not is_hidden:
            yield path


def add_page(database, name, markup, source):
    """Return the page's distinct keys."""
    reader = extractor(kind="index", markup=markup)
    words = [word for token in reader.tokens(source) for word in words_in(shown(token, markup), inner=True)]
    keys = [phrase.key for phrase in reader(source)]
    row = name.encode(errors="replace").decode(), markup, source  # a file's name may hold any bytes
    number = database.execute("INSERT INTO pages VALUES (NULL, ?, ?, ?)", row).lastrowid
    database.executemany("INSERT INTO page_keys VALUES (?, ?)", ((number, key) for key in set(keys)))
    fields = " ".join(map(opaque, words)), " ".join(map(opaque, keys))
    database.execute("INSERT INTO search (rowid, words, keys) VALUES (?, ?, ?)", (number, *fields))
    return set(keys)


def shown(token, markup):
    """A token's text is the source's, so an entity, a tag or emphasis may lie inside it."""
    return token.text if markup is None else html.unescape(re.sub(r"</?[a-zA-Z][^<>]*>|\*\*|`", "", token.text))


@lru_cache(1 << 16)
def words_in(text, *, inner):
    """Return the keys of a text's words. With `inner`, a long Chinese word gives the words inside it too."""
    return [word for each in segmenter.cut(text, search=inner) for word in fastnp.term_key(each).split()]


def opaque(key):
    """Spell a key in hex, so that FTS5 neither cuts it nor reads it as syntax."""
    return key.encode(errors="replace").hex()


def search(path, query, phrases=(), limit=10):
    """Return the best (name, snippet) pairs, and (label, pages) for the facets most typical of all the hits."""
    words = [word for token in extractor().tokens(query) for word in words_in(token.text, inner=False)]
    chosen = [fastnp.term_key(phrase) for phrase in phrases]
    required = [f'words:"{opaque(word)}"' for word in words] + [f'keys:"{opaque(key)}"' for key in chosen]
    if not required:
        return [], []
    keys = {*chosen, *(phrase.key for phrase in extractor(kind="query")(query))}
    # The last clause always holds. It is there for what it adds to the score.
    bonus = " OR ".join([required[0], *(f'keys:"{opaque(key)}"' for key in sorted(keys))])
    match = " AND ".join([*required, f"({bonus})"])

    with closing(sqlite3.connect(f"{Path(path).resolve(strict=True).as_uri()}?mode=ro", uri=True)) as database:
        if database.execute("PRAGMA user_version").fetchone() != (fastnp.TERM_KEY_VERSION,):
            raise ValueError(f"{path} has keys of another version; index the folder again")
        hits = database.execute(HITS, (match, limit)).fetchall()
        facets = database.execute(FACETS, (match, limit + len(keys))).fetchall()
    return (
        [(name, snippet(source, markup, set(words), keys)) for name, markup, source in hits],
        [(label, count) for key, label, count in facets if key not in keys][:limit],
    )


def snippet(source, markup, words, keys):
    """Return the words around the first highlight that holds the most of the query, without their markup."""
    reader = extractor(kind="index", markup=markup)
    tokens = reader.tokens(source)
    found = [words.intersection(words_in(shown(token, markup), inner=True)) for token in tokens]
    starts, ends = {token.start: i for i, token in enumerate(tokens)}, {token.end: i for i, token in enumerate(tokens)}
    spans = [(i, i) for i, held in enumerate(found) if held]
    for phrase in reader(source):  # its offsets, like the tokens', are into the source
        if phrase.key in keys and phrase.start in starts and phrase.end in ends:
            spans.append((starts[phrase.start], ends[phrase.end]))
    marked = {}  # from a highlight's first token to its last
    for first, last in sorted(spans, key=lambda span: (span[0], -span[1])):
        opening, end = next(reversed(marked.items()), (None, -2))
        if first == end + 1 and gap(source, tokens[end], tokens[first]) != BREAK:
            marked[opening] = last
        elif first > end:
            marked[first] = last

    best = max(marked, key=lambda first: len(set().union(*found[first : marked[first] + 1])), default=0)
    first, stop = max(best - CONTEXT, 0), min(marked.get(best, 0) + CONTEXT + 1, len(tokens))
    whole = {opening: last for opening, last in marked.items() if first <= opening and last < stop}
    parts = []
    for i in range(first, stop):
        parts.append(gap(source, tokens[i - 1], tokens[i]) if i > first else "")
        parts.append("[" * (i in whole) + shown(tokens[i], markup) + "]" * (i in whole.values()))
    return "…" * (first > 0) + "".join(parts) + "…" * (stop < len(tokens))


def gap(source, before, after):
    """What stands for the spaces and markup between two tokens."""
    between = source[before.end : after.start]
    if re.search(r"\n\s*\n|</(?:title|h\d|p|li|td|th|div)>", between) and before.text[-1] not in ".:?!。：？！":
        return BREAK
    return " " if re.search(r"\s|<br|</p>", between) and after.text not in ".,:;?!)" and before.text != "(" else ""


def one_line(text):
    """Leave out the control characters too, which a terminal would obey."""
    return "".join(filter(str.isprintable, " ".join(text.split())))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    commands = parser.add_subparsers(dest="command", required=True)
    index, query = commands.add_parser("index"), commands.add_parser("query")
    index.add_argument("folder")
    index.add_argument("index")
    query.add_argument("index")
    query.add_argument("query")
    query.add_argument("--phrase", action="append", default=[], help="keep only the pages that hold this facet")
    query.add_argument("--limit", type=int, default=10, help="how many hits and facets to show")
    args = parser.parse_args()

    if args.command == "index":
        print(f"indexed {build_index(args.folder, args.index):,} documents")
        return
    hits, facets = search(args.index, args.query, args.phrase, args.limit)
    for name, text in hits:
        print(f"{one_line(name)}: {one_line(text)}")
    if facets:
        print("phrases: " + ", ".join(f"{one_line(label)} ({count})" for label, count in facets))
    elif not hits:
        print("no hits")


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8")
    try:
        main()
    except (fastnp.FastnpError, OSError, ValueError, sqlite3.Error) as error:
        sys.exit(f"error: {error}")
