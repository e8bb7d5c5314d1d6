"""Small files that stand for huge ones are refused by a stated limit, under a memory cap."""

import gzip
import os
import subprocess
import sys

import pytest

from rainbowpath.formats.sizes import MAX_BYTES

READ_CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
import rainbowpath as rp
for path in sys.argv[1:]:
    try:
        print(rp.read_graph(path))
    except rp.InputError as error:
        print(error)
"""


def hungry_files(edited_workbook):
    def workbook(engine, *changes):
        def edit(_, xml):
            for before, after in changes:
                xml = xml.replace(before, after)
            return xml

        return edited_workbook(engine, edit)

    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    group = "{" + " ".join(f"n{n}" for n in range(5000)) + "}"
    row, cell = "<table:table-row", "<table:table-cell "
    return {
        "entities": f'<!DOCTYPE g [<!ENTITY e0 "x">{entities}]><graphml>&e10;</graphml>',
        "deep.graphml": "<graphml>" + "<a>" * 10**5,
        "deep.gml": "graph [" + " a [" * 10**5,
        "deep.dot": "graph " + "{" * 10**5,
        "deep.json": '{"nodes":' + "[" * 10**5,
        "deep-id.json": '{"edges": [], "nodes": [{"id":' + "[" * 200 + "]" * 200 + "}]}",
        "groups.dot": f"graph {{ {group} -- {group} }}",
        "billions.gr": "p sp 4000000000 1\na 1 2 3\n",
        "millions.gr": "p sp 20000000 90000000\na 1 2 3\n",
        "sparse.gml": "graph [" + "".join(f"node [ id {n} a{n} 1 ]" for n in range(15000)) + "]",
        "wide.csv": "source,target" + ",a" * 10**5,
        "ragged.csv": "source,target" + "," * 10**4 + "\na,b" * 10**5,
        "zeros.gz": gzip.compress(b"0" * 2**24) * 200,
        "corners.xlsx": workbook("openpyxl", ('r="B2"', 'r="XFD1048576"')),
        "padded.xlsx": workbook("openpyxl", ("<sheetData>", " " * 2**26 + "<sheetData>")),
        "repeats.ods": workbook(
            "odf",
            (row, f'{row} table:number-rows-repeated="500000"'),
            (cell, f'{cell}table:number-columns-repeated="8000" '),
        ),
        "copies.ods": workbook(
            "odf", (row, f'{row} table:number-rows-repeated="500000"'), (">b<", f">{'b' * 10**5}<")
        ),
    }


@pytest.mark.skipif(
    sys.platform != "linux" or "asan" in os.environ.get("LD_PRELOAD", ""),
    reason="needs a cap on the address space",
)
def test_hungry_files_are_refused_by_a_limit(save, edited_workbook):
    paths = [save(content, name) for name, content in hungry_files(edited_workbook).items()]
    paths.append(save("", "huge.csv"))
    os.truncate(paths[-1], MAX_BYTES + 1)
    answers = subprocess.check_output(
        [sys.executable, "-c", READ_CAPPED, *paths],
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        text=True,
    )
    for path, answer in zip(paths, answers.splitlines(), strict=True):
        assert path.name in answer
        assert "limit" in answer.replace(str(path), "")
