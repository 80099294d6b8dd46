"""These tests use the installed package. `main.rs` installs it and runs them."""

import textwrap

import pytest


@pytest.fixture(autouse=True)
def _in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def write(tmp_path):
    """Writes a file. A policy's gets all of `nstr.policy`."""

    def write(name, text):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        imports = "from nstr.policy import *\n" if "(Policy)" in text else ""
        path.write_text(imports + textwrap.dedent(text))
        return path

    return write
