# make oracle          compares xtlcheck with solc and an EVM; ORACLE_FLAGS asks for more cases
# make oracle-update   also rewrites tests/oracle/confirmed/, which `make test` reads

ORACLE := tests/oracle

.PHONY: oracle oracle-update

$(ORACLE)/node_modules/.installed: $(ORACLE)/package.json
	@mk/packages.sh install nodejs npm
	@echo "Installing solc and the EVM with npm, in $(@D)" >&2
	@cd $(ORACLE) && npm install --no-package-lock --no-audit --no-fund --ignore-scripts --loglevel=error
	@touch $@

oracle oracle-update: $(ORACLE)/node_modules/.installed
	@mk/packages.sh install $(PACKAGES)
	@$(MAKE) $(SUBMAKE_FLAGS) all
	node $(ORACLE)/oracle.js --program $(BUILD)/xtlcheck --out $(BUILD)/oracle \
		$(if $(filter oracle-update,$@),--update) $(ORACLE_FLAGS)
