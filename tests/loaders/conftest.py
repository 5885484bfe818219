import pytest

from tempomatch_core.errors import FrontEnd, speaking
from tests.support.files import read, saved


@pytest.fixture
def load(tmp_path):
    """Read text or bytes as the content of a file."""
    return lambda content, name="edges.csv", **options: read(
        saved(tmp_path, content, name), **options
    )


@pytest.fixture(autouse=True)
def _messages_name_flags():
    with speaking(FrontEnd.COMMAND_LINE):
        yield
