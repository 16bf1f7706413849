//go:build !linux

package sweep

const hasHugePages = false

func adviseHuge([]byte) {}
