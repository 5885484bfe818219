import locale
import sys

import pytest

from tempomatch import DatabaseError
from tempomatch.server.java import java_command


def test_on_windows_the_argument_file_is_in_the_code_page_or_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(locale, "getencoding", lambda: "cp1252")
    java_command(tmp_path / "arguments", [r"C:\Zoë"])
    assert (tmp_path / "arguments").read_bytes() == b'"C:\\\\Zo\xeb"\n'
    with pytest.raises(DatabaseError, match=r"'Ł'.*TEMPOMATCH_HOME"):
        java_command(tmp_path / "arguments", [r"C:\Łucja"])
