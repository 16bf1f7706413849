package tempfile

import (
	"io"
	"slices"
	"sync"
	"unsafe"

	"github.com/edsrzf/mmap-go"
)

// mapped lists the files that are in use as memory. The collector knows nothing of them.
var mapped struct {
	sync.Mutex
	files []mmap.MMap
}

// Map returns zeroed memory that is a temporary file, so that the system keeps only as much
// of it at hand as it has room for. It lasts until Unmap or UnmapAll.
func Map(bytes int) ([]byte, error) {
	f, err := Create()
	if err != nil {
		return nil, err
	}
	defer f.Close()
	// Taking the space now makes a full disk an error here, and not a fault at some later write.
	if !allocate(f.file, int64(bytes)) {
		if _, err := io.CopyN(f, zeros{}, int64(bytes)); err != nil {
			return nil, err
		}
	}
	data, err := mmap.MapRegion(f.file, bytes, mmap.RDWR, 0, 0)
	if err != nil {
		return nil, Explain(err)
	}
	mapped.Lock()
	defer mapped.Unlock()
	mapped.files = append(mapped.files, data)
	return data, nil
}

type zeros struct{}

func (zeros) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}

// MappedBytes returns the size of all that is mapped.
func MappedBytes() (bytes int64) {
	mapped.Lock()
	defer mapped.Unlock()
	for _, data := range mapped.files {
		bytes += int64(len(data))
	}
	return bytes
}

// Unmap deletes the mapped files that any of the addresses lie in.
func Unmap(addresses []uintptr) {
	unmapIf(func(data mmap.MMap) bool {
		start := uintptr(unsafe.Pointer(&data[0]))
		return slices.ContainsFunc(addresses, func(address uintptr) bool { return address-start < uintptr(len(data)) })
	})
}

func unmapIf(unused func(mmap.MMap) bool) {
	mapped.Lock()
	defer mapped.Unlock()
	mapped.files = slices.DeleteFunc(mapped.files, func(data mmap.MMap) bool { return unused(data) && data.Unmap() == nil })
}

var background sync.WaitGroup

// Go starts a goroutine that uses mapped memory, and that a failed command may leave running.
func Go(work func()) { background.Go(work) }

// UnmapAll deletes all mapped files, once the goroutines of Go have ended. Nothing else
// may still point into one.
func UnmapAll() {
	if MappedBytes() > 0 {
		background.Wait()
		unmapIf(func(mmap.MMap) bool { return true })
	}
}
