package memory

import (
	"testing"
	"testing/fstest"
)

func TestRoomInGroups(t *testing.T) {
	for name, test := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"none":     {nil, unlimited},
		"no limit": {map[string]string{"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n"}, unlimited},
		"a parent's limit, less what is in use": {map[string]string{
			"proc/self/cgroup": "0::/pod/job\n", "sys/fs/cgroup/pod/job/memory.max": "9000\n",
			"sys/fs/cgroup/pod/memory.max": "5000\n", "sys/fs/cgroup/pod/memory.stat": "anon_thp 7\nanon 1000\nfile 3000\n",
		}, 4000},
		"the first version, seen from inside a container": {map[string]string{
			"proc/self/cgroup":                           "5:cpu:/docker/a\n4:memory:/docker/a\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "5000\n", "sys/fs/cgroup/memory/memory.stat": "rss 5\ntotal_rss 500\n",
		}, 4500},
	} {
		root := fstest.MapFS{}
		for path, text := range test.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := roomInGroups(root); got != test.want {
			t.Errorf("%s: got %d, want %d", name, got, test.want)
		}
	}
}
