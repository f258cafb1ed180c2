"""Draws the plots and tables of a `make compare` run.

Usage: report.py RESULTS [DOCS]. With DOCS, the plots are copied to DOCS/plots, and each table
replaces the text between its two marks in DOCS/performance.md.
"""

import csv
import re
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

import matplotlib.pyplot as plt
from matplotlib.patches import Patch


@dataclass(frozen=True)
class Timing:
    group: str
    least: float
    median: float
    most: float


Case = dict[str, Timing]
Results = dict[str, Case]

GROUPS = {
    "Triot": ("triot", "#d55e00"),
    "AnyRank": ("others, run-time rank", "#0072b2"),
    "FixedRank": ("others, fixed rank", "#56b4e9"),
    "Limit": ("hardware limit", "#999999"),
}
PAPER = {"B1": "copy", "B2": "inner product", "B3": "fused update", "B4": "convolution"}
SWEEPS = {"rank": "rank", "row": "row length", "size": "elements"}
TASKS = {"copy": "copy", "dot": "inner product", "update": "fused update"}
LINES = {
    "built-in": ("#d55e00", "o-"),
    "Rust closure": ("#e69f00", "o-"),
    "C macro": ("#cc79a7", "o-"),
    "ndarray IxDyn": ("#0072b2", ".--"),
    "strided-kernel": ("#009e73", ".--"),
    "xtensor": ("#56b4e9", ".--"),
    "NumPy": ("#000000", ".--"),
    "SciPy FFT": ("#000000", ".--"),
    "memcpy": ("#999999", ":"),
}


def load(path: Path) -> Results:
    results: Results = {}
    for case, method, group, *seconds in csv.reader(path.read_text().splitlines()):
        results.setdefault(case, {})[method] = Timing(group, *map(float, seconds))
    return results


def points(results: Results, sweep: str, task: str) -> dict[int, Case]:
    prefix = f"{sweep}/{task}/"
    return {int(name[len(prefix) :]): c for name, c in results.items() if name.startswith(prefix)}


