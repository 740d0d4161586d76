# Checks every .v file under this folder, as the library Minsum. One file, with
# what it needs: make Checker/Sums.vo
SOURCES := $(sort $(patsubst ./%,%,$(shell find . -name '*.v' -not -path './_build/*')))

.PHONY: all gate always

all: Makefile.coq
	@$(MAKE) --no-print-directory -f Makefile.coq

%.vo: Makefile.coq always
	@$(MAKE) --no-print-directory -f Makefile.coq $@

gate: all
	@sh gate_test.sh
	@sh gate.sh

# Rewritten only when a file comes or goes.
_CoqProject: always
	@printf '%s\n' '-Q . Minsum' $(SOURCES) >$@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

Makefile.coq: _CoqProject
	@coq_makefile -f $< -o $@
