import os
import subprocess
import sys

MODULE = """
import time
from tempomatch_core.jit import announcing_compilation
from tempomatch_core.jit import clock
from tempomatch_core.jit import compiled

@compiled
def double(number):
    return 2 * number

wall, ours = time.perf_counter(), clock()
with announcing_compilation(lambda: print("compiling")):
    print(double(21), double(0.5))
print("skipped" if (time.perf_counter() - wall) - (clock() - ours) > 0.001 else "counted")
"""


def test_code_in_a_folder_that_cannot_be_written_is_compiled_once(tmp_path):
    (tmp_path / "kernel.py").write_text(MODULE)
    # A file in the cache folder's place stops even root, whom permissions do not.
    (tmp_path / "__pycache__").touch()
    environment = os.environ | {"XDG_CACHE_HOME": str(tmp_path / "cache")}
    environment.pop("NUMBA_CACHE_DIR", None)
    command = [sys.executable, tmp_path / "kernel.py"]
    first, second = (subprocess.check_output(command, env=environment, text=True) for _ in range(2))
    assert first.split() == ["compiling", "42", "1.0", "skipped"]
    assert second.split() == ["42", "1.0", "skipped"]


def run(folder, script):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")}
    command = [sys.executable, "-B", "-c", script]
    return subprocess.check_output(command, env=environment, cwd=folder, text=True).split()


def test_cached_code_is_loaded_ahead_until_a_helper_in_another_file_changes(tmp_path):
    header = "from tempomatch_core.jit import *\n"
    helper = header + "@inlined\ndef factor():\n    return {}\n"
    kernel = header + "from helper import factor\n@compiled\ndef times(n):\n    return factor() * n"
    (tmp_path / "kernel.py").write_text(kernel)
    script = "from kernel import *; load_cached(); print(len(times.signatures), times(7))"
    printed = []
    for factor in (2, 2, 3):
        (tmp_path / "helper.py").write_text(helper.format(factor))
        printed.append(run(tmp_path, script))
    assert printed == [["0", "14"], ["1", "14"], ["0", "21"]]
