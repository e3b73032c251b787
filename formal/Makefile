# `make` compiles every .v file, and `make Spec.vo` one with what it needs. `make checker` proves and builds
# the checkers alone, without Python. `make formal` in the folder above does everything.

SOURCES := $(sort $(patsubst ./%,%,$(shell find . -name '*.v' -not -path './program/*')))
CHECKER_SOURCES := Spec.v Shares.v Version2.v $(wildcard checker/*.v soundness/*.v safe/*.v)
LIBRARY := -Q . Certify
BUILD := ../build/formal

.DEFAULT_GOAL := proofs
.PHONY: proofs checker assumptions clean
.DELETE_ON_ERROR:

# The checker of proofs of `safe` is extracted by itself, and only the native program has it.
SAFE := $(BUILD)/safe/safe.mli $(BUILD)/safe/safe.ml program/safe/proof.ml

$(BUILD)/safe/safe.mli: $(BUILD)/safe/safe.ml ;
$(BUILD)/safe/safe.ml: program/safe/Extract.v safe/Checker.vo
	@mkdir -p $(@D)
	cd $(@D) && coqc -q -noglob -Q "$(CURDIR)" Certify -o Extract.vo "$(CURDIR)/$<"

include program/program.mk

%.vo: %.v
	coqc -q -noglob $(LIBRARY) $<

checker: soundness/Verdict.vo safe/Soundness.vo programs

.depend-checker: $(CHECKER_SOURCES)
	@coqdep $(LIBRARY) $^ > $@

-include .depend-checker

clean:
	find . \( -name '*.vo' -o -name '*.vo[ks]' -o -name '.*.aux' -o -name '.*.cache' -o -name '.depend*' \) -delete
	rm -rf $(BUILD)

# The rest needs Python, which writes a part of the theorem's proof.
ifneq ($(filter-out checker programs clean checker/% soundness/% safe/%,$(or $(MAKECMDGOALS),proofs)),)
include theorem/generated.mk

proofs: $(SOURCES:.v=.vo)

assumptions: $(BUILD)/assumptions.txt
	@cat $<

$(BUILD)/assumptions.txt: Main.vo scripts/assumptions
	@mkdir -p $(@D)
	bash scripts/assumptions > $@

.depend: $(SOURCES)
	@coqdep $(LIBRARY) $(SOURCES) > $@

-include .depend
endif
