"""A small search engine for English and Chinese, on SQLite's FTS5, with phrase facets and highlights.

    python examples/search.py index examples/documents index.db
    python examples/search.py query index.db "search engine"
    python examples/search.py query index.db "search engine" --phrase "inverted index"

A document must hold every word of the query, and ranks higher if it holds the query's noun phrases too.
"""

import argparse
import os
import sqlite3
import sys
import tempfile
import unicodedata
from contextlib import closing
from pathlib import Path

import fastnp
from fastnp.io.documents import Documents

SCHEMA = """
CREATE TABLE documents (id INTEGER PRIMARY KEY, name TEXT, text TEXT);
CREATE TABLE phrases (document INTEGER, start INTEGER, end INTEGER, term TEXT, PRIMARY KEY (document, start))
    WITHOUT ROWID;
CREATE TABLE terms (term TEXT PRIMARY KEY, documents INTEGER) WITHOUT ROWID;
CREATE VIRTUAL TABLE search USING fts5(words, phrases, content='', tokenize='ascii');
"""
COUNT_TERMS = "INSERT INTO terms SELECT term, count(DISTINCT document) FROM phrases GROUP BY term"
HITS = """
SELECT id, name, text FROM documents JOIN (
    SELECT rowid AS id, bm25(search, 1.0, 3.0) AS score FROM search WHERE search MATCH ? ORDER BY score, id LIMIT ?
) USING (id) ORDER BY score, id
"""
# The commonest terms are the same for every query, so a count is weighed by the share of the term's documents in it.
FACETS = """
SELECT term, hits FROM terms JOIN (
    SELECT term, count(DISTINCT document) AS hits FROM phrases
    WHERE document IN (SELECT rowid FROM search WHERE search MATCH ?) GROUP BY term
) USING (term) ORDER BY 1.0 * hits * hits / documents DESC, hits DESC, term LIMIT ?
"""
CONTEXT = 60  # characters shown on either side of the best highlight

extractor = fastnp.Extractor(pronouns=False)
segmenter = fastnp.Segmenter()


def storable(text):
    """SQLite refuses the lone surrogates that JSON can hold. Each becomes one "?", so offsets stay right."""
    return text.encode(errors="replace").decode()


def key(text):
    """Fold a word as terms are folded, and spell it in hex, so that FTS5 neither cuts it nor reads it as syntax."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split()).encode(errors="replace").hex()


def build_index(folder, path):
    """Index every document under `folder`. The new index replaces the old one only once it is whole."""
    count, documents = 0, Documents([folder])
    documents.leave_out(path)
    with tempfile.TemporaryDirectory(dir=Path(path).parent, prefix=".") as drafts:
        draft = Path(drafts, "index.db")
        with closing(sqlite3.connect(draft)) as database, database:
            database.executescript(SCHEMA)
            for batch in documents.batches():
                found = extractor.batch(batch.texts), segmenter.batch(batch.texts, search=True)
                for name, text, phrases, words in zip(batch.ids, batch.texts, *found, strict=True):
                    count += 1
                    add_document(database, count, str(name), text, [p for p in phrases if p.term], words)
            database.execute(COUNT_TERMS)
        os.replace(draft, path)
    return count


def add_document(database, number, name, text, phrases, words):
    database.execute("INSERT INTO documents VALUES (?, ?, ?)", (number, storable(name), storable(text)))
    rows = [(number, phrase.start, phrase.end, storable(phrase.term)) for phrase in phrases]
    database.executemany("INSERT INTO phrases VALUES (?, ?, ?, ?)", rows)
    fields = " ".join(map(key, words)), " ".join(key(phrase.term) for phrase in phrases)
    database.execute("INSERT INTO search (rowid, words, phrases) VALUES (?, ?, ?)", (number, *fields))


def search(path, query, facets=(), limit=10):
    """Return the best (name, snippet) pairs, and (term, documents) for the phrases most typical of all the hits."""
    words = [key(word) for word in segmenter.cut(query) if any(map(str.isalnum, word))]
    required = [f'words:"{word}"' for word in words] + [f'phrases:"{key(term)}"' for term in facets]
    if not required:
        return [], []
    terms = {key(query), *(key(phrase.term) for phrase in extractor(query))}
    # The last clause always holds. It is there for what it adds to the score.
    bonus = " OR ".join([required[0], *(f'phrases:"{term}"' for term in sorted(terms))])
    match = " AND ".join([*required, f"({bonus})"])

    with closing(sqlite3.connect(f"{Path(path).resolve(strict=True).as_uri()}?mode=ro", uri=True)) as database:
        hits = []
        for number, name, text in database.execute(HITS, (match, limit)).fetchall():
            phrases = database.execute("SELECT start, end, term FROM phrases WHERE document = ?", (number,)).fetchall()
            hits.append((name, snippet(text, highlights(text, phrases, words, set(map(key, facets))))))
        return hits, database.execute(FACETS, (match, limit)).fetchall()


def highlights(text, phrases, words, facets):
    """Map each span to highlight to the facets and query words in it. A word grows to the noun phrase around it."""
    found = {(start, end): {term} for start, end, term in phrases if key(term) in facets}
    phrase_at = {i: (start, end) for start, end, _ in phrases for i in range(start, end)}
    for token in segmenter.tokens(text, search=True):
        if key(token.text) in words:
            start, end = phrase_at.get(token.start, (token.start, token.end))
            found.setdefault((start, max(end, token.end)), set()).add(key(token.text))
    return found


def snippet(text, found):
    """Cut out the text around the first highlight that holds the most of the query."""
    spans = sorted(found, key=lambda span: (span[0], -span[1]))
    best = max(spans, key=lambda span: len(found[span]), default=(0, 0))
    first = max(best[0] - CONTEXT, 0)
    parts, done, last = [], first, best[1] + CONTEXT
    for start, end in spans:
        if done <= start < last:
            parts += [text[done:start], "[", text[start:end], "]"]
            done = end
    return "…" * (first > 0) + "".join(parts) + text[done:last] + "…" * (max(done, last) < len(text))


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
    query.add_argument("--phrase", action="append", default=[], help="keep only the documents that hold this facet")
    query.add_argument("--limit", type=int, default=10, help="how many hits and facets to show")
    args = parser.parse_args()

    if args.command == "index":
        print(f"indexed {build_index(args.folder, args.index):,} documents")
        return
    hits, facets = search(args.index, args.query, args.phrase, args.limit)
    for name, text in hits:
        print(f"{one_line(name)}: {one_line(text)}")
    print("phrases: " + ", ".join(f"{one_line(term)} ({count})" for term, count in facets) if hits else "no hits")


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8")
    try:
        main()
    except (fastnp.FastnpError, OSError, ValueError, sqlite3.Error) as error:
        sys.exit(f"error: {error}")
