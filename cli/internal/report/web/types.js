// The page's data, as the Go types of the same names write it.

/**
 * @typedef {object} Page
 * @property {string} trace
 * @property {string} cache
 * @property {string[]} notes
 * @property {number} accesses of the whole trace
 * @property {number} warmup how many of those are not counted
 * @property {number} sets
 * @property {number} ways
 * @property {number} set the one that is replayed
 * @property {CacheRequest[]} requests one a step
 * @property {Replay[]} replays one a policy
 * @property {?{access: number, set: number}} difference
 * @property {?AreaChart} area
 * @property {?WidthCharts} widths
 */

/** @typedef {{access: number, write: boolean, address: string}} CacheRequest */

/**
 * @typedef {object} Replay
 * @property {string} spec
 * @property {string} summary
 * @property {"pyramid" | "clock" | "matrix" | "tree" | "lists" | "queues" | "registers"} drawing
 * @property {Queue[]} [queues]
 * @property {string} [caption] the policy's own, for its drawing
 * @property {number} hits on the whole trace, after any warm-up
 * @property {Register[]} registers
 * @property {string[]} signals
 * @property {Step[]} steps
 */

/**
 * @typedef {object} Queue
 * @property {string} name
 * @property {string} meaning
 * @property {string} slot
 * @property {string} field whose value is `name` in the members, or "" if all slots are members
 * @property {string} order the field that is largest in the oldest, or "" for the order of the slots
 * @property {boolean} rising it is smallest in the oldest instead
 */

/**
 * @typedef {object} Register
 * @property {string} name such as "way3_rank"
 * @property {string} field such as "rank"
 * @property {string} slot "way", another word such as "ghost", or "" if there is one for the set
 * @property {number} index of the slot
 * @property {number} width
 * @property {"decimal" | "binary" | "label" | "block"} spelling of its values
 * @property {boolean} [shared] by all sets
 */

/**
 * @typedef {object} Step
 * @property {boolean} hit
 * @property {number} way that was hit or filled, or -1
 * @property {string} [evicted]
 * @property {boolean} [writeback]
 * @property {string} [why]
 * @property {Cycle[]} cycles
 * @property {Changes} after
 */

/**
 * One cycle, or `count` in a row that are alike.
 * @typedef {object} Cycle
 * @property {number} number
 * @property {number} count
 * @property {string} controller its state
 * @property {string} signals a 0 or 1 for each
 * @property {number} candidate the way that the policy names in a search, or -1
 * @property {Changes} [changes]
 */

/** @typedef {{[part in keyof State]?: Record<number, string>}} Changes */

/**
 * @typedef {object} State
 * @property {string[]} values by register
 * @property {string[]} blocks by way; "" if it is empty
 * @property {string[]} dirty by way; "0" or "1"
 */

/** @typedef {{accesses: number, evicts: boolean}} Part */
/** @typedef {Part & {points: AreaPoint[], optimum: ?number, leftOut: string[]}} AreaChart */
/** @typedef {{spec: string, hits: number, area: number, stateBits: number}} AreaPoint */
/** @typedef {Part & {curves: WidthCurve[], others: string[]}} WidthCharts */
/** @typedef {{bits: number, hits: number, misses: number, changed: number}} WidthPoint */

/**
 * @typedef {object} WidthCurve
 * @property {string} spec
 * @property {string} param
 * @property {number} givenBits
 * @property {number} exactBits
 * @property {WidthPoint[]} points
 * @property {WidthPoint[]} wrapping
 */
