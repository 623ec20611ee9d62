"""Runs the suites of a checkout, and keeps each run under its commit in .benchmarks/."""

import os
import platform
import subprocess
import sys
import tempfile
from pathlib import Path

import click
from pytest_benchmark.plugin import get_cpu_info

from bench.report import Run
from fastnp.corpus.locations import corpora_folder

ROOT = Path(__file__).resolve().parents[1]
SUITES = sorted(path.stem.removeprefix("test_") for path in ROOT.glob("bench/test_*.py"))


def _git(*arguments):
    """Return git's output, or "" if it fails, as it does outside a repository."""
    try:
        return subprocess.check_output(["git", *arguments], cwd=ROOT, text=True, stderr=subprocess.DEVNULL).strip()
    except (OSError, subprocess.CalledProcessError):
        return ""


def _commit_of(revision):
    return _git("rev-parse", "--short=10", "--verify", "--end-of-options", f"{revision}^{{commit}}")


def current_commit():
    changed = _git("status", "--porcelain", "--", "fastnp", "csrc", "setup.py", "bench/*.py")
    return (_commit_of("HEAD") or "unversioned") + "-modified" * bool(changed)


def machine():
    processor = get_cpu_info().get("brand_raw", platform.machine())
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}"


def path_of(commit, suites, short):
    return ROOT / ".benchmarks" / ("-".join([commit, "short" if short else "full", *sorted(suites)]) + ".json")


def run_suites(path, suites, short, pytest_options=(), checkout=ROOT):
    """Return the run, which is saved at `path`, and whether pytest was content."""
    files = [f"bench/test_{suite}.py" for suite in suites] or ["bench"]
    return _run_pytest(path, [*files, *pytest_options], short, checkout)


def run_rows(ids, short):
    """Measure some rows again, in a new process, and keep no file."""
    click.echo("measuring the slow rows again, with their peers")
    with tempfile.TemporaryDirectory() as folder:
        return _run_pytest(Path(folder, "run.json"), [f"bench/{id}" for id in ids], short, ROOT)[0]


def _run_pytest(path, arguments, short, checkout):
    path.unlink(missing_ok=True)
    command = [sys.executable, "-m", "pytest", "-q", "--tb=short", f"--save-run={path}", *["--short"] * short]
    # NumPy's idle threads spin, which would count as CPU time, and more of it on a larger machine.
    environment = os.environ | {"FASTNP_CORPORA": str(corpora_folder().resolve()), "OPENBLAS_NUM_THREADS": "1"}
    # The installed peers start from bytecode. Without its own, a checkout would be timed compiling its source.
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    status = subprocess.call([*command, *arguments], cwd=checkout, env=environment)
    if not path.exists():
        raise click.ClickException(f"pytest ended with status {status} before it saved the run")
    return Run.load(path), status == 0


def run_of(name, suites, short):
    """Return the run in the file `name`, or that of the commit `name`, which is built and measured if none is saved."""
    if Path(name).is_file():
        try:
            return Run.load(name)
        except (ValueError, KeyError, TypeError):
            raise click.ClickException(f"{name} is not a saved benchmark run") from None
    commit = _commit_of(name)
    if not commit:
        raise click.ClickException(f"{name} is neither a file nor a commit")
    path = path_of(commit, suites, short)
    if path.exists():
        return Run.load(path)
    if commit == current_commit():
        return run_suites(path, suites, short)[0]
    if not _git("ls-tree", commit, "bench/report.py"):
        raise click.ClickException(f"{name} is older than the benchmark report, so it cannot be measured")
    with tempfile.TemporaryDirectory() as checkout:
        click.echo(f"building {commit}", err=True)
        subprocess.run(["git", "clone", "--quiet", "--shared", "--no-checkout", ROOT, checkout], check=True)
        subprocess.run(["git", "checkout", "--quiet", "--detach", commit], cwd=checkout, check=True)
        subprocess.run([sys.executable, "setup.py", "--quiet", "build_ext", "--inplace"], cwd=checkout, check=True)
        return run_suites(path, suites, short, checkout=checkout)[0]
