"""The table of times and ratios, and the plot of instances solved against time."""

from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from matplotlib.figure import Figure

Run = tuple[str, str, str, float, bool]
"""The workload, the instance, the solver, its seconds, and whether it finished."""

OURS = "rainbowpath"
_LINES = {
    OURS: ("#0072B2", "-"),
    "didppy": ("#E69F00", "--"),
    "Python A*": ("#009E73", "-."),
    "CP-SAT": ("#CC79A7", ":"),
    "HiGHS": ("#D55E00", ":"),
}


@dataclass(frozen=True)
class Settings:
    limit: float
    """Seconds for each run."""
    peers: Collection[str]
    every: int = 1

    def solvers(self, ours: Callable, peers: dict[str, Callable]) -> list[tuple[str, Callable]]:
        return [(OURS, ours), *(pair for pair in peers.items() if pair[0] in self.peers)]

    def sample(self, instances: Sequence) -> Sequence:
        return instances[:: self.every]


def table(runs: list[Run]) -> str:
    """The peer that does best in total comes first. A ratio is over the instances that it ran."""
    workloads = defaultdict(lambda: defaultdict(dict))
    for workload, instance, solver, seconds, solved in runs:
        workloads[workload][solver][instance] = seconds, solved
    lines = [
        "| Workload | Instances | Total | Median | Best peer, times as long | Other peers |",
        "|---|--:|--:|--:|---|---|",
    ]
    for workload, solvers in workloads.items():
        ours = solvers.pop(OURS)
        ranked = sorted(solvers.items(), key=lambda pair: _ratio(pair[1], ours))
        best, *others = [_against(name, times, ours) for name, times in ranked] or [""]
        middle = _time(median(seconds for seconds, _ in ours.values()))
        cells = workload, str(len(ours)), _total(ours), middle, best, "; ".join(others)
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def _ratio(times: dict, ours: dict) -> float:
    return sum(s for s, _ in times.values()) / sum(ours[instance][0] for instance in times)


def _against(name: str, times: dict, ours: dict) -> str:
    """With >, a ratio would be higher had the peer not been stopped."""
    ratios = [(seconds / ours[key][0], solved) for key, (seconds, solved) in times.items()]
    middle = median(ratio for ratio, _ in ratios)
    at_best = median(ratio if solved else float("inf") for ratio, solved in ratios)
    total = _times(_ratio(times, ours), not all(solved for _, solved in ratios))
    return f"{name} {_total(times)}: **{total}**, median {_times(middle, at_best > middle)}"


def _times(ratio: float, at_least: bool) -> str:
    return f"{'>' * at_least}{ratio:,.{0 if ratio >= 10 else 2}f}×"


def _total(times: dict) -> str:
    text = _time(sum(seconds for seconds, _ in times.values()))
    stopped = sum(not solved for _, solved in times.values())
    return f"{text} ({stopped} stopped)" if stopped else text


def _time(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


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
    figure.legend(handles.values(), handles, loc="outside upper center", ncols=5, frameon=False)
    figure.savefig(path, dpi=110)
