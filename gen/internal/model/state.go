package model

import (
	"github.com/bgq/bgq/gen/internal/nodeset"
	"github.com/bgq/bgq/gen/internal/profile"
	"github.com/bgq/bgq/internal/message"
	"github.com/bgq/bgq/internal/packed"
	"github.com/bgq/bgq/store"
)

// stateVersion must rise with any change to the encoding, or to the streams from
// which a model's Data is replayed.
const stateVersion = 1

// ErrState reports a state that cannot be read.
var ErrState = message.Errorf("its model state is damaged or from another version of bgq; draw it afresh with %v", message.Full)

// A State is what is stored beside a generated graph for its regeneration.
type State struct {
	Profile *profile.Profile // before scaling
	Degrees [2][]uint32      // each node's target
	// Digests, of the graph's labels, tell without reading those that a source
	// still begins with them.
	Digests [2]uint64
	Rounds  uint64 // of regeneration since the graph was drawn
	data    []byte // the model's Data, if the state was decoded
}

// Data is what one model adds to a State. It is nil if the model needs no more.
type Data interface {
	// Renumber gives the nodes new numbers, by their old ones.
	Renumber(numbers [2][]uint32)
	// AppendTo appends the data to the rest of a state.
	AppendTo([]byte) []byte
}

// NewState returns the state of a fresh graph.
func NewState(unscaled *profile.Profile, nodes *nodeset.Set) *State {
	s := &State{Profile: unscaled, Degrees: nodes.Degrees}
	for side, labels := range nodes.Labels {
		s.Digests[side] = nodeset.Digest(labels, labels.Len())
	}
	return s
}

// Encode returns the state followed by the model's data.
func (s *State) Encode(data Data) ([]byte, error) {
	profileJSON, err := s.Profile.MarshalJSON()
	if err != nil {
		return nil, err
	}
	w := make(packed.Writer, 0, len(profileJSON)+(len(s.Degrees[store.Left])+len(s.Degrees[store.Right]))*9/8+64)
	w.Uint(stateVersion)
	w.Bytes(profileJSON)
	w.Uint(s.Rounds)
	for side, targets := range s.Degrees {
		w.Uint(s.Digests[side], uint64(len(targets)))
		w.Uints(targets)
	}
	if data == nil {
		return w, nil
	}
	return data.AppendTo(w), nil
}

// DecodeState reads what Encode wrote, or returns ErrState.
func DecodeState(encoded []byte) (*State, error) {
	r := packed.NewReader(encoded)
	r.Check(r.Uint() == stateVersion)
	p, _, err := profile.Decode(r.Bytes())
	r.Check(err == nil)
	s := &State{Profile: p, Rounds: r.Uint()}
	for side := range s.Degrees {
		s.Digests[side] = r.Uint()
		nodes := r.Count()
		s.Degrees[side] = make([]uint32, nodes, nodes+nodes/32) // with room for new nodes
		r.Uints(s.Degrees[side])
	}
	s.data = r.Rest()
	if r.Close() != nil {
		return nil, ErrState
	}
	return s, nil
}

// ReadState returns the state of a stored graph.
func ReadState(v *store.View) (*State, error) {
	encoded, err := v.State()
	if err != nil {
		return nil, err
	}
	return DecodeState(encoded)
}
