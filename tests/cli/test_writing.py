"""Nothing is lost: not an input, and not an earlier file when a write goes wrong."""

import os
import shutil
import signal
import sys

import pytest

from tests.processes import python
from tests.samples import EXAMPLES

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's signals and devices")


@pytest.fixture
def folder(tmp_path):
    shutil.copy(EXAMPLES / "estate.csv", tmp_path / "v.csv")
    (tmp_path / "c.json").write_text("earlier")
    return tmp_path


def allocate(folder, prelude="", **options):
    script = f"{prelude}\nfrom certify.cli import main\nmain()"
    return python("-c", script, "allocate", "v.csv", "--no-improve", "-o", "c.json", cwd=folder, **options)


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
@pytest.mark.parametrize("option", ["-o", "--csv"])
def test_an_input_is_never_overwritten(cli, folder, link, option):
    source = target = folder / "v.csv"
    if link:
        link(source, target := folder / "other")
    done = cli("allocate", source, option, target)
    assert done.code == 2
    assert "also uses that file" in done.err
    assert source.read_bytes() == (EXAMPLES / "estate.csv").read_bytes()


def test_nor_one_on_standard_input_nor_one_output_by_the_other(cli, folder):
    with (folder / "v.csv").open() as source:
        assert python("-m", "certify", "allocate", "-", "-o", folder / "v.csv", stdin=source).returncode == 2
    assert cli("allocate", folder / "v.csv", "-o", folder / "new", "--csv", folder / "new").code == 2


def test_replacing_keeps_the_link_and_the_permissions(cli, folder):
    (folder / "c.json").chmod(0o600)
    os.symlink("c.json", folder / "link")
    assert cli("allocate", folder / "v.csv", "-o", folder / "link").code == 0
    assert (folder / "link").is_symlink()
    assert (folder / "c.json").stat().st_mode & 0o777 == 0o600
    assert cli("check", folder / "c.json").code == 0


def test_a_full_disk(folder):
    done = allocate(folder, "import sys; sys.dont_write_bytecode = True", caps={"FSIZE": 200})
    assert (done.returncode, done.stderr) == (2, "error: c.json: cannot write: File too large\n")
    assert sorted(os.listdir(folder)) == ["c.json", "v.csv"]
    assert (folder / "c.json").read_text() == "earlier"


@pytest.mark.parametrize(("number", "code"), [(signal.SIGINT, 3), (signal.SIGTERM, 3), (signal.SIGKILL, -9)])
def test_a_signal_during_the_write(folder, number, code):
    prelude = f"""import os, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
os.fsync = lambda _: signal.raise_signal({int(number)})"""
    done = allocate(folder, prelude)
    assert done.returncode == code
    assert "Traceback" not in done.stderr
    assert (folder / "c.json").read_text() == "earlier"
    assert number == signal.SIGKILL or sorted(os.listdir(folder)) == ["c.json", "v.csv"]


def test_output_that_cannot_be_delivered_is_no_success(cli, folder):
    reader, writer = os.pipe()
    os.close(reader)
    done = allocate(folder, stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (2, "")
    assert cli("check", folder / "c.json").code == 0
    with open("/dev/full", "w") as full:
        done = allocate(folder, stdout=full)
    assert done.returncode == 2
    assert "No space left" in done.stderr
    assert "Traceback" not in done.stderr
