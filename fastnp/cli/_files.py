"""Keeps every command from writing over what it reads. Files are compared by identity, not by name.

A command needs no code for this. Each of its arguments, and each option with `metavar="FILE"` or a `click.Path` type,
names files that are read, and so does standard input. `--output`, each option of the type `WRITTEN`, and standard
output are written. Whatever lists a folder's files passes them through `without_outputs`.
"""

import os
import stat
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import wraps
from typing import Any, NamedTuple, TypeVar

import click

from fastnp._base.atomic import descriptor_named, require_replaceable
from fastnp.cli._earlier_output import is_earlier_output, mark_as_output
from fastnp.cli._terminal import printable

WRITTEN = click.Path(dir_okay=False, readable=False)

_File = TypeVar("_File")
_Identity = tuple[int, int]  # device and inode


class _Output(NamedTuple):
    name: str  # the option's, or "standard output"
    path: str | None  # None for standard output
    identity: _Identity | None  # None unless it is a regular file already


def guard(command: click.Command) -> None:
    """Make a command, or each command of a group, check its files before it does anything else."""
    if isinstance(command, click.Group):
        for each in command.commands.values():
            guard(each)
        return
    callback = command.callback
    assert callback is not None

    @wraps(callback)
    def run(**given: Any) -> None:
        context = click.get_current_context()
        outputs = _outputs(context)
        _check(context, outputs)
        callback(**given)
        _mark_outputs_among_inputs(context, outputs)

    command.callback = run


def is_written(parameter: click.Parameter) -> bool:
    return parameter.type is WRITTEN or "--output" in parameter.opts


def paths_read(context: click.Context, parameter: click.Parameter) -> list[str]:
    """Return the paths that a parameter gives to be read, which for most is none."""
    names_files = (
        isinstance(parameter, click.Argument)
        or isinstance(parameter.type, click.Path)
        or "FILE" in (parameter.metavar or "")
    )
    return _paths(context, parameter) if names_files and not is_written(parameter) else []


def without_outputs(files: Sequence[_File], path_of: Callable[[_File], str]) -> list[_File]:
    """Leave an earlier run's output, and this run's log, out of a folder's files. Refuse to write over any other."""
    standard, *named = _outputs(click.get_current_context())
    logs = {_identity_of_stream(sys.stderr), standard.identity} - {None}
    outputs = {output.identity: output for output in named or [standard] if output.identity}
    if not outputs and not logs:
        return list(files)
    kept, replaced = [], None
    for file in files:
        path = path_of(file)
        identity = None if path == "-" else _identity(path)
        if identity in outputs:
            replaced = outputs[identity]
            if not is_earlier_output(path):
                raise _refusal(replaced, f"{path}, which is an input and not an earlier run's output")
        elif identity not in logs:
            kept.append(file)
    if replaced and not kept:
        raise _refusal(replaced, "the only input")
    return kept


def _check(context: click.Context, outputs: list[_Output]) -> None:
    if sys.stdout is None and not any(output.path and output.name == "--output" for output in outputs):
        takes_output = any("--output" in parameter.opts for parameter in context.command.params)
        raise click.UsageError("standard output is closed" + "; give -o FILE" * takes_output)
    read = {_identity_of_stream(sys.stdin): "the file on standard input"}
    for parameter, path in _inputs(context):
        is_option = isinstance(parameter, click.Option)
        read[_identity(path)] = f"{path}, the file of {_name(parameter)}" if is_option else f"the input {path}"
    written: dict[str, _Output] = {}
    for output in outputs:
        if output.identity is not None and output.identity in read:
            raise _refusal(output, read[output.identity])
        if output.path is not None and os.path.isdir(output.path):
            from fastnp.io.ledger import parts_in

            for identity in read.keys() & set(map(_identity, parts_in(output.path))) - {None}:
                raise _refusal(output, read[identity])
        elif output.path is not None and descriptor_named(output.path) is None:
            status = require_replaceable(output.path)
            other = written.setdefault(os.path.realpath(output.path), output)
            if other is not output and (status is None or stat.S_ISREG(status.st_mode)):
                raise _refusal(output, f"{output.path}, the file of {other.name}")


def _refusal(output: _Output, victim: str) -> click.UsageError:
    return click.UsageError(printable(f"{output.name} would {'replace' if output.path else 'write into'} {victim}"))


def _mark_outputs_among_inputs(context: click.Context, outputs: list[_Output]) -> None:
    folders = tuple(os.path.join(os.path.realpath(path), "") for _, path in _inputs(context) if os.path.isdir(path))
    for output in outputs:
        if output.path and os.path.isfile(output.path) and os.path.realpath(output.path).startswith(folders):
            mark_as_output(output.path)


def _inputs(context: click.Context) -> Iterator[tuple[click.Parameter, str]]:
    return ((parameter, path) for parameter in context.command.params for path in paths_read(context, parameter))


def _outputs(context: click.Context) -> list[_Output]:
    named = [
        (_name(each), path) for each in filter(is_written, context.command.params) for path in _paths(context, each)
    ]
    standard = _Output("standard output", None, _identity_of_stream(sys.stdout))
    return [standard, *(_Output(name, path, _identity(path)) for name, path in named)]


def _paths(context: click.Context, parameter: click.Parameter) -> list[str]:
    value = context.params.get(parameter.name or "")
    values = value if isinstance(value, tuple) else [value]
    return [os.fspath(path) for path in values if isinstance(path, str | os.PathLike) and path != "-"]


def _name(parameter: click.Parameter) -> str:
    return max(parameter.opts, key=len)


def _identity(file: str | int) -> _Identity | None:
    """Only a regular file has one: a terminal or /dev/null may well be both read and written."""
    with suppress(OSError, ValueError):  # which reading or writing will report
        status = os.stat(file)
        if stat.S_ISREG(status.st_mode):
            return status.st_dev, status.st_ino
    return None


def _identity_of_stream(stream: Any) -> _Identity | None:
    try:
        return _identity(stream.fileno())
    except (AttributeError, OSError, ValueError):  # it is closed, or lies in memory
        return None
