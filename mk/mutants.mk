# make mutants            plants each fault of tests/mutants/catalogue.py, and fuzzes it; then those
#                         of `make monitor-mutants`
# make mutants UPDATE=1   also rewrites the table in docs/mutants.md
# make mutants ONLY="a b" tries those of the catalogue alone
# make monitor-mutants    plants each fault of tests/mutants/monitor.py; it takes ONLY too
# make encoding-mutants   likewise tests/mutants/encoding.py; it is too slow for CI

.PHONY: mutants monitor-mutants encoding-mutants

MUTANT_COMPILER = $(CC) $(BASE_FLAGS) $(CPPFLAGS) $(LDFLAGS) -O0 -w

mutants:
	@mk/packages.sh install $(PACKAGES) python3
	@$(MAKE) $(SUBMAKE_FLAGS) all
	@python3 -B tests/mutants/main.py --build $(BUILD) --libraries='$(LIBS)' \
		--compiler='$(MUTANT_COMPILER)' $(if $(UPDATE),--update) $(ONLY)
	@$(if $(ONLY),,$(MAKE) --no-print-directory -j1 monitor-mutants)

monitor-mutants encoding-mutants: %-mutants:
	@mk/packages.sh install $(PACKAGES) python3 check z3
	@$(MAKE) $(SUBMAKE_FLAGS) $(BUILD)/tests
	@python3 -B tests/mutants/$*.py --build $(BUILD) --compiler='$(MUTANT_COMPILER)' \
		--libraries="$(LIBS) $$($(PKG_CONFIG) --libs check)" $(ONLY)
