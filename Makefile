GO ?= go
WAYOUT := bin/wayout

.PHONY: build demo test test-long bench lint docs results area-fit clean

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

bench:
	$(GO) test -run '^$$' -bench . ./...

# golangci-lint has a module of its own, so that it adds nothing to go.mod.
lint:
	$(GO) vet ./...
	$(GO) build -C .ci/lint -o ../../bin/golangci-lint github.com/golangci/golangci-lint/v2/cmd/golangci-lint
	bin/golangci-lint run --allow-parallel-runners ./...

# Rewrites the tables in docs/ that the program computes.
docs: build
	$(GO) run ./internal/docgen docs/policies.md

results:
	$(GO) run ./internal/docgen docs/results.md

# Fits the area model again. It needs Yosys, OpenSTA and the OSU cells.
area-fit:
	$(GO) run ./internal/areafit

clean:
	rm -rf bin out
