// Command wayout runs traces through a cache that is modelled as clocked hardware.
package main

import "github.com/wayout/wayout/cli"

func main() { cli.Main() }
