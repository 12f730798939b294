# make latex-test   compiles what `run --latex` writes for the corpus. It installs TeX Live, so CI
#                   leaves it out.

.PHONY: latex-test

latex-test:
	@mk/packages.sh install $(PACKAGES) texlive-latex-base texlive-science
	@$(MAKE) $(SUBMAKE_FLAGS) all
	tests/latex/compile.sh $(BUILD)/xtlcheck tests/latex/awkward.json \
		$(wildcard $(patsubst %,corpus/%/*.json,bank calls control failures relays values))
