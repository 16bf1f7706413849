//go:build !amd64 || purego

package sweep

// kernels lists those that this processor can run, the fastest first.
func kernels() []kernel { return []kernel{portable} }

func prefetch(_, _ *uint32) {}
