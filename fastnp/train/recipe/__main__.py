"""Rebuilds the bundled models, byte for byte the same on every run: `python -m fastnp.train.recipe [en] [zh]`."""

import sys

from fastnp._base.atomic import atomic_write
from fastnp.engine.bundled import bundled_path
from fastnp.train.recipe import chinese, english
from fastnp.train.trainer import train


def _report(stage: str, done: int, total: int) -> None:
    if done == total:
        print(f"trained the {stage}", file=sys.stderr, flush=True)


def main(languages: list[str]) -> None:
    for lang in languages or ["en", "zh"]:
        examples = {"en": english.examples, "zh": chinese.examples}[lang]()
        model = train(examples, english.plan() if lang == "en" else chinese.plan(examples), _report)
        with atomic_write(bundled_path(lang)) as file:
            file.write(model)
        print(f"wrote {bundled_path(lang)}: {len(model):,} bytes", file=sys.stderr)


if __name__ == "__main__":
    main(sys.argv[1:])
