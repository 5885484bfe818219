import pytest

from tempomatch.errors import InputError, LimitError
from tempomatch_loaders.formats.text import MAX_LINE
from tests.support.files import rows, said

TEXT = "source,target,time\nJosé,Zoë,1\nZoë,René,2\n"
ROWS = [("José", "Zoë", 1), ("Zoë", "René", 2)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_a_byte_order_mark_decides_the_encoding(load, encoding):
    assert rows(load(("\ufeff" + TEXT).encode(encoding), encoding="cp1252")) == ROWS


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf16_needs_no_mark(load, encoding):
    assert rows(load(TEXT.encode(encoding))) == ROWS


def test_a_guessed_code_page_is_stated_however_late_it_shows(load):
    tidy = load(TEXT.replace("\n", "\n" + "a,b,0\n" * 20_000, 1).encode("cp1252"))
    assert rows(tidy)[-2:] == ROWS
    assert "read as cp1252 (--encoding says otherwise)" in said(tidy)


def test_a_code_page_can_be_given(load):
    content = "source,target,time\nŁucja,Paweł,1\n".encode("cp1250")
    assert rows(load(content, encoding="windows-1250")) == [("Łucja", "Paweł", 1)]


def test_a_stray_byte_in_utf8_is_reported_with_its_line(load):
    content = (TEXT + "a,b,0\n" * 20_000).encode() + "José,b,3\n".encode("cp1252")
    with pytest.raises(InputError, match=r"line 20004: the text is not valid utf-8.*--encoding"):
        load(content)


def test_binary_data_is_refused(load):
    with pytest.raises(InputError, match="is not text"):
        load(bytes(range(256)) * 4)


def test_a_line_may_be_as_long_as_the_limit_and_no_longer(load):
    start = "source,target,time,note\n\na,b,1,"
    assert rows(load(f'{start}"{"x" * (MAX_LINE - 8)}"\n')) == [("a", "b", 1)]
    with pytest.raises(LimitError, match=r"line 3: .* limit of 4 MB"):
        load(f"{start}{'x' * (MAX_LINE - 5)}\n")
