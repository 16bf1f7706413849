package query

import (
	"slices"

	"github.com/bgq/bgq/store"
)

// NodeColumns returns all the columns of a node, for Engine.NodeRows.
func NodeColumns() []Column[NodeRow] {
	return []Column[NodeRow]{
		{Name: "side", Text: NodeRow.sideName,
			Help: "left or right"},
		{Name: "node", Text: NodeRow.label,
			Help: "The label"},
		{Name: "degree", Count: NodeRow.degree,
			Help: "The number of its edges"},
		{Name: "caterpillars", Count: NodeRow.caterpillars, needs: needNodeSums,
			Help: "The sum over its edges"},
		{Name: "butterflies", Count: NodeRow.butterflies, needs: needNodeSums,
			Help: "The four-cycles through it"},
		{Name: "metamorphosis", Real: NodeRow.metamorphosis, needs: needNodeSums,
			Help: "The mean over its edges"},

		{Name: "component", Count: componentResult.ofNode, needs: componentResult.need, OnDemand: true,
			Help: "Its connected component, from 1 by falling number of nodes"},
		{Name: "core", Count: coreResult.ofNode, needs: coreResult.need, OnDemand: true,
			Help: "The largest k for which it is in a subgraph with no degree below k"},
		{Name: "tip", Count: tipResults.ofNode, needs: tipResults.need, OnDemand: true,
			Help: "The largest k for which it is among nodes of its side that each have k butterflies together"},
		{Name: "community", Count: communityResult.ofNode, needs: communityResult.need, OnDemand: true,
			Help: "Its community, from 1 by falling number of nodes"},
		{Name: "clustering", Real: clusteringResults.realOfNode, needs: clusteringResults.need, OnDemand: true,
			Help: "Its mean Jaccard index with the nodes that it shares a neighbour with"},
		{Name: "redundancy", Real: redundancyResults.realOfNode, needs: redundancyResults.need, OnDemand: true,
			Help: "The share of the pairs of its neighbours that have another neighbour in common"},
		{Name: "birank", Real: birankResult.realOfNode, needs: birankResult.need, OnDemand: true,
			Help: "Its BiRank, which is high beside nodes of high BiRank"},
		{Name: "block", Real: NodeRow.block, Whole: true, needs: needBlocks, OnDemand: true,
			Help: "In a bter or planted graph, its block, from 1; no value outside the blocks"},
	}
}

// EdgeColumns returns all the columns of an edge, for Engine.EdgeRows. They end with
// left_X and right_X for each column X of a node.
func EdgeColumns() []Column[EdgeRow] {
	columns := []Column[EdgeRow]{
		{Name: "left", Text: EdgeRow.leftLabel,
			Help: "The label of the left node"},
		{Name: "right", Text: EdgeRow.rightLabel,
			Help: "The label of the right node"},
		{Name: "left_degree", Count: EdgeRow.leftDegree,
			Help: "The degree of the left node"},
		{Name: "right_degree", Count: EdgeRow.rightDegree,
			Help: "The degree of the right node"},
		{Name: "caterpillars", Count: EdgeRow.caterpillars,
			Help: "The paths of three edges with it in the middle"},
		{Name: "butterflies", Count: EdgeRow.butterflies, needs: needCounts,
			Help: "The four-cycles through it"},
		{Name: "metamorphosis", Real: EdgeRow.metamorphosis, needs: needCounts,
			Help: "The share of its caterpillars that close into butterflies"},

		{Name: "wing", Count: wingResult.ofEdge, needs: wingResult.need, OnDemand: true,
			Help: "The largest k for which it is among edges that each have k butterflies together"},
	}
	for _, ofNode := range NodeColumns() {
		for _, side := range store.Sides() {
			c := ofEnd(side, ofNode)
			if !slices.ContainsFunc(columns, func(listed Column[EdgeRow]) bool { return listed.Name == c.Name }) {
				columns = append(columns, c)
			}
		}
	}
	return columns
}

