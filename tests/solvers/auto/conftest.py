import pytest

from tempomatch.solvers.auto import balancing, opening, searching, tiny


@pytest.fixture(autouse=True)
def size_class(request, monkeypatch):
    """Only tiny problems can be checked by brute force, so here they take the way of others.

    That is the search, unless a test asks for the way of "tiny" or of "large" problems.
    """
    size = getattr(request, "param", "usual")
    if size != "tiny":
        monkeypatch.setattr(tiny, "_TINY", 0)
    if size == "large":
        for module in (opening, balancing, searching):
            monkeypatch.setattr(module, "LARGE", 1)
        monkeypatch.setattr(searching, "_MANY_ROWS", 0)
        monkeypatch.setattr("tempomatch.solvers.auto.LARGE", 1)
