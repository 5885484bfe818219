import pytest

import tempomatch as tm
from tempomatch_core.options import Options
from tempomatch_loaders.read import open_tidy
from tests.support.files import rows, said, saved

BODY = "1,2,1700000000\n2,1,1700000000\n3,3,1700000000\n"
SPACED = BODY.replace(",", " ")
MARKET = "%%MatrixMarket matrix coordinate integer general\n"
STATED = {
    "Neo4j": ":START_ID(User),:END_ID(Movie),timestamp:long\n" + BODY,
    "Neo4j with names": "userId:START_ID(User),movieId:END_ID(Movie),since:long\n" + BODY,
    "LDBC": ("Forum.id,Person.id,joinDate\n" + BODY).replace(",", "|"),
    "Matrix Market": f"{MARKET}3 4 3\n{SPACED}",
    "KONECT": "% bip unweighted\n% 3 3 3\n" + SPACED.replace(" 17", " 1 17"),
}


@pytest.mark.parametrize("content", STATED.values(), ids=STATED)
def test_two_kinds_of_id_are_kept_apart_where_the_file_says_so(tmp_path, content):
    path = saved(tmp_path, content)
    result = tm.match(path, delta=1, algorithm="greedy")
    assert result.pairings[["source", "target"]].to_numpy().tolist() == [[1, 2], [2, 1], [3, 3]]
    assert "bipartite" in " ".join(result.notes)
    assert tm.match(path, delta=1, algorithm="greedy", bipartite=False).size == 1
    with open_tidy(path, Options()) as chunks:
        assert [chunks.bipartite, *(chunk.bipartite for chunk in chunks)] == [True, True]


@pytest.mark.parametrize(
    "header",
    [
        ":START_ID(User),:END_ID(User)",
        ":START_ID,:END_ID",
        "Person.id,Person.id",
        "Person1.id,Person2.id",
        "Sender.id,Recipient.id",
        "source_id,target_id",
        "user_id,friend_id",
        "user_id,other_user_id",
        "ego,alter",
    ],
)
def test_one_kind_of_id_gets_no_word_about_two(load, header):
    tidy = load(f"{header},time\n{BODY}")
    assert rows(tidy)[0] == (1, 2, 1700000000)
    assert not tidy.bipartite
    assert "bipartite" not in said(tidy)


@pytest.mark.parametrize(
    "header", ["userId,movieId", "user,item", "customer_id,store_id", "doctor,patient"]
)
def test_names_that_suggest_two_kinds_name_the_option_if_ids_overlap(load, header):
    tidy = load(f"{header},time\n{BODY}")
    assert not tidy.bipartite
    assert "give --bipartite" in said(tidy)
    assert "bipartite" not in said(load(f"{header},time\n1,7,5\n2,8,5\n"))
    assert "bipartite" not in said(load(f"{header},time\n{BODY}", bipartite=False))


def test_an_overlap_in_the_last_row_is_seen(load):
    assert "such as '7'" in said(load("user,item,time\n" + "1,7,5\n" * 15_000 + "7,8,5\n"))
