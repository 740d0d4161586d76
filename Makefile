GO ?= go
# Where "make install" puts minsum. Empty means Go's own folder, ~/go/bin.
BINDIR ?=

.PHONY: build test lint install

build:
	$(GO) build -o bin/ ./cmd/minsum

# The tests run the real Z3, and never skip it.
test:
	@sh scripts/require.sh z3
	$(GO) test ./...

lint:
	@unformatted=$$(gofmt -l .) && test -z "$$unformatted" || { echo "run gofmt -w on: $$unformatted"; exit 1; }
	$(GO) vet ./...
	golangci-lint run ./...

install:
	$(if $(BINDIR),GOBIN="$(abspath $(BINDIR))") CGO_ENABLED=0 $(GO) install -trimpath ./cmd/minsum
