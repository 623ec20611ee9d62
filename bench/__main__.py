"""The commands behind `make bench`. docs/benchmarks.md describes them."""

from functools import partial

import click

from bench import chart, report, saved_runs
from bench.saved_runs import ROOT, SUITES

short_option = click.option("--short", is_flag=True, help="Time a few rounds on the project's own sample.")
suites_argument = click.argument("suites", nargs=-1, type=click.Choice(SUITES), metavar="[SUITE]...")


@click.group(epilog=f"Suites: {', '.join(SUITES)}.")
def main():
    """Measure fastnp beside its peers."""


def _checked_run(suites, short, stored, pytest_options=()):
    """`stored` is None for a run whose ratios are about to be stored."""
    path = saved_runs.path_of(saved_runs.current_commit(), suites, short)
    run, content = saved_runs.run_suites(path, suites, short, pytest_options)
    click.echo(f"saved {path.relative_to(ROOT)}")
    problems = report.problems(run, stored or {}, suites)
    if stored is not None:
        problems += report.slow_rows(run, stored, partial(saved_runs.run_rows, short=short))
        if short:  # the full form's ratios can be stored only by someone who has the corpora
            problems += report.unguarded(run, stored)
    if problems or not content:
        raise click.ClickException("\n".join(["the benchmarks failed", *problems]))
    skipped = sum(bool(row.skipped) for row in run.rows)
    click.echo(f"{len(run.rows) - skipped} rows passed, {skipped} skipped")
    if not short:
        click.echo(chart.redraw(run, ROOT / "docs" / "accuracy-and-speed.svg"))
    return run


@main.command()
@short_option
@click.option("--cpu-time", is_flag=True, help="Time by processor, for a busy machine. Threads then show no gain.")
@suites_argument
def run(suites, short, cpu_time):
    """Run the suites, print the table, save it as JSON and draw the chart."""
    _checked_run(suites, short, report.load_stored(), ["--benchmark-timer=bench.timing.cpu_time"] * cpu_time)


@main.command()
@click.option("--short", is_flag=True, help="Refresh only the short form's ratios.")
@suites_argument
def refresh(suites, short):
    """Run both forms, and store their rows and ratios."""
    for form in [True] if short else [True, False]:
        report.save_stored(report.refreshed(report.load_stored(), _checked_run(suites, form, None)))
    click.echo(f"updated {report.STORED_RATIOS.relative_to(ROOT)}")


@main.command()
@short_option
@click.argument("old")
@click.argument("new")
@suites_argument
def compare(old, new, suites, short):
    """Compare two commits, or two saved runs. A commit without a saved run is built and measured."""
    click.echo("\n".join(report.comparison(*(saved_runs.run_of(name, suites, short) for name in (old, new)))))


if __name__ == "__main__":
    main(prog_name="python -m bench")
