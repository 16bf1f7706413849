"""Reads and writes graphs with other people's libraries, and prints their nodes and edges as JSON.

peers.py read FOLDER    reads each file of the folder with the reader that starts its name
peers.py write FOLDER   fills the folder with files, and prints the graph that each holds
"""

import datetime
import json
import random
import sys
from pathlib import Path
from unittest import mock

import duckdb
import hypernetx
import igraph
import networkx
import pandas
import pyarrow
import pyarrow.parquet
import scipy.io
import xgi

# HyperNetX downloads HIF's schema on each call. It gets an empty one, so that no network is needed.
mock.patch("requests.get", return_value=mock.Mock(text="{}")).start()


def graph_of(edges, left=(), right=()):
    """Returns the graph of some (left, right) pairs and further nodes."""
    edges = sorted({(str(a), str(b)) for a, b in edges})
    nodes = [{*map(str, more), *(edge[side] for edge in edges)} for side, more in enumerate((left, right))]
    return {"Nodes": [sorted(side) for side in nodes], "Edges": edges}


def from_sides(nodes, edges):
    """Takes a (side, label) for each id, and pairs of ids."""
    pairs = [sorted((nodes[a], nodes[b])) for a, b in edges]
    assert all((a[0], b[0]) == (0, 1) for a, b in pairs)
    sides = [[label for side, label in nodes.values() if side == s] for s in (0, 1)]
    return graph_of([(a[1], b[1]) for a, b in pairs], *sides)


def networkx_graphml(path):
    graph = networkx.read_graphml(path)
    return from_sides({id: (data["bipartite"], data["label"]) for id, data in graph.nodes(data=True)}, graph.edges())


def networkx_lines(path):
    graph = networkx.bipartite.read_edgelist(path, delimiter="\t")
    return from_sides({id: (data["bipartite"], id) for id, data in graph.nodes(data=True)}, graph.edges())


def from_igraph(graph):
    label = next(name for name in ("label", "name", "id") if name in graph.vs.attributes())
    return from_sides({node.index: (int(node["type"]), node[label]) for node in graph.vs}, graph.get_edgelist())


def igraph_graphml(path):
    return from_igraph(igraph.Graph.Read_GraphML(path))


def igraph_pajek(path):
    return from_igraph(igraph.Graph.Read_Pajek(path))


def scipy_mtx(path):
    matrix = scipy.io.mmread(path)
    return graph_of(zip(matrix.row + 1, matrix.col + 1), *(range(1, size + 1) for size in matrix.shape))


def from_text_rows(rows):
    rows = list(rows)
    assert all(type(cell) is str for row in rows for cell in row)
    return graph_of(rows)


def pyarrow_parquet(path):
    table = pyarrow.parquet.read_table(path)
    assert table.schema.types == [pyarrow.string()] * 2, table.schema
    return from_text_rows(zip(*table.to_pydict().values()))


def duckdb_parquet(path):
    return from_text_rows(duckdb.read_parquet(path).fetchall())


def pandas_parquet(path):
    return from_text_rows(pandas.read_parquet(path).itertuples(index=False))


def pandas_csv(path):
    return from_text_rows(pandas.read_csv(path, dtype=str).itertuples(index=False))


def pandas_xlsx(path):
    return from_text_rows(pandas.read_excel(path, dtype=object).itertuples(index=False))


def from_xgi(hypergraph):
    members = hypergraph.edges.members(dtype=dict)
    return graph_of([(node, edge) for edge in members for node in members[edge]], hypergraph.nodes, hypergraph.edges)


def xgi_hif(path):
    return from_xgi(xgi.read_hif(path))


def hypernetx_hif(path):
    members = hypernetx.from_hif(filename=path).incidence_dict
    return graph_of((node, edge) for edge in members for node in members[edge])


def read(folder):
    return {path.name: globals()[path.name.split("-")[0]](str(path)) for path in folder.iterdir()}


def write_parquet(folder, frame):
    """Yields the name and the graph of each file, as the other writers do."""
    graph = graph_of(frame.itertuples(index=False))
    table = pyarrow.Table.from_pandas(frame)
    for codec in ("none", "snappy", "gzip", "brotli", "zstd", "lz4"):
        for dictionary, version in ((True, "1.0"), (False, "2.0")):
            name = f"pyarrow-{codec}-{version}.parquet"
            options = {"compression": codec, "use_dictionary": dictionary, "data_page_version": version}
            pyarrow.parquet.write_table(table, folder / name, row_group_size=100, **options)
            yield name, graph
    for version in ("V1", "V2"):
        name = f"duckdb-{version}.parquet"
        duckdb.sql(f"copy frame to '{folder / name}' (compression zstd, parquet_version {version})")
        yield name, graph

    numbers = frame.post.str.removeprefix("post ").astype(int)
    variants = {
        "categories": frame.astype("category"),
        "index": frame.sample(frac=0.5, random_state=1),
        "dates": frame.assign(post=[datetime.date(1969, 12, 1) + datetime.timedelta(days=n) for n in numbers]),
        "long-ids": frame.assign(post=numbers + 1_500_000_000_000_000_000),
        "unsigned": frame.assign(post=numbers.astype("uint64") + 2**63),
        "nulls": frame.assign(post=numbers.astype("Int64").mask(frame.index % 7 == 3)),
    }
    for kind, variant in variants.items():
        name = f"pandas-{kind}.parquet"
        variant.to_parquet(folder / name)
        yield name, graph_of(variant.dropna().itertuples(index=False))


def write_tables(folder, frame):
    graph = graph_of(frame.itertuples(index=False))
    for index in (False, True):
        for name in (f"pandas-index-{index}.csv", f"pandas-index-{index}.csv.gz"):
            frame.to_csv(folder / name, index=index)
            yield name, graph
        name = f"pandas-index-{index}.xlsx"
        frame.to_excel(folder / name, index=index)
        yield name, graph
    pandas.crosstab(frame.person, frame.post).to_excel(folder / "pandas-matrix.xlsx")
    yield "pandas-matrix.xlsx", graph
    duckdb.from_df(frame).write_csv(str(folder / "duckdb.csv"))
    yield "duckdb.csv", graph


def write_hif(folder, frame):
    members = {post: sorted(set(people)) for post, people in frame.groupby("post").person}
    named = xgi.Hypergraph(members)
    named.add_node("alone")
    for name, hypergraph in (("xgi-named.json", named), ("xgi-numbered.json", xgi.random_hypergraph(20, [0.1, 0.01], seed=1))):
        xgi.write_hif(hypergraph, folder / name)
        yield name, from_xgi(hypergraph)
    hypernetx.to_hif(hypernetx.Hypergraph(members), filename=folder / "hypernetx.json")
    yield "hypernetx.json", graph_of(frame.itertuples(index=False))


def write(folder):
    draw = random.Random(1).randrange
    rows = [(f'Zoë "{draw(40)}", & co', f"post {draw(60)}") for _ in range(300)]
    frame = pandas.DataFrame(rows, columns=["person", "post"])
    return {name: graph for writer in (write_parquet, write_tables, write_hif) for name, graph in writer(folder, frame)}


json.dump({"read": read, "write": write}[sys.argv[1]](Path(sys.argv[2])), sys.stdout)
