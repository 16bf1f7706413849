package gen

import (
	"github.com/bgq/bgq/gen/internal/wire"
	"github.com/bgq/bgq/store"
)

// stateVersion must rise with any change to the encoding, or to the streams from
// which a model's memory is replayed.
const stateVersion = 1

// A state is what is kept beside a generated graph for its regeneration.
type state struct {
	profile *Profile    // before scaling
	degrees [2][]uint32 // each node's target
	// digests, of the graph's labels, tell without reading those that a source
	// still begins with them.
	digests [2]uint64
	rounds  uint64 // of regeneration since the graph was drawn
}

func newState(profile *Profile, g *store.Graph, targets [2][]uint32, rounds uint64) *state {
	s := &state{profile: profile, degrees: targets, rounds: rounds}
	for _, side := range store.Sides() {
		s.digests[side] = digestOf(g.Labels(side), g.NumNodes(side))
	}
	return s
}

// encode returns the state followed by the model's memory.
func (s *state) encode(m memory) ([]byte, error) {
	profile, err := s.profile.MarshalJSON()
	if err != nil {
		return nil, err
	}
	w := make(wire.Writer, 0, len(profile)+(len(s.degrees[store.Left])+len(s.degrees[store.Right]))*9/8+64)
	w.Uint(stateVersion)
	w.Bytes(profile)
	w.Uint(s.rounds)
	for side, targets := range s.degrees {
		w.Uint(s.digests[side])
		w.Uint(uint64(len(targets)))
		w.Uints(targets)
	}
	if m == nil {
		return w, nil
	}
	return m.AppendTo(w), nil
}

// readState returns a generated graph's state and its model's memory.
func readState(v *store.View) (*state, []byte, error) {
	data, err := v.State()
	if err != nil {
		return nil, nil, err
	}
	return decodeState(data)
}

func decodeState(data []byte) (*state, []byte, error) {
	r, s := wire.NewReader(data), &state{profile: new(Profile)}
	r.Check(r.Uint() == stateVersion)
	r.Check(s.profile.UnmarshalJSON(r.Bytes()) == nil)
	s.rounds = r.Uint()
	for side := range s.degrees {
		s.digests[side] = r.Uint()
		nodes := r.Count()
		s.degrees[side] = make([]uint32, nodes, nodes+nodes/32) // with room for newcomers
		r.Uints(s.degrees[side])
	}
	return s, r.Rest(), r.Close()
}
