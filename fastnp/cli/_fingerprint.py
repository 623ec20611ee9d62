"""All that decides a job's output, taken from the command's own parameters, so that a new option is covered too."""

import os
from pathlib import Path

import click

import fastnp
from fastnp.cli._files import is_written, paths_read
from fastnp.io.documents import Documents
from fastnp.io.fingerprints import content_digest, listing_digest
from fastnp.io.ledger import Fingerprint

# These change no record. What was written under `--on-error stop` is what `skip` would have written.
_NEUTRAL = ("threads", "progress", "resume", "on_error")


def fingerprint_of(context: click.Context, documents: Documents) -> Fingerprint:
    models = sorted(filter(Path.is_file, (Path(fastnp.__file__).parent / "models").iterdir()))
    inputs = None if documents.size is None else listing_digest(source.path for source in documents._sources)
    fingerprint: Fingerprint = {
        "the command": context.command.name,
        "the version of fastnp": fastnp.__version__,
        "the bundled models": [content_digest(str(path)) for path in models],
        "the inputs": inputs,
    }
    for parameter in context.command.params:
        if parameter.name in (*_NEUTRAL, "inputs") or is_written(parameter):
            continue
        name, paths = max(parameter.opts, key=len), paths_read(context, parameter)
        if not paths:
            fingerprint[name] = repr(context.params.get(parameter.name or ""))
        else:
            fingerprint[name] = list(map(content_digest, paths)) if all(map(os.path.isfile, paths)) else None
    return fingerprint
