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
	rounds  uint64      // of regeneration since the graph was drawn
	memory  []byte      // the model's
}

func encodeMemory(m memory) []byte {
	if m == nil {
		return nil
	}
	return m.Encode()
}

func (s *state) encode() ([]byte, error) {
	profile, err := s.profile.MarshalJSON()
	if err != nil {
		return nil, err
	}
	w := make(wire.Writer, 0, len(profile)+len(s.memory)+(len(s.degrees[store.Left])+len(s.degrees[store.Right]))*9/8+64)
	w.Uint(stateVersion)
	w.Bytes(profile)
	for _, degrees := range s.degrees {
		w.Uint(uint64(len(degrees)))
		w.Uints(degrees)
	}
	w.Uint(s.rounds)
	w.Bytes(s.memory)
	return w, nil
}

func readState(v *store.View) (*state, error) {
	data, err := v.State()
	if err != nil {
		return nil, err
	}
	r, s := wire.NewReader(data), &state{profile: new(Profile)}
	r.Check(r.Uint() == stateVersion)
	r.Check(s.profile.UnmarshalJSON(r.Bytes()) == nil)
	for side := range s.degrees {
		s.degrees[side] = make([]uint32, r.Count())
		r.Uints(s.degrees[side])
	}
	s.rounds, s.memory = r.Uint(), r.Bytes()
	return s, r.Close()
}
