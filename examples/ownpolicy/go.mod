module example.com/ownpolicy

go 1.26.0

require github.com/wayout/wayout v0.0.0

replace github.com/wayout/wayout => ../..
