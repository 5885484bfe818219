import pytest

from tests.support.web import TOKEN, answer, serving


@pytest.fixture(scope="module")
def public():
    with serving(TOKEN, ["Dashboard"], host="0.0.0.0", max_upload=0.001) as client:
        yield client


@pytest.mark.parametrize("host", ["localhost:1", "127.0.0.1", "[::1]:8765"])
def test_loopback_names_are_served(client, host):
    assert client.get("/api/server", headers={"Host": host}).status_code == 200


@pytest.mark.parametrize("host", ["other.test", "localhost.other.test", "192.0.2.1", "[", ""])
@pytest.mark.parametrize("path", ["/", "/api/server"])
def test_any_other_host_header_is_refused(client, host, path):
    assert "--allow-host" in answer(client.get(path, headers={"Host": host}), 403)["error"]


@pytest.mark.parametrize(
    ("host", "status"), [("192.0.2.1:80", 200), ("dashboard:8765", 200), ("other.test", 403)]
)
def test_a_public_server_also_takes_addresses_and_the_names_it_was_given(public, host, status):
    assert public.get("/api/health", headers={"Host": host}).status_code == status


@pytest.mark.parametrize("origin", ["http://other.test", "null", "http://127.0.0.1:1"])
def test_a_page_of_another_origin_is_refused(client, origin):
    assert client.post("/api/uploads", headers={"Origin": origin}).status_code == 403


@pytest.mark.parametrize("header", [None, "Bearer wrong", f"Basic {TOKEN}", b"Bearer \xe9"])
def test_every_route_but_health_needs_the_token(public, header):
    headers = {"Authorization": header} if header else {}
    for path, methods in public.get("/openapi.json").json()["paths"].items():
        for method in methods:
            status = public.request(method, path, headers=headers).status_code
            assert status == (200 if path == "/api/health" else 401), path


@pytest.mark.parametrize(("size", "status"), [(1000, 201), (1001, 413)])
@pytest.mark.parametrize("chunked", [False, True])
def test_an_upload_is_bounded_whether_or_not_it_states_its_length(public, size, status, chunked):
    content = iter([b"x" * 600, b"x" * (size - 600)]) if chunked else b"x" * size
    headers = {"Authorization": f"Bearer {TOKEN}"}
    assert public.post("/api/uploads", content=content, headers=headers).status_code == status


def test_the_page_may_load_only_from_its_own_origin(client):
    assert client.get("/").headers["Content-Security-Policy"].startswith("default-src 'self';")
