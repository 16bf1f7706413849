package profile

import "fmt"

// Rows of bare numbers keep a table of many communities short.
type communityJSON struct {
	Copies *int    `json:"copies,omitempty"`
	Left   [][]int `json:"left"`
	Right  [][]int `json:"right"`
}

func (t *Communities) toJSON() (list []communityJSON, links [][]int) {
	list = []communityJSON{}
	for _, c := range t.List {
		var sides [2][][]int
		for side, groups := range c.Groups {
			for _, g := range groups {
				sides[side] = append(sides[side], []int{g.Nodes, g.Ends, g.OuterEnds})
			}
		}
		row := communityJSON{Left: sides[0], Right: sides[1]}
		if c.Copies > 1 {
			row.Copies = &c.Copies
		}
		list = append(list, row)
	}
	for _, l := range t.Links {
		links = append(links, []int{l.Communities[0] + 1, l.Communities[1] + 1, l.Nodes[0], l.Nodes[1], l.Edges})
	}
	return list, links
}

func communitiesFromJSON(list []communityJSON, links [][]int) (*Communities, error) {
	t := new(Communities)
	for i, row := range list {
		c := Community{Copies: 1}
		if row.Copies != nil {
			c.Copies = *row.Copies
		}
		for side, groups := range [2][][]int{row.Left, row.Right} {
			for _, g := range groups {
				if len(g) != 3 {
					return nil, fmt.Errorf("row %d of the communities: %v is not nodes, edges and outer edges", i+1, g)
				}
				c.Groups[side] = append(c.Groups[side], Group{g[0], g[1], g[2]})
			}
		}
		t.List = append(t.List, c)
	}
	for i, l := range links {
		if len(l) != 5 {
			return nil, fmt.Errorf("row %d of the links: %v is not two communities, their nodes and their edges", i+1, l)
		}
		t.Links = append(t.Links, Link{[2]int{l[0] - 1, l[1] - 1}, [2]int{l[2], l[3]}, l[4]})
	}
	return t, nil
}
