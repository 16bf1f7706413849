package main

import (
	"cmp"
	"errors"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/bgq/bgq/internal/memory"
	"github.com/bgq/bgq/internal/tempfile"
)

func parseMemory(text string) (int64, error) {
	bytes, err := parseSize(text)
	if err != nil || bytes < 1<<20 {
		return 0, errors.New("give a size such as 500MB or 2GiB")
	}
	return bytes, nil
}

// keepToBudget sets the memory, threads and cache of a command, and returns what
// restores the threads.
func (s *settings) keepToBudget() (restore func()) {
	memory.Set(memory.Budget{Bytes: s.memory, Source: "--memory", Fail: exitAtOnce})
	memory.WatchProcessLimit()
	tempfile.PutBeside(s.db)
	const leastHeap = 32 << 20 // below which the collector would never rest
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(max(memory.Limit(), leastHeap))
	}
	s.cache = min(s.cache, memory.Limit()/8)
	before := runtime.GOMAXPROCS(0)
	threads := min(cmp.Or(s.threads, before), memory.MaxThreads())
	if threads == before {
		return func() {}
	}
	runtime.GOMAXPROCS(threads)
	return func() { runtime.GOMAXPROCS(before) }
}

// exitAtOnce ends the process in mid-work, which the catalog survives as it does any crash.
func exitAtOnce(err error) {
	tempfile.RemoveNamed()
	exit(err)
}
