from tests.support.cli import run

COUNTS = "RETURN count { ()-[:MATCHED {run: 'demo'}]->() }, count { () }, count { ()-->() }"


def test_the_demo_does_the_whole_job_and_can_be_run_again(empty_database):
    first = run("demo", "--json").json
    stored = empty_database.execute_query(COUNTS).records[0]
    assert first["greedy"] < first["size"] == first["verified"] == stored[0]
    assert first["browser"] is None

    again = run("demo")
    assert f"{first['size']} pairings" in again.out
    assert "nothing was added" in again.out
    assert "tempomatch serve" in again.out
    assert empty_database.execute_query(COUNTS).records[0] == stored
    for query in first["queries_to_try"]:
        assert empty_database.execute_query(query).records
