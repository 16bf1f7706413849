// Package heap puts the start of the Go heap on huge pages, once imported. A process may
// live for only a few hundredths of a second, and a fifth of that would go on first
// touches of small pages.
//
// It imports next to nothing, so that it runs before the libraries start up.
package heap

// FirstBytes is how much of the heap is on huge pages.
const FirstBytes = 48 << 20
