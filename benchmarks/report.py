"""The table of times and ratios, and the plot of instances solved against time."""

from collections import defaultdict
from pathlib import Path

from matplotlib.figure import Figure

Run = tuple[str, str, str, float, bool]
"""The workload, the instance, the solver, its seconds, and whether it finished."""

OURS = "rainbowpath"
_LINES = {
    OURS: ("#0072B2", "-"),
    "didppy": ("#E69F00", "--"),
    "Python A*": ("#009E73", "-."),
    "CP-SAT": ("#CC79A7", ":"),
}


def table(runs: list[Run]) -> str:
    """A ratio is over the instances that the peer ran. With > it was stopped on some."""
    workloads = defaultdict(lambda: defaultdict(dict))
    for workload, instance, solver, seconds, solved in runs:
        workloads[workload][solver][instance] = seconds, solved
    lines = ["| Workload | Instances | rainbowpath | Peers, and how many times as long they take |"]
    lines.append("|---|--:|--:|---|")
    for workload, solvers in workloads.items():
        ours = solvers.pop(OURS)
        peers = "; ".join(_against(name, times, ours) for name, times in solvers.items())
        lines.append(f"| {workload} | {len(ours)} | {_total(ours)} | {peers} |")
    return "\n".join(lines)


def _against(name: str, times: dict, ours: dict) -> str:
    ratio = sum(s for s, _ in times.values()) / sum(ours[instance][0] for instance in times)
    least = "" if all(solved for _, solved in times.values()) else ">"
    return f"{name} {_total(times)}, **{least}{ratio:,.{0 if ratio >= 10 else 1}f}×**"


def _total(times: dict) -> str:
    seconds = sum(s for s, _ in times.values())
    stopped = sum(not solved for _, solved in times.values())
    text = f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"
    return f"{text} ({stopped} stopped)" if stopped else text


def plot(runs: list[Run], path: Path) -> None:
    """A panel for each family, with the instances that a peer ran too."""
    compared = {run[1] for run in runs if run[2] in _LINES.keys() - {OURS}}
    panels = defaultdict(lambda: defaultdict(list))
    for workload, instance, solver, seconds, solved in runs:
        if solver in _LINES and instance in compared:
            family = workload.removeprefix("random ").replace("-", " ").split()[0].strip(",")
            family = {"hitting": "hitting set", "satlib": "sat", "42": "farm"}.get(family, family)
            panels[family][solver].append(seconds if solved else None)
    rows = -(-len(panels) // 3) or 1
    figure = Figure((11, 2.8 * rows), layout="constrained")
    handles = {}
    for number, (family, solvers) in enumerate(panels.items(), 1):
        axes = figure.add_subplot(rows, 3, number, xscale="log", xlabel="seconds an instance")
        longest = max(run[3] for run in runs)
        for solver, times in solvers.items():
            done = sorted(seconds for seconds in times if seconds is not None)
            first, (paint, dashes) = min(done, default=longest / 2), _LINES[solver]
            x, y = [first, *done, longest], [0, *range(1, len(done) + 1), len(done)]
            (handles[solver],) = axes.step(x, y, dashes, where="post", color=paint, linewidth=2)
        axes.set(title=family, ylabel=f"solved, of {len(solvers[OURS])}")
        axes.yaxis.get_major_locator().set_params(integer=True)
    figure.legend(handles.values(), handles, loc="outside upper center", ncols=4, frameon=False)
    figure.savefig(path, dpi=110)
