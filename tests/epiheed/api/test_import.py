import subprocess
import sys

import pytest

IMPORTER = """
import importlib.machinery as machinery, sys

def importer():
    loaders = (machinery.SourceFileLoader, *machinery.SourceFileLoader.__mro__[1:-1])
    return [dict(vars(loader)) for loader in loaders], list(sys.meta_path), list(sys.path_hooks), list(sys.path)

before = importer()
import epiheed
assert importer() == before
epiheed.simulate("sir")
assert importer()[0] == before[0]
"""
USES_ITS_OWN = """
import components, pages
import epiheed

epiheed.export("measles", "measles.xml")
epiheed.report("measles", "measles.html", add="charts,table,map,code")
epiheed.report("measles", "measles.xlsx")
import epiheed.dashboard.app
import components, pages
assert (pages.WHOSE, components.WHOSE) == ("mine", "mine")
"""


def python(program, folder):
    ran = subprocess.run([sys.executable, "-c", program], cwd=folder, capture_output=True, text=True, check=False)
    assert ran.returncode == 0, ran.stderr


def test_importing_epiheed_leaves_pythons_importer_as_it_was(tmp_path):
    python(IMPORTER, tmp_path)


@pytest.mark.parametrize("file", ["{}/__init__.py", "{}.py"])
def test_the_api_works_from_a_folder_with_pages_and_components_of_its_own(tmp_path, file):
    for path in (tmp_path / file.format(name) for name in ("pages", "components")):
        path.parent.mkdir(exist_ok=True)
        path.write_text("WHOSE = 'mine'")
    python(USES_ITS_OWN, tmp_path)
    assert sorted(path.suffix for path in tmp_path.glob("measles.*")) == [".html", ".xlsx", ".xml"]
