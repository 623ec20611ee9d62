"""Fine-tunes the teacher, and labels raw Chinese with it for the fast model to learn from.

    python -m teacher.chinese WORK_FOLDER

Both steps keep checkpoints in the folder and resume from them. The labelling may be stopped at any time, since
every prefix of its order is a good sample. `teacher.chinese_words` then writes the labels file.
"""

import hashlib
import heapq
import sys
from collections.abc import Iterator
from itertools import islice, pairwise
from pathlib import Path

from opencc import OpenCC

from fastnp.train.recipe.chinese_text import SOURCES, is_prose, source_sentences
from teacher.chinese_teacher import PLACES, Teacher, batches_of, trained_teacher

LEAST_NEWS = 0.35  # the share of a sentence's character triples that its source must not have shown before
BLOCK = 2000  # sentences between checkpoints


def ordered_sentences() -> Iterator[str]:
    """Take from each source by its share, and pass over what is formulaic or repeats a sentence in the other script."""
    simplified = OpenCC("t2s").convert

    def drawn(source: str) -> Iterator[tuple[float, str]]:
        seen: set[str] = set()
        taken = 0
        for sentence in sorted(source_sentences(source), key=lambda s: hashlib.blake2b(s.encode()).digest()):
            plain = simplified(sentence)
            triples = {plain[i : i + 3] for i in range(max(len(plain) - 2, 1))}
            # A closing quote at the start was left over from the sentence before.
            if is_prose(sentence) and sentence[0] not in '”’」』"' and len(triples - seen) >= LEAST_NEWS * len(triples):
                seen |= triples
                taken += len(sentence)
                yield taken / SOURCES[source], sentence

    return (sentence for _, sentence in heapq.merge(*map(drawn, SOURCES)))


def label_raw_text(teacher: Teacher, checkpoint: Path) -> None:
    """A line of `checkpoint` is a sentence without white space, a tab, and its labels."""
    with checkpoint.open("a+", encoding="utf-8") as file:
        file.seek(0)
        done = {line.partition("\t")[0] for line in file}
        texts = ("".join(sentence.split()) for sentence in ordered_sentences())
        waiting = (text for text in texts if text not in done)
        while block := dict.fromkeys(islice(waiting, BLOCK)):
            rows = []
            for found in (example for batch in batches_of(block) for example in teacher.label(batch)):
                words = zip(pairwise(found.starts), found.tags, *found.places, strict=True)
                labels = (f"{b - a}|{tag}|{PLACES[base]}|{PLACES[maximal]}" for (a, b), tag, base, maximal in words)
                rows.append(f"{found.text}\t{' '.join(labels)}\n")
            print("".join(rows), end="", file=file, flush=True)
            done.update(block)
            print(f"labelled {len(done):,} sentences, of {sum(map(len, done)):,} characters", flush=True)


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    label_raw_text(trained_teacher(folder / "chinese.pt"), folder / "chinese-labels.tsv")
