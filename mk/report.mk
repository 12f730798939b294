# make report         runs the project's own campaigns into build/report, and rewrites docs/report.md
# make report-fresh   runs them, and fails if docs/report.md is stale
# make report-test    gives a report to outside parsers and to a browser
# make report-picture rewrites docs/report.png
# REPORT_FLAGS goes to every command of the first two, as in REPORT_FLAGS="--jobs 1".

.PHONY: report report-fresh report-test report-picture report-campaigns

$(BUILD)/obj/checker/report/html/style.o: checker/report/html/style.css
# Link-time optimisation does not see a symbol that only assembly defines.
$(BUILD)/obj/checker/report/html/style.o: override CFLAGS += -fno-lto

REPORT_OUT ?= $(BUILD)/report
RESULTS := $(BUILD)/results
CAMPAIGN := $(BUILD)/xtlcheck $(REPORT_FLAGS)
FUZZED_CONTRACTS := $(sort $(wildcard corpus/apps/*.xtl))
EXPLORED_SCENARIOS := $(sort $(wildcard corpus/explore/*.json))

# A campaign that does not pass still leaves its result, and `report` then gives the verdict. One
# that crashes leaves an empty file, which is an error.
report-campaigns:
	@mk/packages.sh install $(PACKAGES)
	@$(MAKE) $(SUBMAKE_FLAGS) all
	@rm -rf $(RESULTS) && mkdir -p $(RESULTS)
	@count=0; \
	campaign() { echo "  xtlcheck $$*"; count=$$((count + 1)); \
		$(CAMPAIGN) "$$@" --json --out $(RESULTS)/files >$(RESULTS)/$$count.json; }; \
	campaign check corpus; \
	for reading in repaired literal; do campaign fuzz --cases 5000 --reading $$reading; done; \
	for file in $(FUZZED_CONTRACTS); do campaign fuzz $$file --cases 4000; done; \
	for file in $(EXPLORED_SCENARIOS); do campaign explore $$file; done; \
	$(CAMPAIGN) report $(RESULTS)/*.json --out $(REPORT_OUT)

report: report-campaigns
	cp $(REPORT_OUT)/report.md docs/report.md

report-fresh: report-campaigns
	@diff -u docs/report.md $(REPORT_OUT)/report.md || \
		{ echo "docs/report.md is stale: run 'make report', and commit it" >&2; exit 1; }

tests/report/node_modules/.installed: tests/report/package.json
	@mk/packages.sh install nodejs npm
	@echo "Installing the SARIF schema, a Markdown renderer and a browser driver with npm, in $(@D)" >&2
	@cd $(@D)/.. && npm install --no-package-lock --no-audit --no-fund --ignore-scripts --loglevel=error
	@touch $@

report-test: tests/report/node_modules/.installed
	@mk/packages.sh install $(PACKAGES) libxml2-utils ruby-activesupport \
		$(if $(CHROMIUM),,chromium)
	@$(MAKE) $(SUBMAKE_FLAGS) all
	XTLCHECK=$(abspath $(BUILD)/xtlcheck) node --test tests/report/outside.test.js

PICTURED := $(BUILD)/pictured

report-picture: tests/report/node_modules/.installed
	@mk/packages.sh install $(PACKAGES) $(if $(CHROMIUM),,chromium)
	@$(MAKE) $(SUBMAKE_FLAGS) all
	@rm -rf $(PICTURED)
	$(BUILD)/xtlcheck fuzz corpus/faulty/last_ticket.xtl --out $(PICTURED)/result >/dev/null; test $$? = 1
	$(BUILD)/xtlcheck report $(PICTURED)/result --out $(PICTURED); test $$? = 1
	node tests/report/picture.js $(PICTURED)/index.html docs/report.png
