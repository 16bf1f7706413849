"""Reads an exported graph with another library, and prints its nodes and edges as JSON.

Usage: peers.py READER FILE. Each node is [side, label], with side 0 on the left.
"""
import json
import sys


def networkx_graphml(path):
    import networkx

    graph = networkx.read_graphml(path)
    nodes = {id: [data["bipartite"], data["label"]] for id, data in graph.nodes(data=True)}
    return list(nodes.values()), [[nodes[a], nodes[b]] for a, b in graph.edges()]


def networkx_lines(path):
    from networkx.algorithms import bipartite

    graph = bipartite.read_edgelist(path, delimiter="\t")
    nodes = {id: [data["bipartite"], id] for id, data in graph.nodes(data=True)}
    return list(nodes.values()), [[nodes[a], nodes[b]] for a, b in graph.edges()]


def from_igraph(graph):
    label = "label" if "label" in graph.vs.attributes() else "name" if "name" in graph.vs.attributes() else "id"
    nodes = [[int(node["type"]), node[label]] for node in graph.vs]
    return nodes, [[nodes[a], nodes[b]] for a, b in graph.get_edgelist()]


def igraph_graphml(path):
    import igraph

    return from_igraph(igraph.Graph.Read_GraphML(path))


def igraph_pajek(path):
    import igraph

    return from_igraph(igraph.Graph.Read_Pajek(path))


def scipy_mtx(path):
    import scipy.io

    matrix = scipy.io.mmread(path)
    nodes = [[side, str(i + 1)] for side in (0, 1) for i in range(matrix.shape[side])]
    return nodes, [[[0, str(i + 1)], [1, str(j + 1)]] for i, j in zip(matrix.row, matrix.col)]


nodes, edges = globals()[sys.argv[1]](sys.argv[2])
json.dump({
    "Nodes": [[label for side, label in nodes if side == s] for s in (0, 1)],
    "Edges": [[label for _, label in sorted(edge)] for edge in edges],
}, sys.stdout)
