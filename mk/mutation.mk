# make mutation   mutates the interpreters, encdec/ and the code that they share: see docs/mutants.md
#                 PERCENT and SEED pick the sample; AGAIN=1 tries only the last run's misses;
#                 SHORT=1 leaves out the long commands

.PHONY: mutation

PERCENT ?= 10
SEED ?= 1

# Debian's own Python is the one that has python3-clang.
mutation:
	@mk/packages.sh install $(PACKAGES) python3 python3-clang clang
	@MAKEFLAGS= /usr/bin/python3 -B tests/mutation/main.py --build $(BUILD)/mutation --compiler='$(CC)' \
		--flags='$(BASE_FLAGS) $(CPPFLAGS)' --linker-flags='$(LDFLAGS)' --percent $(PERCENT) \
		--seed $(SEED) $(if $(AGAIN),--again) $(if $(SHORT),--short) $(MUTATION_FLAGS)
