"""The examples in the docs and the docstrings give what they show."""

import doctest
import importlib
import pkgutil
import re
from pathlib import Path

import pytest

import rainbowpath

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
MODULES = [
    module.name
    for module in pkgutil.walk_packages(rainbowpath.__path__, "rainbowpath.")
    if not module.name.rpartition(".")[2].startswith("_")
]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def test_docstrings():
    results = [
        doctest.testmod(importlib.import_module(name), optionflags=FLAGS) for name in MODULES
    ]
    assert sum(result.attempted for result in results) > 20
    assert not any(result.failed for result in results)


@pages_with("pycon")
@pytest.mark.usefixtures("cli")
def test_python_examples(page):
    text = "\n".join(blocks(page, "pycon"))
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, None, 0)
    assert not doctest.DocTestRunner(optionflags=FLAGS).run(examples).failed


@pages_with("console")
def test_command_examples(page, cli):
    for block in blocks(page, "console"):
        for example in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.M)[1:]:
            command, _, shown = example.partition("\n")
            result = cli(command.removeprefix("rainbowpath "))
            assert doctest.OutputChecker().check_output(shown, result.err + result.out, FLAGS), (
                f"{command}\n{result.err}{result.out}"
            )


@each_page
def test_links(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_each_public_name_is_in_the_manual():
    manual = (ROOT / "docs" / "library.md").read_text("utf-8")
    assert all(
        getattr(rainbowpath, name) and f"`rp.{name}" in manual for name in rainbowpath.__all__
    )
