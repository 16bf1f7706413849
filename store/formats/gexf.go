package formats

import (
	"cmp"
	"errors"

	"github.com/bgq/bgq/store/formats/internal/markup"
)

func looksLikeGEXF(head string) bool { return markup.Root(head) == "gexf" }

func readGEXF(s *sourceFile) error {
	x, err := s.newXMLNetworkReader("GEXF")
	if err != nil {
		return err
	}
	// Nodes and edges each have their own ids for attributes, so keys start with the class.
	var class, declaring string
	return x.read(func(e markup.Event) error {
		isItem := e.Name == "node" && e.Parent == "nodes" || e.Name == "edge" && e.Parent == "edges"
		switch {
		case e.Name == "graph" && !e.End:
			x.graphs++
		case x.graphs > 1:
		case e.Name == "nodes" && e.Parent == "node":
			return errors.New("nodes are nested in a node; flatten the graph first")
		case e.Name == "attributes":
			class = e.Get("class")
		case e.Name == "attribute":
			declaring = cmp.Or(e.Get("title"), e.Get("id"))
			x.names[class+e.Get("id")] = declaring
		case isItem && !e.End:
			class = e.Name
		case !e.End:
		case e.Name == "default":
			x.setDefault(class, declaring, e.Text)
		case e.Name == "attvalue":
			key := cmp.Or(e.Get("for"), e.Get("id"))
			x.values = append(x.values, [2]string{cmp.Or(x.names[class+key], key), e.Get("value")})
		case isItem:
			return x.addElement(e)
		}
		return nil
	})
}
