package memory

import (
	"fmt"
	"math"
	"sync"

	"github.com/shirou/gopsutil/v4/mem"
)

// A namedLimit is a number of bytes and who sets it.
type namedLimit struct {
	bytes  int64
	source string
}

func (l namedLimit) String() string { return fmt.Sprintf("%s leaves %d MiB", l.source, l.bytes>>20) }

func (l *namedLimit) lower(bytes int64, source string) {
	if bytes < l.bytes {
		*l = namedLimit{max(bytes, 1), source}
	}
}

// systemLimits are what the system leaves to this process.
type systemLimits struct {
	// free is the budget of a command, and whole that of a program that may outlive what is free now.
	free, whole namedLimit
	// process comes from the resource limits. The runtime aborts at those, so no budget may pass it.
	process namedLimit
	// mappable is how much the runtime can map within them.
	mappable int64
	// capsMappings says that they count mapped files too.
	capsMappings bool
	// threads is how many they have room for.
	threads int
}

const unlimited = math.MaxInt64 / 2

// system is read once. A tenth of what is free is left to others, and to the cache of files.
var system = sync.OnceValue(func() *systemLimits {
	s := &systemLimits{process: namedLimit{bytes: unlimited}, mappable: unlimited, threads: math.MaxInt}
	s.readResourceLimits()
	s.whole = s.process
	s.whole.lower(containerRoom()/10*9, "the container")
	s.free = s.whole
	if machine, err := mem.VirtualMemory(); err == nil && machine.Available > 0 {
		s.whole.lower(int64(machine.Total), "the machine")
		s.free.lower(int64(machine.Available/10*9), "the machine")
	}
	return s
})

// CheckProcess returns an error if the process's limit is too low for any work at all.
func CheckProcess() error {
	if s := system(); s.mappable < bufferBytes {
		return tooLittle(bufferBytes, s.process)
	}
	return nil
}

// MaxThreads returns how many threads the budget has room for.
func MaxThreads() int {
	const threadBytes = 16 << 20
	return max(2, min(system().threads, int(Limit()/threadBytes)))
}
