"""A pretrained encoder that is fine-tuned on GSD to cut, tag and bracket Chinese."""

import random
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import nn
from transformers import AutoModel, AutoTokenizer

from fastnp.train.recipe.chinese_text import Labelled, gsd_pairs

ENCODER = "google-bert/bert-base-chinese"
LAYERS = 9  # of 12: the top ones serve the pretraining task more than syntax
EPOCHS = 4
BATCH_PIECES = 900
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


def best_places(scores: NDArray[np.float32], counts: Sequence[int]) -> list[list[int]]:
    """The best places that spell whole phrases, for sentences of `counts` words whose scores are laid end to end."""
    is_word = np.arange(max(counts)) < np.array(counts)[:, None]
    padded = np.tile(np.where(np.arange(len(PLACES)) == PLACES.index("O"), 0, -np.inf), (*is_word.shape, 1))
    padded[is_word] = scores
    # A path is within a phrase, after B or I, or between phrases. I and E go on from within.
    goes_on = np.array([place in "IE" for place in PLACES])
    within, between = np.full((len(counts), 1), -np.inf), np.zeros((len(counts), 1))
    trail = []
    for column in padded.swapaxes(0, 1):
        totals = column + np.where(goes_on, within, between)
        within, between = totals[:, :2].max(1, keepdims=True), totals[:, 2:].max(1, keepdims=True)
        trail.append((totals[:, :2].argmax(1), totals[:, 2:].argmax(1) + 2))
    places = [np.full(len(counts), PLACES.index("O"))]
    for best_within, best_between in reversed(trail):
        places.append(np.where(goes_on[places[-1]], best_within, best_between))
    return [row[:count] for row, count in zip(np.array(places[:0:-1]).T.tolist(), counts, strict=True)]


def _eight_bit(rows: torch.Tensor) -> tuple[torch.Tensor, torch.Tensor]:
    """Return rows of whole numbers, and the scale of each."""
    scales = torch.maximum(rows.amax(1, keepdim=True), -rows.amin(1, keepdim=True)) / 127
    return (rows * scales.reciprocal()).round_().to(torch.int8), scales


class EightBitLinear(nn.Module):
    """Gives each vector a scale of its own. torch's dynamic quantisation has one for a batch, and loses more F1."""

    def __init__(self, layer: nn.Linear) -> None:
        super().__init__()
        weights, scales = _eight_bit(layer.weight.detach())
        self.weights, self.scales, self.bias = weights.T.contiguous(), scales.T, layer.bias.detach()

    def forward(self, vectors: torch.Tensor) -> torch.Tensor:
        rows, scales = _eight_bit(vectors.flatten(0, 1))
        products = torch._int_mm(rows, self.weights).float().mul_(scales)
        return torch.addcmul(self.bias, products, self.scales, out=products).unflatten(0, vectors.shape[:2])


