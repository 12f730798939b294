# make toolchain SIMULATOR=FILE   compares xtlcheck with the Crystality toolchain's simulator;
#                                 TOOLCHAIN=FOLDER adds its examples, and TOOLCHAIN_FLAGS more cases
# make toolchain-update           also rewrites corpus/toolchain/, which `make test` reads

.PHONY: toolchain toolchain-update

toolchain toolchain-update:
	@test -n "$(SIMULATOR)" || { echo "Name the simulator: make $@ SIMULATOR=path/to/bin/crystality" >&2; exit 2; }
	@mk/packages.sh install $(PACKAGES) nodejs
	@$(MAKE) $(SUBMAKE_FLAGS) all
	node tests/lint/toolchain.js --program $(BUILD)/xtlcheck --simulator "$(SIMULATOR)" --out $(BUILD)/toolchain \
		$(if $(filter toolchain-update,$@),--update) $(TOOLCHAIN_FLAGS) corpus $(TOOLCHAIN)
