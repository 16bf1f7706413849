"""Checks what bgq writes with other people's libraries, and prints how many files it checked.

Usage: peers.py parquet|graphml FOLDER. The folder holds the graph as g.csv, and bgq's files.
"""

import csv
import json
import math
import sys
from pathlib import Path

import duckdb
import igraph
import networkx
import pandas
import pyarrow.parquet
from networkx import bipartite

# For each type of value, the type of its column in pyarrow, DuckDB and pandas.
TEXT = ("string", "VARCHAR", "object")
INTEGER = ("int64", "BIGINT", "int64")
UNSIGNED = ("uint64", "UBIGINT", "uint64")
REAL = ("double", "DOUBLE", "float64")
TRUTH = ("bool", "BOOLEAN", "bool")
TYPES = {
    **dict.fromkeys(["left", "right", "side", "node", "name", "source", "target", "model"], TEXT),
    **dict.fromkeys(["metamorphosis", "scale"], REAL),
    **dict.fromkeys(["stale", "edited"], TRUTH),
    "seed": UNSIGNED,
}


def read_graph(folder):
    """Returns the graph, in which a node is (side, label), and its left nodes."""
    with open(folder / "g.csv", encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file))[1:]
    graph = networkx.Graph((("left", a), ("right", b)) for a, b in rows)
    return graph, [node for node in graph if node[0] == "left"]


def read_parquet(path):
    """Returns the rows, once three libraries agree on them and find the types above."""
    table, relation, frame = pyarrow.parquet.read_table(path), duckdb.read_parquet(str(path)), pandas.read_parquet(path)
    for name, *types in zip(table.column_names, table.schema.types, relation.types, frame.dtypes, strict=True):
        assert tuple(map(str, types)) == TYPES.get(name, INTEGER), (path.name, name, types)
    rows = table.to_pylist()
    assert rows == [dict(zip(relation.columns, row)) for row in relation.fetchall()] == frame.to_dict("records"), path.name
    return rows


def check_parquet(folder):
    graph, left = read_graph(folder)
    lists = {path.stem: read_parquet(path) for path in folder.glob("*.parquet")}

    butterflies = {(a, b): sum(len(set(graph[a]) & set(graph[c])) - 1 for c in graph[b] if c != a) for a, b in graph.edges(left)}
    assert len(lists["edges"]) == len(butterflies)
    for row in lists["edges"]:
        a, b = ("left", row["left"]), ("right", row["right"])
        caterpillars = (graph.degree(a) - 1) * (graph.degree(b) - 1)
        assert (row["caterpillars"], row["butterflies"]) == (caterpillars, butterflies[a, b]), row
        assert math.isclose(row["metamorphosis"], butterflies[a, b] / max(caterpillars, 1)), row

    assert {(row["side"], row["node"]): row["degree"] for row in lists["nodes"]} == dict(graph.degree)
    [stats] = lists["stats"]
    assert stats["butterflies"] * 4 == sum(butterflies.values()) > 0
    assert math.isclose(stats["metamorphosis"], bipartite.robins_alexander_clustering(graph))
    assert [(row["name"], row["model"], row["stale"]) for row in lists["ls"]] == [("g", None, False), ("twin", "cl", False)]
    assert lists["generate"][0]["seed"] == 2**64 - 1
    assert lists["empty"] == []
    assert pyarrow.parquet.read_schema(folder / "empty.parquet") == pyarrow.parquet.read_schema(folder / "edges.parquet")
    return len(lists)


def check_graphml(folder):
    graph, left = read_graph(folder)
    projections = {
        "count.graphml": bipartite.weighted_projected_graph(graph, left),
        "jaccard.graphml": bipartite.overlap_weighted_projected_graph(graph, left),
        "overlap.graphml": bipartite.overlap_weighted_projected_graph(graph, left, jaccard=False),
        "newman.graphml.gz": bipartite.collaboration_weighted_projected_graph(graph, left),
    }
    for name, projection in projections.items():
        wanted = {frozenset((a[1], b[1])): weight for a, b, weight in projection.edges(data="weight")}
        first, second = networkx.read_graphml(folder / name), igraph.read(str(folder / name))
        assert type(first) is networkx.Graph and not second.is_directed(), name
        assert all(id == label for id, label in first.nodes(data="label")), name
        assert sorted(first) == sorted(second.vs["label"]) == sorted(label for _, label in left), name
        assert all(isinstance(weight, int) == (name == "count.graphml") for *_, weight in first.edges(data="weight")), name
        for edges in (first.edges(data="weight"), [(*second.vs[edge.tuple]["label"], edge["weight"]) for edge in second.es]):
            weights = {frozenset((a, b)): weight for a, b, weight in edges}
            assert len(edges) == len(wanted) and all(math.isclose(weights[pair], wanted[pair]) for pair in wanted), name
    return len(projections)


json.dump({"parquet": check_parquet, "graphml": check_graphml}[sys.argv[1]](Path(sys.argv[2])), sys.stdout)
