import functools
import io
import zipfile

import pandas as pd
import pytest


@pytest.fixture
def save(tmp_path):
    """Write text or bytes to a file, and return its path."""

    def save(content, name="table.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture(scope="session")
def edited_workbook():
    """Make a small workbook, each of whose parts has gone through `edit(name, xml)`."""

    @functools.cache
    def parts(engine):
        plain = io.BytesIO()
        pd.DataFrame({"source": ["a"], "target": ["b"]}).to_excel(plain, engine=engine, index=False)
        with zipfile.ZipFile(plain) as archive:
            return {name: archive.read(name).decode() for name in archive.namelist()}

    def edited_workbook(engine, edit):
        edited = io.BytesIO()
        with zipfile.ZipFile(edited, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, xml in parts(engine).items():
                archive.writestr(name, edit(name, xml))
        return edited.getvalue()

    return edited_workbook
