"""Times one job of another library on a file of edges, for BenchmarkBesidePeers.

    peer_times.py JOB FILE

It prints the seconds, which leave out starting Python and reading the file, and a value to compare.
"""

import contextlib
import json
import sys
import time

import numpy as np


def read_edges(path):
    """Returns the left and the right end of each edge, each side numbered from 0."""
    ends = np.loadtxt(path, dtype=np.int64)
    return [np.unique(ends[:, side], return_inverse=True)[1] for side in (0, 1)]


def igraph_of(left, right, directed=False):
    import igraph

    return igraph.Graph(edges=np.column_stack([left, right + left.max() + 1]), directed=directed)


def networkx_of(left, right):
    import networkx

    return networkx.Graph(zip(left.tolist(), (right + left.max() + 1).tolist())), networkx.bipartite


def matrix_of(left, right):
    import scipy.sparse

    return scipy.sparse.csr_array((np.ones(len(left)), (left, right)))


def modularity(left, right):
    import leidenalg

    # With every edge directed from left to right, the modularity is Barber's.
    graph = igraph_of(left, right, directed=True)
    return lambda: leidenalg.find_partition(graph, leidenalg.ModularityVertexPartition, n_iterations=10, seed=1).quality()


def clustering(left, right):
    graph, bipartite = networkx_of(left, right)
    return lambda: sum(bipartite.clustering(graph).values())


def redundancy(left, right):
    graph, bipartite = networkx_of(left, right)
    return lambda: sum(bipartite.node_redundancy(graph, [node for node, degree in graph.degree if degree > 1]).values())


def birank(left, right):
    graph, bipartite = networkx_of(left, right)
    lefts = range(left.max() + 1)
    top, bottom = ({node: 1 / len(nodes) for node in nodes} for nodes in (lefts, range(len(lefts), len(graph))))
    options = {"alpha": 0.85, "beta": 0.85, "top_personalization": top, "bottom_personalization": bottom, "tol": 1e-12}
    return lambda: sum(bipartite.birank(graph, lefts, **options).values())


def assortativity(left, right):
    import networkx
    import scipy.stats  # noqa: F401 - NetworkX would import it while the clock runs

    graph = networkx.DiGraph(zip(left.tolist(), (right + left.max() + 1).tolist()))
    return lambda: networkx.degree_pearson_correlation_coefficient(graph)


def diameter(left, right):
    return igraph_of(left, right).diameter


def mean_distance(left, right):
    return igraph_of(left, right).average_path_length


def singular_value(left, right):
    from scipy.sparse.linalg import svds

    matrix = matrix_of(left, right)
    return lambda: svds(matrix, k=1, return_singular_vectors=False)[0]


def backbone(left, right):
    import bicm

    def pairs_kept():
        graph = bicm.BipartiteGraph(edgelist=np.column_stack([left, right]))
        return len(graph.get_rows_projection(alpha=0.05, method="poisson", progress_bar=False, fmt="edgelist"))

    return pairs_kept


if __name__ == "__main__":
    job = globals()[sys.argv[1]](*read_edges(sys.argv[2]))
    with contextlib.redirect_stdout(sys.stderr):
        start = time.perf_counter()
        value = float(job())
    print(json.dumps({"Seconds": time.perf_counter() - start, "Value": value}))
