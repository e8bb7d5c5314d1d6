"""The examples in the docs give what they show, the links resolve, and nothing is left out."""

import doctest
import importlib
import inspect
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
REFERENCE = "\n".join(page.read_text("utf-8") for page in ROOT.glob("docs/*.md"))


def name_of(page):
    return str(page.relative_to(ROOT))


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=name_of)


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
            # An ellipsis could stand for a warning, so each one must have a line of its own.
            warnings = re.findall(r"^Warning: (.*)", shown, re.M)
            warns = [".*".join(map(re.escape, text.split("..."))) for text in warnings]
            result = cli(command.removeprefix("rainbowpath "), warns)
            assert doctest.OutputChecker().check_output(shown, result.err + result.out, FLAGS), (
                f"{command}\n{result.err}{result.out}"
            )


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text("utf-8"), flags=re.M | re.S)


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """The file and the anchor of each relative link."""
    found = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(page))
    return [((page.parent / file).resolve() if file else page, anchor) for file, anchor in found]


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links(page):
    broken = [
        (file, anchor)
        for file, anchor in links(page)
        if not file.exists() or (anchor and anchor not in anchors(file))
    ]
    assert broken == []


def test_the_readme_leads_to_each_page():
    linked = {file for file, _ in links(ROOT / "README.md")}
    assert [page for page in PAGES[1:] if page.resolve() not in linked] == []


def test_each_public_name_is_in_the_manual():
    manual = (ROOT / "docs" / "library.md").read_text("utf-8")
    assert all(
        getattr(rainbowpath, name) and f"`rp.{name}" in manual for name in rainbowpath.__all__
    )


def missing_from_reference(words):
    code = " ".join(re.findall(r"```.*?```|`[^`]+`", REFERENCE, re.S))
    return sorted(set(words) - set(re.findall(r"[\w-]+", code)))


def test_each_method_and_argument_is_in_the_reference():
    methods = [name for name in vars(rainbowpath.Graph) if not name.startswith("_")]
    public = [getattr(rainbowpath, name) for name in rainbowpath.__all__]
    public += [getattr(rainbowpath.Graph, name) for name in methods]
    arguments = [
        argument.name
        for each in [*filter(inspect.isroutine, public), rainbowpath.Rule, rainbowpath.Quota]
        for argument in inspect.signature(each).parameters.values()
        if argument.kind == argument.KEYWORD_ONLY
    ]
    assert "time_limit" in arguments
    assert missing_from_reference([*methods, *rainbowpath.theory.__all__, *arguments]) == []


def test_each_command_and_flag_is_in_the_reference(cli):
    def words(command):
        text = cli(f"{command} --help").out
        for line in re.findall(r"^  (-.*?)(?:  |$)", text, re.M):
            yield from re.findall(r"(?<!\S)-[\w-]+", line)
        if "\n  COMMAND\n" in text or "\n  KIND\n" in text:
            for name in re.findall(r"^    ([a-z][a-z-]+)(?:  |$)", text, re.M):
                yield from (name, *words(f"{command} {name}"))

    found = set(words("")) - {"-h"}
    assert {"check-plan", "--max-detour", "hitting-set", "--symmetric"} <= found
    assert missing_from_reference(found) == []
