// Package traces reads memory and storage traces as a stream of cache accesses.
//
// Open works out a file's compression, text encoding and format from its
// content. Read then yields one Access for each cache line that the trace
// touches, in memory that does not grow with the trace. Whatever was skipped,
// and any rule that settled an ambiguous file, is reported by Reader.Notes.
//
// The formats, the rules and the limits are described in docs/traces.md.
package traces
