"""What the benchmarks share: Markdown tables, and the best of several timings."""

import timeit


def seconds(job, repeats):
    """The quickest of several runs, after one that compiles and warms up."""
    job()
    return min(timeit.repeat(job, setup="gc.enable()", number=1, repeat=repeats))


def table_row(cells):
    return "| " + " | ".join(map(str, cells)) + " |"


def print_table(title, header, rows):
    """Print each row as soon as it is known."""
    print(f"\n### {title}\n")
    print(table_row(header), table_row(["---"] * len(header)), sep="\n")
    for row in rows:
        print(table_row(row), flush=True)
