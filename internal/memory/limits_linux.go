package memory

import (
	"os"
	"path"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// processLimits returns the resource limits and control-group limits on memory.
func processLimits() []uint64 {
	var found []uint64
	for _, resource := range []int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) == nil {
			found = append(found, limit.Cur)
		}
	}
	files := []string{"memory.max", "memory/memory.limit_in_bytes"}
	if groups, err := os.ReadFile("/proc/self/cgroup"); err == nil {
		_, group, _ := strings.Cut(strings.TrimSpace(string(groups)), "0::")
		for ; len(group) > 1; group = path.Dir(group) {
			files = append(files, path.Join(group, "memory.max"))
		}
	}
	for _, file := range files {
		text, err := os.ReadFile(path.Join("/sys/fs/cgroup", file))
		if err != nil {
			continue
		}
		if bytes, err := strconv.ParseUint(strings.TrimSpace(string(text)), 10, 64); err == nil {
			found = append(found, bytes)
		}
	}
	return found
}
