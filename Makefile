GO ?= go
WAYOUT := bin/wayout

.PHONY: build demo test test-long race bench dist lint api docs results area-fit clean

build:
	$(GO) build -o $(WAYOUT) ./cmd/wayout

demo: build
	@mkdir -p out
	@$(WAYOUT) compare sample:hash -p 2dpr -p lru
	@echo
	@$(WAYOUT) run sample:hash -p 2dpr --vcd out/demo.vcd --vcd-accesses 20000-22000

test:
	$(GO) test ./...

# The same tests with more cases, and the slow ones too.
test-long:
	WAYOUT_LONG=1 $(GO) test -timeout 20m ./...

# Tests of what starts goroutines, under the race detector, which needs a C compiler.
CONCURRENT := Compare|Interrupt|Ended|OutOfTime|Traffic|Lucky|SeveralTraces|WhileReading|Kept|Pipe|Point|Sweep|Passes|Replay
race:
	CGO_ENABLED=1 $(GO) test -race -run '$(CONCURRENT)' ./tb/... ./traces ./cli/internal/sweep ./cli/internal/report

# One package at a time, so that none disturbs another. The first run also
# builds 36 simulators with Verilator, into out/bench.
bench:
	$(GO) test -p 1 -timeout 2h -run '^$$' -bench . -benchtime 5x ./...

dist:
	$(GO) run ./tools/dist

# golangci-lint has a module of its own, so that it adds nothing to go.mod.
lint:
	$(GO) vet ./...
	$(GO) build -C .ci/lint -o ../../bin/golangci-lint github.com/golangci/golangci-lint/v2/cmd/golangci-lint
	bin/golangci-lint run --allow-parallel-runners ./...

# Compares the exported Go names with those of the release.
api:
	$(GO) build -C .ci/lint -o ../../bin/apidiff golang.org/x/exp/cmd/apidiff
	.ci/api

# Rewrites the tables in docs/ that the program computes.
docs: build
	$(GO) run ./tools/docgen docs/policies.md

results:
	$(GO) run ./tools/docgen docs/results.md

# Fits the area model again. It needs Yosys, OpenSTA and the OSU cells.
area-fit:
	$(GO) run ./rtl/area/internal/areafit

clean:
	rm -rf bin out