def draw_bars(results: Results, names: list[str], path: Path) -> None:
    columns = min(len(names), 2)
    rows = -(-len(names) // columns)
    figure = plt.figure(figsize=(7 * columns, 5.5 * rows + 0.4), layout="constrained")
    for number, name in enumerate(names):
        axes = figure.add_subplot(rows, columns, number + 1)
        ranked = sorted(results[name].items(), key=lambda entry: -entry[1].median)
        times = [timing for _, timing in ranked]
        axes.barh(
            [method for method, _ in ranked],
            [1e3 * t.median for t in times],
            xerr=[
                [1e3 * (t.median - t.least) for t in times],
                [1e3 * (t.most - t.median) for t in times],
            ],
            color=[GROUPS[t.group][1] for t in times],
            error_kw={"linewidth": 0.8},
        )
        for row, t in enumerate(times):
            axes.text(1.05e3 * t.most, row, f"{1e3 * t.median:.3g}", va="center", fontsize=8)
        axes.set(xscale="log", xlabel="milliseconds: median and range")
        axes.set(title=f"{name}: {PAPER[name]}", ylim=(-0.7, len(times) - 0.3))
        axes.set_xlim(500 * times[-1].median, 1600 * max(t.most for t in times))
        axes.tick_params(axis="y", labelsize=8)
    legend = [Patch(color=colour, label=label) for label, colour in GROUPS.values()]
    figure.legend(handles=legend, loc="outside lower center", ncols=4, fontsize=8)
    figure.savefig(path, dpi=90)


def draw_sweeps(results: Results, panels: list[tuple[str, str]], columns: int, path: Path) -> None:
    rows = len(panels) // columns
    figure = plt.figure(figsize=(max(4.7 * columns, 6), 3.6 * rows + 0.4), layout="constrained")
    handles = {}
    for number, (sweep, task) in enumerate(panels):
        axes = figure.add_subplot(rows, columns, number + 1)
        cases = points(results, sweep, task)
        for method, (colour, style) in LINES.items():
            places = [place for place, case in cases.items() if method in case]
            # A size sweep spans five orders of magnitude, so it shows the time per element.
            values = [
                cases[p][method].median * (1e9 / p if sweep == "size" else 1e3) for p in places
            ]
            if places:
                (handles[method],) = axes.plot(places, values, style, color=colour, markersize=4)
        axes.set(yscale="log", xscale="log" if sweep in ("row", "size") else "linear")
        axes.set(title=TASKS.get(task, "f32 (512,512), same size"))
        axes.set(xlabel=SWEEPS.get(sweep, "side of the square kernel"))
        axes.set(ylabel="nanoseconds per element" if sweep == "size" else "milliseconds")
        axes.grid(alpha=0.3)
    figure.legend(handles.values(), handles.keys(), loc="outside lower center", ncols=len(handles))
    figure.savefig(path, dpi=90)


def best_rival(case: Case) -> tuple[float, str]:
    return min((t.median, method) for method, t in case.items() if t.group == "AnyRank")


def with_unit(seconds: float) -> str:
    unit, scale = (
        ("ms", 1e3) if seconds >= 1e-3 else ("µs", 1e6) if seconds >= 1e-6 else ("ns", 1e9)
    )
    return f"{float(f'{scale * seconds:.3g}'):g}&nbsp;{unit}"


def times_table(results: Results, names: list[str]) -> str:
    methods = dict.fromkeys(method for name in names for method in results[name])
    groups = {method: t.group for name in names for method, t in results[name].items()}
    lines = [f"| Method | {' | '.join(names)} |", "|---|" + "--:|" * len(names)]
    for method in sorted(methods, key=lambda method: list(GROUPS).index(groups[method])):
        found = [results[name].get(method) for name in names]
        cells = [with_unit(t.median) if t else "" for t in found]
        lines.append(f"| {'triot, ' * (groups[method] == 'Triot')}{method} | {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


def sweeps_table(results: Results) -> str:
    """For each of triot's forms, its worst point against the best library of run-time rank."""
    forms = list(LINES)[:3]
    lines = [f"| Sweep | Task | {' | '.join(forms)} |", "|---|---|" + "---|" * len(forms)]
    for sweep, label in SWEEPS.items():
        for task, title in TASKS.items():
            cases, cells = points(results, sweep, task), []
            for form in forms:
                ratios = [
                    (case[form].median / best_rival(case)[0], place, best_rival(case)[1])
                    for place, case in cases.items()
                    if form in case
                ]
                cells.append("{:.2f} at {} ({})".format(*max(ratios)) if ratios else "")
            lines.append(f"| {label} | {title} | {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


def publish(folder: Path, docs: Path, tables: dict[str, str]) -> None:
    (docs / "plots").mkdir(exist_ok=True)
    for plot in folder.glob("*.png"):
        shutil.copy(plot, docs / "plots")
    page = (docs / "performance.md").read_text()
    for name, table in tables.items():
        marks = f"(<!-- {name} -->\n).*?(<!-- end -->)"
        page = re.sub(marks, rf"\1{re.sub(' +', ' ', table)}\2", page, flags=re.DOTALL)
    (docs / "performance.md").write_text(page)


def main() -> None:
    folder = Path(sys.argv[1])
    results = load(folder / "times.csv")
    paper = [name for name in PAPER if name in results]
    others = [name for name in results if name not in PAPER and "/" not in name]
    if paper:
        draw_bars(results, paper, folder / "paper.png")
    if "B3" in results:
        draw_bars(results, ["B3"], folder / "headline.png")
    panels = [(sweep, task) for sweep in SWEEPS for task in TASKS]
    if any(points(results, *panel) for panel in panels):
        draw_sweeps(results, panels, len(TASKS), folder / "sweeps.png")
    if points(results, "kernel", "filter"):
        draw_sweeps(results, [("kernel", "filter")], 1, folder / "fft.png")
    tables = {
        "targets": (folder / "targets.md").read_text(),
        "paper": times_table(results, paper),
        "others": times_table(results, others),
        "sweeps": sweeps_table(results),
    }
    print("\nEach form's time at its worst point, as a multiple of the best other library's:\n")
    print(tables["sweeps"])
    print(f"The plots are in {folder}.")
    if len(sys.argv) > 2:
        publish(folder, Path(sys.argv[2]), tables)


if __name__ == "__main__":
    main()
