// Package golden holds untimed, plain Go models of the replacement policies.
//
// The test bench scores the circuits against these models access by access,
// so they share no code with the circuits. They also run the caches that are
// too large to build, and Belady's optimal policy, which no hardware can follow.
//
// These rules hold for every policy:
//
//   - A block lives in the set block mod Sets.
//   - A miss fills the lowest-numbered empty way. Only a full set has a victim.
//   - The victim is chosen on the state before the access, and ties go to the
//     lowest-numbered way.
//   - A touch is a hit or a fill. Time is counted in touches of the set.
//   - A write miss without allocation changes nothing.
//
// # Cost
//
// With W ways, an access takes O(1) or O(log W) time, amortised. The exceptions
// are awrp, and lru-counter and 2dpr once an R has wrapped, which look at
// every way to choose one. A search that passes over referenced blocks, as
// clock's does, can be long, but each of its steps was paid for by a touch.
//
// # Adding a policy
//
// A policy is one file, named as its circuit's is in sets/policy: a type with
// the methods hit, evict and fill, and an init function that registers it. See
// fifo.go for the shortest, and lfu.go for one that picks the lowest score.
package golden
