"""Draws the README's chart of accuracy against speed from the rows of one run."""

# For each system: its row in the accuracy suite, and its row in the extraction suite.
PANELS = {
    "English: CoNLL-2000 test, as raw text": {
        "fastnp": ("test_bundled[English base, CoNLL-2000 test]", "test_batch[en-base]"),
        "spaCy\nen_core_web_sm": ("test_peer[spaCy]", "test_peer[spaCy]"),
    },
    "Chinese: UD GSD dev, as raw text": {
        "fastnp": ("test_bundled[Chinese base, GSD dev]", "test_batch[zh-base]"),
        "jieba.posseg\nruns of nouns": ("test_peer[jieba.posseg]", "test_peer[jieba.posseg]"),
        "rjieba.tag\nruns of nouns": ("test_peer[rjieba.tag]", "test_peer[rjieba.tag]"),
    },
}
_OURS, _OTHERS = "#0b62c4", "#5f6670"


def points(run):
    """Return {panel: {system: (characters a second, F1)}}, or None unless the run has them all from the corpora."""
    rows = {row.id: row for row in run.rows if row.measured and not row.sample and not row.error}
    try:
        return {
            title: {
                system: (rows[f"test_extraction.py::{speed}"].speed, rows[f"test_accuracy.py::{accuracy}"].score)
                for system, (accuracy, speed) in systems.items()
            }
            for title, systems in PANELS.items()
        }
    except KeyError:
        return None


def redraw(run, path):
    """Return a line that says what was done."""
    panels = points(run)
    if panels is None:
        return f"kept {path.name}: it needs the accuracy and extraction suites, the corpora, spaCy's model and jieba"
    _draw(panels, f"Speed is measured on one thread, over mixed raw corpora. {run.machine}.", path)
    return f"drew {path.name}"


def _draw(panels, caption, path):
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    speeds, scores = zip(*(point for systems in panels.values() for point in systems.values()), strict=True)
    figure = Figure(figsize=(9, 3.9), layout="constrained")
    all_axes = figure.subplots(1, len(panels), sharex=True, sharey=True)
    for axes, (title, systems) in zip(all_axes, panels.items(), strict=True):
        for system, (speed, f1) in systems.items():
            colour, weight = (_OURS, "bold") if system == "fastnp" else (_OTHERS, "normal")
            axes.plot(speed, f1, "o", color=colour, markersize=9)
            label = f"{system}\nF1 {f1:.1f}, {_rounded(speed)}/s"
            style = {"color": colour, "weight": weight, "fontsize": 9, "ha": "center", "va": "top"}
            axes.annotate(label, (speed, f1), (0, -9), textcoords="offset points", **style)
        axes.set(xscale="log", xlim=(min(speeds) / 6, max(speeds) * 6), ylim=(min(scores) - 14, 100))
        axes.set_title(title, fontsize=11, loc="left")
        axes.set_xlabel("characters a second (log scale)")
        axes.xaxis.set_major_formatter(lambda value, _: _rounded(value))
        axes.minorticks_off()
        axes.grid(color="#e8eaed")
        axes.spines[["top", "right"]].set_visible(False)
    all_axes[0].set_ylabel("F1 of base noun phrases")
    figure.supxlabel(caption, fontsize=8, color=_OTHERS)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "fastnp"}):  # the same figures give the same file
        figure.savefig(path, metadata={"Date": None, "Creator": None})


def _rounded(speed):
    return f"{speed / 1e6:.3g} M" if speed >= 1e6 else f"{speed / 1e3:.3g} k"
