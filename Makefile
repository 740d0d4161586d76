GO ?= go
# Where "make install" puts minsum. Empty means Go's own folder, ~/go/bin.
BINDIR ?=
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64

.PHONY: build test lint install dist check-install check-docs test-python

build:
	CGO_ENABLED=0 $(GO) build -o bin/ ./cmd/minsum ./cmd/minsum-check

# The tests run the real Z3, and never skip it.
test:
	@sh scripts/require.sh z3
	$(GO) test ./...

# The kernels that this machine does not choose: ARM's, under an emulator, and plain Go.
.PHONY: test-kernels
test-kernels:
	@sh scripts/require.sh qemu-aarch64=qemu-user
	GOOS=linux GOARCH=arm64 $(GO) vet ./solvers/internal/numeric/kernel
	GOOS=linux GOARCH=arm64 $(GO) test -exec qemu-aarch64 ./solvers/internal/numeric/kernel
	GOOS=linux GOARCH=arm64 $(GO) test -exec qemu-aarch64 -run Gradient ./solvers/internal/bound/sdp ./solvers/internal/bound/maxcut
	$(GO) test -tags purego ./solvers/internal/numeric/kernel

# The linter's cache holds paths, so one shared between checkouts reports on
# the files of another.
lint:
	@unformatted=$$(gofmt -l .) && test -z "$$unformatted" || { echo "run gofmt -w on: $$unformatted"; exit 1; }
	$(GO) vet -tags coq,docs ./...
	GOLANGCI_LINT_CACHE="$(CURDIR)/.tools/lint-cache" golangci-lint run ./...

install:
	$(if $(BINDIR),GOBIN="$(abspath $(BINDIR))") CGO_ENABLED=0 $(GO) install -trimpath ./cmd/minsum ./cmd/minsum-check

dist:
	$(GO) run ./tools/dist -version "$(VERSION)" $(PLATFORMS)

# Installs and packs the last commit, and uses it from outside the checkout.
check-install:
	sh scripts/check-install.sh

# Lints the Python package, and tests its wheel. It needs micromamba or conda.
test-python:
	sh scripts/check-python.sh

# Runs the commands and programs that the README and docs/ show.
check-docs:
	@sh scripts/require.sh z3 cvc5 python3
	$(GO) test -count=1 -tags docs -run '^TestDocs' ./internal/layout

# Every native fuzz target in turn, or those that match the regexp ONLY.
FUZZTIME ?= 2m
.PHONY: fuzz
fuzz:
	@GO="$(GO)" sh scripts/fuzz.sh "$(FUZZTIME)" '$(value ONLY)'

# Every mutant of the checker, or those whose names match the regexp ONLY.
.PHONY: mutate
mutate:
	$(GO) run ./tools/mutate -only '$(value ONLY)'

# The folder of public data for the benchmarks; see docs/benchmarks.md.
DATA ?= $(wildcard ../shared/data)

# Times minsum beside whichever of scip, highs and z3 are on PATH.
# For a short run: make bench-peers PEERS_FLAGS='-time-limit 5s -only gr17'
.PHONY: bench-peers
bench-peers: build
	$(GO) run ./tools/peers -minsum bin/minsum -data "$(DATA)" $(PEERS_FLAGS)

# Measures the whole process against its targets: every trial, or those whose
# suite/name matches the regexp ONLY.
.PHONY: bench
bench: build
	$(GO) run ./tools/bench -minsum bin/minsum -data "$(DATA)" -only '$(value ONLY)'

# Checks every Coq proof, builds bin/minsum-check-verified, and compares its
# verdicts, and the paper's algorithms and reductions, with Go's.
# Installs Coq if it is missing. In full: FORGERIES=100000
FORGERIES ?= 5000
.PHONY: proofs
proofs:
	@sh scripts/proofs.sh gate command
	MINSUM_VERIFIED="$(CURDIR)/bin/minsum-check-verified" MINSUM_FORGERIES=$(FORGERIES) \
		$(GO) test -count=1 -timeout=0 -v -run '^TestVerified' ./fuzz/internal/forge
	$(GO) test -count=1 -tags coq -run '^TestCoq' ./solvers ./solvers/internal/repaired ./reductions
