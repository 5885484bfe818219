"""What docs/dashboards.md says that Grafana and NeoDash send."""

import re
from pathlib import Path

import pytest

from tests.support.web import answer

PAGE = (Path(__file__).parents[2] / "docs" / "dashboards.md").read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def _example(database):
    database.match(relationship_type="CALLED", gamma=2, end=14, write="example")


def test_grafanas_request_gets_the_rows_in_its_time_range(graph_client):
    (url,) = re.findall(r"`http://[\d.:]+(/api/runs/pairings.*?)`", PAGE)
    for since, until in [("12000", "60000"), ("1970-01-01T00:00:12.000Z", "1970-01-02T00:00:00Z")]:
        rows = answer(graph_client.get(url.replace("${__from}", since).replace("${__to}", until)))
        assert [(row["target"], row["start"]) for row in rows["rows"]] == [("Cy", 12_000)]


def test_neodashs_queries_give_the_schedule_and_the_busiest(driver):
    schedule, busiest = (
        driver.execute_query(query, neodash_tempomatchrun_name="example").records
        for query in re.findall(r"```cypher\n(.*?)```", PAGE, re.DOTALL)
    )
    assert [row.values() for row in schedule] == [["Ada", "Bo", 10, 12], ["Ada", "Cy", 12, 14]]
    assert busiest[0].values() == ["Ada", 2]
