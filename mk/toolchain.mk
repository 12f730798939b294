# make toolchain SIMULATOR=PATH   compares xtlcheck with the Crystality toolchain's simulator

.PHONY: toolchain

toolchain:
	@test -n "$(SIMULATOR)" || { echo "Name the simulator: make $@ SIMULATOR=path/to/bin/crystality" >&2; exit 2; }
	@mk/packages.sh install $(PACKAGES) nodejs
	@$(MAKE) $(SUBMAKE_FLAGS) all
	node tests/lint/toolchain.js --program $(BUILD)/xtlcheck --simulator "$(SIMULATOR)" \
		--out $(BUILD)/toolchain $(TOOLCHAIN_FLAGS)
