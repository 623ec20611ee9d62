"""Fine-tunes a pretrained encoder on GSD, and labels raw Chinese with it for the fast model to learn from.

    python -m teacher.chinese WORK_FOLDER

Both steps keep checkpoints in the folder and resume from them. The result is teacher/chinese-labels.xz.
"""

import lzma
import random
import sys
import unicodedata
from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

import torch
from torch import nn
from transformers import AutoModel, AutoTokenizer

from fastnp.train.recipe.silver import CHINESE_LABELS, Labelled, digest, gsd_pairs, raw_sentences

ENCODER = "google-bert/bert-base-chinese"
LAYERS = 9  # of 12: the top ones serve the pretraining task more than syntax
EPOCHS = 4
PLACES = "BIESO"
QUOTES = str.maketrans("“”‘’—…", "「」『』-.")  # the encoder's vocabulary lacks these


class Example(NamedTuple):
    text: str
    starts: list[int]  # of each word, and then the length of the text
    tags: list[str]
    places: list[list[int]]  # of each word in a base and in a maximal phrase


def example_of(sentence: Labelled) -> Example:
    words, tags = zip(*sentence.tokens, strict=True)
    places = []
    for phrases in sentence.base, sentence.maximal:
        row = ["O"] * len(words)
        for a, b in phrases:
            row[a:b] = "S" if b - a == 1 else "B" + "I" * (b - a - 2) + "E"
        places.append(list(map(PLACES.index, row)))
    return Example(sentence.text, [0, *accumulate(map(len, words))], list(tags), places)


def best_places(scores: list[list[float]]) -> list[int]:
    """The best sequence of places that spells whole phrases."""
    inside: tuple[float, list[int]] = (float("-inf"), [])
    outside: tuple[float, list[int]] = (0.0, [])
    for row in scores:
        paths = [(inside if place in "IE" else outside) for place in PLACES]
        paths = [(total + row[i], [*path, i]) for i, (total, path) in enumerate(paths)]
        inside, outside = max(paths[:2]), max(paths[2:])
    return outside[1]


class Teacher(nn.Module):
    """Word starts are read from each character; tags and places from a word's first and last characters."""

    def __init__(self, tags: list[str]) -> None:
        super().__init__()
        self.tags = tags
        self.vocabulary = AutoTokenizer.from_pretrained(ENCODER).get_vocab()
        self.encoder = AutoModel.from_pretrained(
            ENCODER, num_hidden_layers=LAYERS, add_pooling_layer=False, attention_probs_dropout_prob=0.0
        )
        self.encoder.embeddings.requires_grad_(False)
        self.encoder.encoder.layer[0].requires_grad_(False)
        width = self.encoder.config.hidden_size
        self.start_head = nn.Linear(2 * width, 2)
        self.word_head = nn.Sequential(nn.Linear(4 * width, 384), nn.GELU(), nn.Linear(384, len(tags) + 10))

    def encode(self, texts: Sequence[str]) -> torch.Tensor:
        """Return vectors in which character i of a text is at place i + 1."""
        ids = torch.zeros(len(texts), max(map(len, texts)) + 2, dtype=torch.long)
        for row, text in zip(ids, texts, strict=True):
            pieces = [
                c if c in "，：；（）" else unicodedata.normalize("NFKC", c).lower() for c in text.translate(QUOTES)
            ]
            known = [self.vocabulary.get(piece, self.vocabulary["[UNK]"]) for piece in ["[CLS]", *pieces, "[SEP]"]]
            row[: len(known)] = torch.tensor(known)
        # Half precision triples the speed of training where the processor has it.
        with torch.autocast("cpu", enabled=self.training and torch.cpu._is_avx512_bf16_supported()):
            return self.encoder(ids, attention_mask=ids != 0).last_hidden_state.float()

    def start_scores(self, vectors: torch.Tensor, length: int) -> torch.Tensor:
        return self.start_head(torch.cat([vectors[:length], vectors[1 : length + 1]], -1))

    def word_scores(self, vectors: torch.Tensor, starts: list[int]) -> Sequence[torch.Tensor]:
        before, last = torch.tensor(starts[:-1]), torch.tensor(starts[1:])
        edges = torch.cat([vectors[before], vectors[before + 1], vectors[last], vectors[last + 1]], -1)
        return self.word_head(edges).split([len(self.tags), 5, 5], -1)

    def loss(self, batch: Sequence[Example]) -> torch.Tensor:
        total = torch.zeros(())
        for example, vectors in zip(batch, self.encode([example.text for example in batch]), strict=True):
            scores = [self.start_scores(vectors, len(example.text)), *self.word_scores(vectors, example.starts)]
            is_start = [int(i in example.starts) for i in range(len(example.text))]
            answers = [is_start, list(map(self.tags.index, example.tags)), *example.places]
            for score, answer in zip(scores, answers, strict=True):
                total = total + nn.functional.cross_entropy(score, torch.tensor(answer), reduction="sum")
        return total / (25 * len(batch))

    @torch.no_grad()
    def label(self, texts: Sequence[str]) -> list[Example]:
        examples = []
        for text, vectors in zip(texts, self.encode(texts), strict=True):
            is_start = self.start_scores(vectors, len(text)).argmax(-1).tolist()
            starts = [0, *(i for i in range(1, len(text)) if is_start[i]), len(text)]
            tags, *kinds = self.word_scores(vectors, starts)
            places = [best_places(kind.log_softmax(-1).tolist()) for kind in kinds]
            examples.append(Example(text, starts, [self.tags[i] for i in tags.argmax(-1)], places))
        return examples


