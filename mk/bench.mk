# make bench    measures the program beside Foundry, SPIN and an earlier commit: see docs/performance.md
#               TOOLCHAIN=DIR adds the toolchain's scripts; ONLY="forge spin" picks parts;
#               BASELINE=COMMIT is by default release 0.1.0

BASELINE ?= 95721bc
BASELINE_PROGRAM = $(BUILD)/bench/$(BASELINE)/build/xtlcheck

.PHONY: bench
bench:
	@mk/packages.sh install $(PACKAGES) git python3 nodejs npm spin time z3
	@$(MAKE) $(SUBMAKE_FLAGS) all $(BASELINE_PROGRAM)
	@python3 -B tests/bench/bench.py $(BUILD)/xtlcheck $(BASELINE_PROGRAM) $(BUILD)/bench \
		$(if $(TOOLCHAIN),--toolchain "$(TOOLCHAIN)") $(if $(ONLY),--only $(ONLY))

$(BUILD)/bench/%/build/xtlcheck:
	@mkdir -p $(BUILD)/bench/$*
	@git archive $* | tar -x -C $(BUILD)/bench/$*
	@$(MAKE) --silent -C $(BUILD)/bench/$* BUILD=build
