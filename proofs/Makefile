# Checks every .v file under this folder, as the library Minsum. One file, with
# what it needs: make Checker/Sums.vo
SOURCES := $(sort $(patsubst ./%,%,$(shell find . -name '*.v' -not -path './_build/*')))

# The code that no proof covers, in the order of linking, and the most lines it may have.
UNVERIFIED := $(addprefix command/,big.ml json.ml sha256.ml packed.ml files.ml main.ml)
MOST_LINES := 550
COMMAND := ../bin/minsum-check-verified

# Each target runs a make of its own, which does use every core.
.NOTPARALLEL:
.PHONY: all gate command always

all: Makefile.coq
	@$(MAKE) --no-print-directory -f Makefile.coq

%.vo: Makefile.coq always
	@$(MAKE) --no-print-directory -f Makefile.coq $@

gate: all
	@sh gate_test.sh
	@sh gate.sh

command: Checker/Soundness.vo Checker/Extraction.vo $(COMMAND)
	@lines=$$(cat $(UNVERIFIED) | wc -l) && echo "proofs: $$lines unverified lines, of at most $(MOST_LINES)" && \
		test "$$lines" -le $(MOST_LINES)

$(COMMAND): $(UNVERIFIED) $(wildcard Checker/*.v) Problem.v Rules.v Makefile
	@rm -rf _build && mkdir -p _build $(@D) && cp $(UNVERIFIED) _build
	@echo 'From Minsum Require Checker.Check Checker.Extraction. Extraction "verified.ml" Check.check.' >_build/Run.v
	cd _build && coqc -Q .. Minsum Run.v && ocamlfind ocamlopt -package zarith -linkpkg -inline 200 -o ../$@ \
		big.ml verified.mli verified.ml $(filter-out big.ml,$(notdir $(UNVERIFIED)))

# Rewritten only when a file comes or goes.
_CoqProject: always
	@printf '%s\n' '-Q . Minsum' $(SOURCES) >$@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

Makefile.coq: _CoqProject
	@coq_makefile -f $< -o $@
