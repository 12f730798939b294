# make mutants            plants each fault of tests/mutants/catalogue.py, and fuzzes it
# make mutants UPDATE=1   also rewrites the table in docs/mutants.md
# make mutants ONLY="a b" tries those alone

.PHONY: mutants

mutants:
	@mk/packages.sh install $(PACKAGES) python3
	@$(MAKE) $(SUBMAKE_FLAGS) all
	@python3 -B tests/mutants/main.py --build $(BUILD) --libraries='$(LIBS)' \
		--compiler='$(CC) $(BASE_FLAGS) $(CPPFLAGS) -O0 -w' $(if $(UPDATE),--update) $(ONLY)
