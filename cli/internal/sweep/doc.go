// Package sweep runs many cache designs on many traces.
//
// A list of [Axis] values spans the designs. A [Plan] pairs each design with
// each trace, and gives every such point a key that covers all that its result
// depends on. A [Runner] computes the points that a [Folder] does not hold yet,
// and a [Report] is read off the plan and the outcomes alone. So it makes no
// difference which process or machine computed a point.
package sweep
