// Ownpolicy is the wayout command with one more policy.
package main

import "github.com/wayout/wayout/cli"

func main() { cli.Main(halving) }
