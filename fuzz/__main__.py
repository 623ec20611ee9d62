"""Runs one target under Atheris: `python -m fuzz TARGET FOLDER [libFuzzer's options] [inputs to replay]`."""

import argparse
import pkgutil
import random
import sys
from importlib import import_module
from pathlib import Path

import atheris

import fastnp
from fuzz import TARGETS

_PATIENCE = 25  # seconds for one input, past which it is a hang
_MEMORY = 4096  # MiB
_LONGEST_INPUT = 2048  # bytes, unless a seed is longer


def main():
    parser = argparse.ArgumentParser(prog="python -m fuzz", description=__doc__, allow_abbrev=False)
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("folder", type=Path, help="where the corpus grows from run to run, and findings are written")
    arguments, rest = parser.parse_known_args()
    _import_instrumented()
    target = import_module(f"fuzz.targets.{arguments.target}")
    options = [f"-timeout={_PATIENCE}", f"-rss_limit_mb={_MEMORY}"]
    if all(option.startswith("-") for option in rest):
        options += _prepare(target, arguments.folder.resolve(), arguments.target)

    def mutate(data, most, seed):
        return target.mutate(data, random.Random(seed), atheris.Mutate)[:most]

    mutator = {"custom_mutator": mutate} if hasattr(target, "mutate") else {}
    atheris.Setup([sys.argv[0], *options, *rest], target.check, **mutator)
    atheris.Fuzz()


def _import_instrumented():
    """Import fastnp's Python modules so that their branches guide the fuzzer, as the compiled ones' do."""
    with atheris.instrument_imports(include=["fastnp"], enable_loader_override=False):
        for name in fastnp.__all__:
            getattr(fastnp, name)
        for package in ("corpus", "engine", "io"):  # much of these is imported only when it is needed
            for module in pkgutil.walk_packages(import_module(f"fastnp.{package}").__path__, f"fastnp.{package}."):
                import_module(module.name)


def _prepare(target, folder, name):
    """Write the seeds and the pieces, and return the options that point libFuzzer at them."""
    corpus, findings, pieces = folder / "corpus" / name, folder / "findings", folder / f"{name}.dict"
    corpus.mkdir(parents=True, exist_ok=True)
    findings.mkdir(exist_ok=True)
    seeds = list(target.seeds())
    for i, seed in enumerate(seeds):
        (corpus / f"seed-{i}").write_bytes(seed)
    encoded = (piece.encode("utf-8", "surrogatepass") for piece in getattr(target, "PIECES", ()))
    pieces.write_text("".join('"' + "".join(f"\\x{byte:02x}" for byte in piece) + '"\n' for piece in encoded) or "#\n")
    longest = max(_LONGEST_INPUT, *(2 * len(seed) for seed in seeds))
    return [
        f"-max_len={longest}",
        "-len_control=10",  # lengthen inputs sooner than usual, since each is slow to run
        f"-dict={pieces}",
        f"-artifact_prefix={findings}/{name}-",
        "-print_final_stats=1",
        str(corpus),
    ]


main()
