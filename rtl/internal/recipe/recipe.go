// Package recipe holds what rtl/synth and the area fit must agree on.
package recipe

// Yosys is the script that every figure of area refers to. $LIB stands
// for the library and $TOP for the top module.
const Yosys = `read_verilog rtl/*.v; synth -flatten -nofsm -top $TOP
dfflibmap -liberty $LIB; abc -liberty $LIB; opt_clean -purge; stat -liberty $LIB`