class Teacher(nn.Module):
    """Word starts are read from each character; tags and places from a word's first and last characters."""

    def __init__(self, tags: list[str]) -> None:
        super().__init__()
        self.tags = tags
        self.vocabulary = AutoTokenizer.from_pretrained(ENCODER).get_vocab()
        self.pieces = {sign: self.vocabulary[sign] for sign in "，：；（）"}  # by character; it grows with use
        self.encoder = AutoModel.from_pretrained(
            ENCODER, num_hidden_layers=LAYERS, add_pooling_layer=False, attention_probs_dropout_prob=0.0
        )
        self.encoder.embeddings.requires_grad_(False)
        self.encoder.encoder.layer[0].requires_grad_(False)
        width = self.encoder.config.hidden_size
        self.start_head = nn.Linear(2 * width, 2)
        self.word_head = nn.Sequential(nn.Linear(4 * width, 384), nn.GELU(), nn.Linear(384, len(tags) + 10))

    def piece(self, character: str) -> int:
        if character not in self.pieces:
            plain = unicodedata.normalize("NFKC", character.translate(QUOTES)).lower()
            self.pieces[character] = self.vocabulary.get(plain, self.vocabulary["[UNK]"])
        return self.pieces[character]

    def encode(self, texts: Sequence[str]) -> torch.Tensor:
        """Return vectors in which character i of a text is at place i + 1."""
        longest, first, last = max(map(len, texts)), self.vocabulary["[CLS]"], self.vocabulary["[SEP]"]
        ids = torch.tensor([[first, *map(self.piece, text), last] + [0] * (longest - len(text)) for text in texts])
        # Half precision triples the speed of training where the processor has it.
        with torch.autocast("cpu", enabled=self.training and torch.cpu._is_avx512_bf16_supported()):
            return self.encoder(ids, attention_mask=ids != 0).last_hidden_state.float()

    def start_scores(self, vectors: torch.Tensor) -> torch.Tensor:
        return self.start_head(torch.cat([vectors[:, :-2], vectors[:, 1:-1]], -1))

    def word_scores(self, vectors: torch.Tensor, starts: Sequence[list[int]]) -> Sequence[torch.Tensor]:
        """Score the tags and both kinds of place, for the words of all the texts laid end to end."""
        places = [(text, a, a + 1, b, b + 1) for text, edges in enumerate(starts) for a, b in pairwise(edges)]
        texts, characters = torch.tensor(places).split([1, 4], -1)
        return self.word_head(vectors[texts, characters].flatten(1)).split([len(self.tags), 5, 5], -1)

    def loss(self, batch: Sequence[Example]) -> torch.Tensor:
        vectors = self.encode([example.text for example in batch])
        starts = [row[: len(e.text)] for row, e in zip(self.start_scores(vectors), batch, strict=True)]
        scores = [torch.cat(starts), *self.word_scores(vectors, [example.starts for example in batch])]
        answers = [
            [int(i in example.starts) for example in batch for i in range(len(example.text))],
            [self.tags.index(tag) for example in batch for tag in example.tags],
            *([place for example in batch for place in example.places[kind]] for kind in range(2)),
        ]
        losses = (
            nn.functional.cross_entropy(score, torch.tensor(answer), reduction="sum")
            for score, answer in zip(scores, answers, strict=True)
        )
        return sum(losses, torch.zeros(())) / (25 * len(batch))

    @torch.inference_mode()
    def label(self, texts: Sequence[str]) -> list[Example]:
        vectors = self.encode(texts)
        starts = [
            [0, *(i for i in range(1, len(text)) if is_start[i]), len(text)]
            for text, is_start in zip(texts, self.start_scores(vectors).argmax(-1).tolist(), strict=True)
        ]
        counts = [len(edges) - 1 for edges in starts]
        tags, *kinds = self.word_scores(vectors, starts)
        places = [best_places(kind.log_softmax(-1).numpy(), counts) for kind in kinds]
        return [
            Example(text, edges, [self.tags[i] for i in numbers.tolist()], both)
            for text, edges, numbers, *both in zip(texts, starts, tags.argmax(-1).split(counts), *places, strict=True)
        ]


def batches_of(texts: Iterable[str]) -> Iterator[list[str]]:
    """Texts of nearly one length, so that little of a batch is padding."""
    batch: list[str] = []
    for text in sorted(texts, key=len):
        if len(batch) * (len(text) + 2) > BATCH_PIECES:
            yield batch
            batch = []
        batch.append(text)
    if batch:
        yield batch


def report(teacher: Teacher, held_out: list[Example]) -> None:
    def spans(example: Example, kind: int) -> set[tuple[str, int, int]]:
        starts = [a for a, p in zip(example.starts, example.places[kind], strict=False) if PLACES[p] in "BS"]
        ends = [b for b, p in zip(example.starts[1:], example.places[kind], strict=True) if PLACES[p] in "ES"]
        return {(example.text, a, b) for a, b in zip(starts, ends, strict=True)}

    guesses = [guess for batch in batches_of(e.text for e in held_out) for guess in teacher.eval().label(batch)]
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


def trained_teacher(checkpoint: Path) -> Teacher:
    """Finish the fine-tuning, and return a teacher with 8-bit weights, which labels fastest."""
    torch.manual_seed(0)
    pairs = [list(map(example_of, pair)) for pair in gsd_pairs()]
    teacher = Teacher(sorted({tag for pair in pairs for tag in pair[0].tags}))
    held_out = [pair[0] for pair in pairs[::20]]
    train(teacher, [pair for i, pair in enumerate(pairs) if i % 20], held_out, checkpoint)
    teacher.encoder.set_attn_implementation("eager")  # the faster for short sentences
    for name, layer in list(teacher.encoder.named_modules()):
        if isinstance(layer, nn.Linear):
            teacher.encoder.set_submodule(name, EightBitLinear(layer))
    report(teacher, held_out)
    return teacher
