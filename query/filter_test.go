package query

import (
	"errors"
	"strings"
	"testing"
)

var nodeColumns = []Column[Node]{
	{Name: "node", Text: func(n Node) string { return n.Label }},
	{Name: "degree", Count: func(n Node) uint64 { return uint64(n.Degree) }},
	{Name: "metamorphosis", Real: func(n Node) float64 { return n.Metamorphosis }},
	{Name: "isolated", Bool: func(n Node) bool { return n.Degree == 0 }},
}

func TestFilter(t *testing.T) {
	for expression, want := range map[string]bool{
		`degree > 2 and metamorphosis <= 0.5`: true, `degree / 2 == 1.5`: true, `not isolated`: true, `isolated`: false,
		`node == "a, b"`: true, `node in ["x", "y"]`: false, `upper(node) startsWith "A"`: true, `node matches "^a.*c$"`: false,
		`degree in 1..3`: true, `degree not in 1..3`: false, `metamorphosis in 0..1000000000000`: true, `1 < degree < 3`: false,
	} {
		keep, err := Filter(expression, nodeColumns)
		check(t, err)
		if got, err := keep(Node{Label: "a, b", Degree: 3, Metamorphosis: 0.5}); got != want || err != nil {
			t.Errorf("%s: got %v, %v", expression, got, err)
		}
	}
}

func TestFilterRefusals(t *testing.T) {
	for expression, want := range map[string]string{
		`degre > 2`:                            "did you mean \"degree\"?\n  at character 1: ▶degre > 2",
		`degree = 2`:                           `did you mean "=="`,
		`degree => 2`:                          `did you mean ">="`,
		`degree <> 2`:                          `did you mean "!="`,
		`degree > 1 & degree < 3`:              `did you mean "&&"`,
		`degree > 1 AND degree < 3`:            `did you mean "and"`,
		`node contians "a"`:                    `did you mean "contains"`,
		`lowr(node) == "a"`:                    `did you mean "lower"`,
		`node == 7`:                            "quote them",
		`degree`:                               "true or false",
		`degree >`:                             "ends too soon",
		`node matches "("`:                     "missing closing",
		`all(1..9, # > 0)`:                     "range",
		`len(repeat("a", 9999)) > 0`:           "repeat cannot be used",
		`let a = node; a == ""`:                "only columns",
		`$env.degree > 0`:                      "only columns",
		strings.Repeat("1+", 5000):             "the limit is",
		strings.Repeat("!", 3000) + "isolated": "the limit is",
	} {
		if _, err := Filter(expression, nodeColumns); !errors.Is(err, ErrCondition) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %q", expression, err, want)
		}
	}
}

func TestFilterReportsAFailingRow(t *testing.T) {
	keep, err := Filter(`5 % degree == 0`, nodeColumns)
	check(t, err)
	if _, err := keep(Node{}); err == nil || !strings.Contains(err.Error(), "divide by zero") {
		t.Errorf("got %v", err)
	}
}

func TestCellFilter(t *testing.T) {
	header := []string{"Plant", "Visit count", "", "date", "blank", "big", "n", "N", "count"}
	cells := []string{"007", "2,5", "10", "2020-03-01", "", "1,234", "1", "2", "4"}
	for expression, want := range map[string]string{
		`plant == "007"`: "true", `plant == "7"`: "false", `plant == 7 && PLANT != "7"`: "true",
		`visit_count > 2.4`: "true", `column3 > visit_count`: "true", `column3 + 1 in [11, 12]`: "true", `column3 in 1..9`: "false",
		`date >= "2020-01-01"`: "true", `blank > 0 || blank <= 0`: "false", `blank == ""`: "true", `count > 3`: "true",
		`string(date) > string(plant)`: "true", `date > 5`: "not plainly one", `big > 5`: "not plainly one", `n > 0`: "two columns", `plnat == ""`: `did you mean "plant"`,
	} {
		bind, err := CellFilter(expression)
		check(t, err)
		holds := false
		keep, err := bind(header)
		if err == nil {
			holds, err = keep(cells)
		}
		got := map[bool]string{true: "true", false: "false"}[holds]
		if err != nil {
			got = err.Error()
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", expression, got, want)
		}
	}
}
