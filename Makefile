GO ?= go
WAYOUT := bin/wayout

.PHONY: build demo test bench lint docs clean

build:
	$(GO) build -o $(WAYOUT) ./cmd/wayout

demo: build
	@mkdir -p out
	@$(WAYOUT) compare sample:hash -p 2dpr -p lru
	@echo
	@$(WAYOUT) run sample:hash -p 2dpr --vcd out/demo.vcd --vcd-accesses 20000-22000

test:
	$(GO) test ./...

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

clean:
	rm -rf bin out
