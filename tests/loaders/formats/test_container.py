import bz2
import gzip
import io
import lzma
import subprocess
import sys
import tarfile
import zipfile

import pytest

from tempomatch.errors import InputError, LimitError
from tests.support.files import read, rows, saved

CSV = b"source,target,time\n1,2,10\n2,3,20\n"
ROWS = [(1, 2, 10), (2, 3, 20)]


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def konect_archive(data):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode="w:bz2") as archive:
        for name in ("calls/README.calls", "calls/meta.calls", "calls/out.calls"):
            member = tarfile.TarInfo(name)
            member.size = len(data)
            archive.addfile(member, io.BytesIO(data))
    return file.getvalue()


def mac_zip(data):
    return zipped({"calls.csv": data, "__MACOSX/._calls.csv": b"\0", "README.txt": b"Calls"})


PACKERS = [gzip.compress, bz2.compress, lzma.compress, mac_zip, konect_archive]


@pytest.mark.parametrize("pack", PACKERS)
def test_compression_is_known_by_the_content_and_not_the_name(load, pack):
    assert rows(load(pack(CSV), "edges.csv")) == ROWS


@pytest.mark.parametrize("pack", PACKERS)
def test_a_download_that_was_cut_short_is_refused(load, pack):
    with pytest.raises(InputError, match="damaged or cut short"):
        load(pack(CSV)[:-12])


@pytest.mark.parametrize("pack", PACKERS)
def test_the_limit_on_decompressed_size_can_be_set(load, pack):
    packed = pack(CSV + b"#" * 1_100_000)
    with pytest.raises(LimitError, match=r"more than 1 MB .* --max-decompressed"):
        load(packed, max_decompressed=1)
    assert rows(load(packed, max_decompressed=4)) == ROWS


def test_an_archive_of_several_tables_asks_which(load):
    archive = zipped({"in/a.csv": b"x", "in/b.csv": CSV})
    with pytest.raises(InputError, match=r"in/a\.csv, in/b\.csv.*--sheet"):
        load(archive)
    assert rows(load(archive, sheet="b.csv")) == ROWS


def test_standard_input_may_be_compressed(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(CSV))))
    assert rows(read("-")) == ROWS


def test_a_missing_file_or_a_folder_is_named(tmp_path):
    saved(tmp_path, CSV, "edges.csv")
    with pytest.raises(InputError, match=r"no file .*edge\.csv\. Did you mean .*edges\.csv"):
        read(tmp_path / "edge.csv")
    with pytest.raises(InputError, match="is a folder"):
        read(tmp_path)


UNDER_A_CAP = """
import resource, sys, psutil, tempomatch as tm
from tempomatch.errors import LimitError
tm.match(sys.argv[1], gamma=1, algorithm="greedy")
cap = psutil.Process().memory_info().vms + 200 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for path in sys.argv[2:]:
    try:
        tm.match(path, gamma=1, algorithm="greedy")
    except LimitError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces RLIMIT_AS")
def test_inputs_past_a_limit_are_refused_under_a_memory_cap(tmp_path):
    paths = [
        saved(tmp_path, CSV),
        saved(tmp_path, gzip.compress(b"1,2,3\n" * 2**20) * 200, "rows.gz"),
        saved(tmp_path, gzip.compress(b"x" * 2**20) * 240, "line.gz"),
    ]
    command = [sys.executable, "-c", UNDER_A_CAP, *paths]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    size, line = done.stdout.splitlines()
    assert "more than 256 MB" in size
    assert "longer than the limit" in line