// GraphColumns returns all the columns of a whole graph, for Engine.GraphRows.
func GraphColumns() []Column[GraphRow] {
	return []Column[GraphRow]{
		{Name: "name", Text: GraphRow.name,
			Help: "The graph's name"},
		{Name: "left_nodes", Count: GraphRow.leftNodes,
			Help: "The number of left nodes"},
		{Name: "right_nodes", Count: GraphRow.rightNodes,
			Help: "The number of right nodes"},
		{Name: "edges", Count: GraphRow.edges,
			Help: "The number of edges"},
		{Name: "caterpillars", Count: GraphRow.caterpillars, needs: needSummary,
			Help: "The paths of three edges"},
		{Name: "butterflies", Count: GraphRow.butterflies, needs: needSummary,
			Help: "The cycles of four edges"},
		{Name: "metamorphosis", Real: GraphRow.metamorphosis, needs: needSummary,
			Help: "The share of caterpillars that close into butterflies"},

		{Name: "components", Count: componentResult.highest, needs: componentResult.need, OnDemand: true,
			Help: "The number of connected components; an isolated node is one"},
		{Name: "largest_component", Count: GraphRow.largestComponent, needs: componentResult.need, OnDemand: true,
			Help: "The nodes in the largest component"},
		{Name: "communities", Count: communityResult.highest, needs: communityResult.need, OnDemand: true,
			Help: "The number of communities; an isolated node is one"},
		{Name: "modularity", Real: modularityResult.realOfGraph, needs: modularityResult.need, OnDemand: true,
			Help: "Barber's modularity of the communities"},
		{Name: "assortativity", Real: GraphRow.assortativity, needs: needSummary, OnDemand: true,
			Help: "The correlation of the degrees at the two ends of an edge"},
		{Name: "diameter", Count: diameterResult.ofGraph, needs: diameterResult.need, OnDemand: true,
			Help: "The most edges on a shortest path"},
		{Name: "mean_distance", Real: meanDistanceResult.realOfGraph, needs: meanDistanceResult.need, OnDemand: true,
			Help: "The mean length of a shortest path; above 20,000 nodes, sampled to within 1%"},
		{Name: "singular_value", Real: singularValueResult.realOfGraph, needs: singularValueResult.need, OnDemand: true,
			Help: "The largest singular value of the biadjacency matrix"},
		{Name: "nodf", Real: nodf(store.Left, store.Right), needs: nestingResult.need, OnDemand: true,
			Help: "Nestedness, from 0 to 100, over the pairs of both sides"},
		{Name: "left_nodf", Real: nodf(store.Left), needs: nestingResult.need, OnDemand: true,
			Help: "Nestedness over the left pairs"},
		{Name: "right_nodf", Real: nodf(store.Right), needs: nestingResult.need, OnDemand: true,
			Help: "Nestedness over the right pairs"},
		{Name: "left_c_score", Real: cScore(store.Left), needs: needSummary, OnDemand: true,
			Help: "The mean number of checkerboards of a left pair"},
		{Name: "right_c_score", Real: cScore(store.Right), needs: needSummary, OnDemand: true,
			Help: "The mean number of checkerboards of a right pair"},
		{Name: "left_opsahl", Real: opsahlResults[store.Left].realOfGraph, needs: opsahlResults[store.Left].need, OnDemand: true,
			Help: "The share of the paths of four edges between left nodes that close into six-cycles"},
		{Name: "right_opsahl", Real: opsahlResults[store.Right].realOfGraph, needs: opsahlResults[store.Right].need, OnDemand: true,
			Help: "The share of the paths of four edges between right nodes that close into six-cycles"},
	}
}

// ComparisonColumns returns the columns that set a graph beside the first of Engine.GraphRows.
func ComparisonColumns() []Column[GraphRow] {
	return []Column[GraphRow]{
		{Name: "degree_error", Real: GraphRow.degreeError, needs: needSummary,
			Help: "How far its degrees are from the first graph's"},
		{Name: "curve_error", Real: GraphRow.curveError, needs: needSummary,
			Help: "How far its binned metamorphosis is from the first graph's"},
	}
}