def report(teacher: Teacher, held_out: list[Example]) -> None:
    def spans(example: Example, kind: int) -> set[tuple[str, int, int]]:
        starts = [a for a, p in zip(example.starts, example.places[kind], strict=False) if PLACES[p] in "BS"]
        ends = [b for b, p in zip(example.starts[1:], example.places[kind], strict=True) if PLACES[p] in "ES"]
        return {(example.text, a, b) for a, b in zip(starts, ends, strict=True)}

    guesses = [teacher.eval().label([example.text])[0] for example in held_out]
    for kind, name in enumerate(["base", "maximal"]):
        gold, found = (set().union(*(spans(example, kind) for example in side)) for side in (held_out, guesses))
        print(f"held-out {name} F1 {200 * len(gold & found) / (len(gold) + len(found)):.1f}", flush=True)


def train(teacher: Teacher, pairs: list[list[Example]], held_out: list[Example], checkpoint: Path) -> None:
    """Each epoch sees every sentence once, in Simplified or Traditional characters by lot."""
    heads = [*teacher.start_head.parameters(), *teacher.word_head.parameters()]
    body = [parameter for parameter in teacher.encoder.parameters() if parameter.requires_grad]
    optimiser = torch.optim.AdamW([{"params": body}, {"params": heads}], fused=True)
    done = 0
    if checkpoint.exists():
        done, weights, moments = torch.load(checkpoint)
        teacher.load_state_dict(weights)
        optimiser.load_state_dict(moments)
    for epoch in range(done, EPOCHS):
        lots = random.Random(epoch)
        examples = sorted(map(lots.choice, pairs), key=lambda e: len(e.text) + 2 * lots.random())
        batches = [examples[i : i + 12] for i in range(0, len(examples), 12)]
        lots.shuffle(batches)
        teacher.train()
        for step, batch in enumerate(batches):
            progress = (epoch + (step + 1) / len(batches)) / EPOCHS
            for group, peak in zip(optimiser.param_groups, (1.2e-4, 1e-3), strict=True):
                group["lr"] = peak * min(progress / 0.05, (1 - progress) / 0.95)
            loss = teacher.loss(batch)
            loss.backward()
            nn.utils.clip_grad_norm_(body + heads, 1.0)
            optimiser.step()
            optimiser.zero_grad()
            if step % 25 == 0:
                print(f"{progress:.0%} loss {loss.item():.3f}", flush=True)
        torch.save((epoch + 1, teacher.state_dict(), optimiser.state_dict()), checkpoint)
        report(teacher, held_out)


def label_raw_text(teacher: Teacher, lines: Path) -> None:
    done = len(lines.read_text().splitlines()) if lines.exists() else 0
    sentences = raw_sentences()
    for first in range(done, len(sentences), 1000):
        block, rows = sorted(sentences[first : first + 1000], key=len), []
        for i in range(0, len(block), 12):
            batch = block[i : i + 12]
            for sentence, found in zip(batch, teacher.label(["".join(s.split()) for s in batch]), strict=True):
                words = zip(found.starts, found.starts[1:], found.tags, *found.places, strict=False)
                labels = (f"{b - a}|{tag}|{PLACES[base]}|{PLACES[maximal]}" for a, b, tag, base, maximal in words)
                rows.append(f"{digest(sentence)} {' '.join(labels)}\n")
        with lines.open("a") as file:
            file.write("".join(rows))
        print(f"labelled {first + len(block):,} of {len(sentences):,} sentences", flush=True)
    CHINESE_LABELS.write_bytes(lzma.compress(lines.read_bytes(), preset=9))


def main(folder: Path) -> None:
    torch.manual_seed(0)
    folder.mkdir(parents=True, exist_ok=True)
    pairs = [list(map(example_of, pair)) for pair in gsd_pairs()]
    teacher = Teacher(sorted({tag for pair in pairs for tag in pair[0].tags}))
    held_out = [pair[0] for pair in pairs[::20]]
    train(teacher, [pair for i, pair in enumerate(pairs) if i % 20], held_out, folder / "chinese.pt")
    eight_bit = {nn.Linear: torch.ao.quantization.per_channel_dynamic_qconfig}
    teacher.encoder = torch.ao.quantization.quantize_dynamic(teacher.encoder.eval(), eight_bit)
    report(teacher, held_out)
    label_raw_text(teacher, folder / "chinese-labels.txt")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
