package memory

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// A resourceLimit is one of the two that the heap counts against.
type resourceLimit struct {
	resource    int
	usage       string // its line in the process's status
	threadBytes int64
	step        int64 // by which the runtime grows between two looks
}

var resourceLimits = []resourceLimit{
	{unix.RLIMIT_DATA, "VmData:", stackBytes, 12 << 20},
	{unix.RLIMIT_AS, "VmSize:", stackBytes + arenaBytes, 64 << 20},
}

// read returns the limit, if there is one, and what is left of it.
func (l resourceLimit) read() (whole, left int64, found bool) {
	var limit unix.Rlimit
	if unix.Getrlimit(l.resource, &limit) != nil || limit.Cur >= unlimited {
		return 0, 0, false
	}
	return int64(limit.Cur), int64(limit.Cur) - status(l.usage)<<10, true
}

func status(name string) int64 { return numberIn(os.DirFS("/"), "proc/self/status", name) }

func (s *systemLimits) readResourceLimits() {
	const (
		otherThreads = 7        // than those that run Go code: the runtime's own, and those in system calls
		firstArena   = 48 << 20 // of address space, which the runtime has taken and the heap has yet to use
	)
	for _, l := range resourceLimits {
		whole, left, found := l.read()
		if !found {
			continue
		}
		_, heap := heapBytes()
		room := left + heap
		s.threads = min(s.threads, max(2, int(room/(6*l.threadBytes))))
		room -= max(1, int64(min(s.threads, runtime.NumCPU())+otherThreads)-status("Threads:")) * l.threadBytes
		if l.resource == unix.RLIMIT_AS {
			s.capsMappings = true
			room = max(room/3*2, firstArena) // the rest is for the catalog
		}
		// The runtime maps more than the heap holds, since free pages lie between the used.
		s.mappable = min(s.mappable, room/16*15)
		s.process.lower(room/4*3, fmt.Sprintf("the process's limit of %d MiB", whole>>20))
	}
}

func isNearResourceLimit() bool {
	return slices.ContainsFunc(resourceLimits, func(l resourceLimit) bool {
		_, left, found := l.read()
		return found && left < l.step
	})
}

func containerRoom() int64 { return roomInGroups(os.DirFS("/")) }

// roomInGroups returns the least that a control group of this process has left, not
// counting its cache of files.
func roomInGroups(root fs.FS) int64 {
	room := int64(unlimited)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controller, group, _ := strings.Cut(line, ":")
		limitFile, usage := "memory.max", "anon "
		if controller == "memory" { // the first version of control groups
			limitFile, usage = "memory.limit_in_bytes", "total_rss "
		} else if controller != "" {
			continue
		}
		for group, last := path.Join("/", group), ""; group != last; group, last = path.Dir(group), group {
			folder := path.Join("sys/fs/cgroup", controller, group)
			if limit := numberIn(root, path.Join(folder, limitFile), ""); 0 < limit && limit < unlimited {
				room = min(room, limit-numberIn(root, path.Join(folder, "memory.stat"), usage))
			}
		}
	}
	return room
}

// numberIn returns the number after a prefix on a line of a file, or 0.
func numberIn(root fs.FS, file, prefix string) int64 {
	text, _ := fs.ReadFile(root, file)
	for line := range strings.Lines(string(text)) {
		if rest, ok := strings.CutPrefix(line, prefix); ok {
			digits, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			number, _ := strconv.ParseInt(digits, 10, 64)
			return number
		}
	}
	return 0
}
