"""What `adapt` and `dictionary=` gain and lose. `python -m bench.own_knowledge` prints the manual's figures.

Scores are exact-span F1 from raw text, in percent. The bundled models were trained on none of these sentences.
"""

import random
import re
import time
from collections import Counter
from itertools import pairwise

from bench.accuracy import conll, gsd, masc, offsets, score, typed
from fastnp import Extractor, MinimalDFA, Segmenter, adapt, read_corpus
from fastnp.corpus.locations import corpus_path, jieba_dictionary, masc_files, raw_texts

SIZES, SEEDS = (30, 300), range(3)
_ARTICLE = re.compile("(?i:the|an?) ")
_HAN = re.compile("[\u4e00-\u9fff]+")


def unchanged(text, spans):
    return spans


def without_articles(text, spans):
    return [(article.end() if (article := _ARTICLE.match(text, a, b)) else a, b) for a, b in spans]


def joined_over_de(text, spans):
    result = []
    for start, end in spans:
        if result and text[result[-1][1] : start] == "的":
            start = result.pop()[0]
        result.append((start, end))
    return result


def print_adaptation(name, lang, lessons, tests, convention):
    lessons, tests = ([(text, convention(text, spans)) for text, spans in cases] for cases in (lessons, tests))
    cells, longest = [], 0
    for size in SIZES:
        scores = []
        for seed in SEEDS:
            began = time.process_time()
            pipeline = adapt(random.Random(seed).sample(lessons, size), lang, on_misfit=lambda misfit: None)
            longest = max(longest, time.process_time() - began)
            scores.append(score(Extractor(lang, pipeline=pipeline), tests))
        cells.append(f"{size}: {min(scores):.2f} to {max(scores):.2f}")
    print(f"{name}, {convention.__name__}: bundled {score(Extractor(lang), tests):.2f};", *cells, f"({longest:.1f} s)")


def noisy_words():
    """jieba's words, and every pair of neighbours that recurs in Wikipedia, such as 他的 and 是一: as in IK's list."""
    passages = Segmenter().batch(raw_texts("zh/raw/wiki.txt.gz")[:6000])
    pairs = Counter(a + b for words in passages for a, b in pairwise(words))
    runs = [run for run, count in pairs.items() if count > 1 and len(run) <= 4 and _HAN.fullmatch(run)]
    return runs + [line.split()[0] for line in jieba_dictionary().read_text(encoding="utf-8").splitlines()]


def print_whole_terms(name, segmenter, terms, texts):
    """An occurrence is a leftmost-longest match of the string, even where that is by chance."""
    seen, whole = Counter(), Counter()
    for text, words in zip(texts, offsets(segmenter.batch(texts)), strict=True):
        for start, end, term in terms.find(text, whole_words=True):
            seen[term] += 1
            whole[term] += (start, end) in words
    mostly = sum(2 * whole[term] > count for term, count in seen.items())
    print(f"{name}: {whole.total() / seen.total():.1%} of {seen.total():,} occurrences are one word,", end=" ")
    print(f"and {mostly / len(seen):.1%} of {len(seen):,} terms usually are")


def print_dictionaries():
    cases, it_terms = gsd("dev", "base"), corpus_path("zh/thuocl/THUOCL_IT.txt")
    for name, words in ("none", None), ("jieba's", jieba_dictionary()), ("noisy", noisy_words()), ("IT", it_terms):
        began = time.process_time()
        extractor = Extractor("zh", dictionary=words)
        loading = time.process_time() - began
        forced = score(Extractor("zh", user_words=words), cases)
        print(f"GSD dev, {name}: {score(extractor, cases):.1f} ({loading:.1f} s to load); as user_words {forced:.1f}")
    terms = MinimalDFA(word for word in it_terms.read_text(encoding="utf-8-sig").split() if _HAN.search(word))
    manual = list(dict.fromkeys(raw_texts("zh/raw/database-manual.txt.gz")))
    print_whole_terms("The manual", Segmenter(), terms, manual)
    print_whole_terms("with the IT list", Segmenter(dictionary=it_terms), terms, manual)


def print_adaptations():
    lessons, tests = masc("base", masc_files(held_out=True)[1::2]), masc("base")
    news, chinese = typed(read_corpus(corpus_path("en/conll2000/train.txt"))), gsd("dev", "base")
    for convention in unchanged, without_articles:
        print_adaptation("MASC", "en", lessons, tests, convention)
        print_adaptation("CoNLL-2000", "en", news, conll(), convention)
    for convention in unchanged, joined_over_de:
        print_adaptation("GSD dev's last 200", "zh", chinese[:-200], chinese[-200:], convention)


if __name__ == "__main__":
    print_adaptations()
    print_dictionaries()
