package memory

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"runtime"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

func (s *systemLimits) readResourceLimits() {
	// A build with cgo gives each thread a stack, and address space for malloc.
	const stackBytes, arenaBytes, spareThreads = 8 << 20, 64 << 20, 3
	limits := []struct {
		resource    int
		usage       string
		threadBytes int64
	}{{unix.RLIMIT_DATA, "VmData:", stackBytes}, {unix.RLIMIT_AS, "VmSize:", stackBytes + arenaBytes}}
	for _, l := range limits {
		var limit unix.Rlimit
		if unix.Getrlimit(l.resource, &limit) != nil || limit.Cur >= unlimited {
			continue
		}
		_, heap := heapBytes()
		room := int64(limit.Cur) - (numberIn(os.DirFS("/"), "proc/self/status", l.usage)<<10 - heap)
		s.threads = min(s.threads, max(2, int(room/(6*l.threadBytes))))
		room -= int64(min(s.threads, runtime.NumCPU())+spareThreads) * l.threadBytes
		if l.resource == unix.RLIMIT_AS {
			s.capsMappings = true
			room = room / 3 * 2 // the rest is for the catalog
		}
		// The runtime maps more than the heap holds, since free pages lie between the used.
		s.mappable = min(s.mappable, room/16*15)
		s.process.lower(room/4*3, fmt.Sprintf("the process's limit of %d MiB", limit.Cur>>20))
	}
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
