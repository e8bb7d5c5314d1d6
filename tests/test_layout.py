"""Imports point one way."""

import ast
from pathlib import Path

SOURCE = Path(__file__).parent.parent / "src" / "rainbowpath"
PROBLEMS = ["routes", "plans", "orders", "tours", "journeys", "networks"]
LAYERS = [
    *(["base"], ["runtime"], ["tables"], ["model"], ["results"]),
    *(
        ["reading"],
        ["doubts"],
        ["checks"],
        ["formats"],
        ["theory"],
        ["engines"],
        PROBLEMS,
        ["batch"],
    ),
    *(["plots"], ["commands"], ["web"], ["cli"], ["__main__"]),
]
LEVELS = {name: level for level, names in enumerate(LAYERS) for name in names}


def test_no_module_imports_from_a_layer_above_it():
    upward = []
    for path in set(SOURCE.rglob("*.py")) - {SOURCE / "__init__.py"}:
        own = LEVELS[path.relative_to(SOURCE).parts[0].removesuffix(".py")]
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("rainbowpath"):
                names = node.module.split(".")[1:2] or [alias.name for alias in node.names]
                upward += [(path.name, name) for name in names if LEVELS.get(name, 0) > own]
    assert upward == []
