# make bench    measures the program beside Foundry and SPIN: see docs/performance.md
#               TOOLCHAIN=DIR adds the toolchain's scripts; ONLY="forge spin" picks parts

.PHONY: bench
bench:
	@mk/packages.sh install $(PACKAGES) python3 nodejs npm spin time
	@$(MAKE) $(SUBMAKE_FLAGS) all
	@python3 tests/bench/bench.py $(BUILD)/xtlcheck $(BUILD)/bench \
		$(if $(TOOLCHAIN),--toolchain "$(TOOLCHAIN)") $(if $(ONLY),--only $(ONLY))
