"""Compare with another installed build. The two run each workload in turns, in new processes."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import rainbowpath as rp
from benchmarks.report import OURS, Run

OTHER = "the other build"


def require_build(folder: Path) -> None:
    """An editable install, or a wrong folder, would compare a build with itself."""
    found = _python(folder, "-c", "import rainbowpath; print(rainbowpath.__file__)").stdout.strip()
    if not found or Path(found).resolve().parent.parent != folder.resolve():
        raise SystemExit(f"With {folder} on its path, Python finds no rainbowpath there.")


def compare(name: str, folder: Path, flags: list[str], rounds: int) -> Iterator[Run]:
    """Each time is the median of the rounds. A workload that the other build lacks is left out."""
    builds = {OTHER: folder, OURS: Path(rp.__file__).parent.parent}
    results = defaultdict(list)
    for solver, build in list(builds.items()) * rounds:
        with tempfile.TemporaryDirectory() as out:
            only = ["--only", f"^{name}$", "--out", out, "--peers"]
            done = _python(build, "-m", "benchmarks", *flags, *only)
            if done.returncode and solver == OURS:
                raise SystemExit(done.stderr)
            if done.returncode:
                print(f"{name} fails in {OTHER}:", *done.stderr.splitlines()[-1:], file=sys.stderr)
                return
            for workload, instance, who, *result in json.loads(Path(out, "runs.json").read_text()):
                if who == OURS:
                    results[workload, instance, solver].append(result)
    for key, own in results.items():
        yield *key, *statistics.median_low(own)


def _python(build: Path, *arguments: str) -> subprocess.CompletedProcess:
    path = os.pathsep.join(map(str, (build.resolve(), Path(__file__).parent.parent)))
    return subprocess.run(
        [sys.executable, *arguments],
        env=os.environ | {"PYTHONPATH": path},
        capture_output=True,
        text=True,
        check=False,
    )
