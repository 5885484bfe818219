"""`tempomatch demo`."""

from textwrap import indent
from typing import TYPE_CHECKING, Any

import typer

from tempomatch.cli.commands import MATCH_PANEL
from tempomatch.cli.flags import JsonFlag
from tempomatch.cli.report import print_json
from tempomatch.cli.sources import with_connection
from tempomatch.terminal import stderr, watching
from tempomatch_core.options.connection import ConnectionOptions

if TYPE_CHECKING:
    from tempomatch.procedures.demo import Demo
    from tempomatch_loaders.graph.load import Loaded


def register(app: typer.Typer) -> None:
    app.command(rich_help_panel=MATCH_PANEL)(demo)


@with_connection
def demo(*, as_json: JsonFlag = False, connection: ConnectionOptions) -> None:
    """See the whole job: generate, start Neo4j, load, match, write back and query.

    It adds DemoGroup nodes, DEMO_NEAR relationships and the run "demo", and can be run again.
    """
    from tempomatch.api.connection import open_bolt
    from tempomatch.procedures.demo import GAMMA, load_demo, match_demo

    def say(step: str, *lines: str) -> None:
        text = "\n".join([step, indent("\n".join(lines), "   ")]) if lines else step
        if as_json:
            stderr().print(text)
        else:
            print(text, flush=True)

    say(
        "Groups of particles drift about, and two groups are in touch while they are near.\n"
        f"A pair needs {GAMMA} slots in a row to do a job, and a group does one job at a time.\n"
        "How many jobs can be done?\n"
    )
    graph = open_bolt(connection, start=True)
    with graph.driver:
        say("1. Connect", f"Neo4j answers at {graph.address}.")
        say("2. Generate and load", *_loaded(load_demo(graph)))
        with watching() as monitor:
            done = match_demo(graph, monitor)
    server = _managed_server(graph.address)
    if as_json:
        print_json(done.summary() | {"uri": graph.address} | server)
        return
    say("3. Match", *_matched(done))
    say("4. Write back", f"{done.verified:,} MATCHED relationships, as the run 'demo', verified.")
    say("5. Query", done.query.replace("$run", "'demo'"), "", *_pairings(done))
    say("\nWhere to look next", *_next_steps(done, server))


def _managed_server(uri: str) -> dict[str, Any]:
    """How to open the Browser, if the server at `uri` is the managed one."""
    from tempomatch.server.managed import ManagedServer

    status = ManagedServer().status()
    names = ("browser", "user", "password_file")
    return {name: status[name] if status["uri"] == uri else None for name in names}


def _loaded(loaded: "Loaded") -> list[str]:
    shape = f"(:{loaded.label})-[:{loaded.relationship_type} {{time}}]->(:{loaded.label})"
    again = [] if loaded.created else ["They were there already, so nothing was added."]
    return [f"{loaded.rows:,} timed edges, as {shape}.", *again]


def _matched(done: "Demo") -> list[str]:
    result = done.result
    proof = f"no schedule has more than {result.upper_bound:,}"
    return [
        f"{result.size:,} pairings out of {result.candidates:,} candidates: "
        f"{'proved to be the most possible' if result.status == 'optimal' else proof}.",
        f"Taking each job as it comes (greedy) gives {done.greedy:,}.",
    ]


def _pairings(done: "Demo") -> list[str]:
    rows = [("source", "target", "start", "end"), *(row.values() for row in done.first_pairings)]
    return ["".join(f"{cell:>8}" for cell in row)[2:] for row in rows]


def _next_steps(done: "Demo", server: dict[str, Any]) -> list[str]:
    browser = ["In Neo4j Browser, try:"]
    if server["browser"]:
        browser = [
            f"Neo4j Browser  {server['browser']}",
            f"               user {server['user']}, password in {server['password_file']}",
            "There, try:",
        ]
    return [
        *browser,
        *(f"  {query}" for query in done.queries_to_try),
        "",
        "The dashboard  tempomatch serve",
        "Another model  tempomatch match --type DEMO_NEAR --delta 10",
        "Your own data  tempomatch match FILE --gamma 2",
        *(["When done      tempomatch db stop"] if server["browser"] else []),
    ]
