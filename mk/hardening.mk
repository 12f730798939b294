# make limits         goes past every limit, the slow ones too, and prints what each took
# make tsan           runs the threaded commands under ThreadSanitizer
# make parsers        a short, seeded libFuzzer run on each parser, under ASan and UBSan
# make parsers-long   ten minutes on each; PARSERS and PARSER_SECONDS change that

.PHONY: limits tsan parsers parsers-long parser-fuzzer

limits:
	@XTLCHECK_SLOW_TESTS=1 CK_RUN_SUITE=limits $(MAKE) --no-print-directory test

tsan:
	@mk/packages.sh install $(PACKAGES)
	@$(MAKE) $(SUBMAKE_FLAGS) all BUILD=$(BUILD)/tsan CFLAGS="-O1 -g1 -fsanitize=thread"
	@tests/hostile/threads.sh $(BUILD)/tsan

PARSERS ?= contract properties scenario xtlts prdts
PARSER_SECONDS ?= 600
CLANG ?= clang
FUZZED := $(BUILD)/parsers

# The wrapped functions keep a mutated file name from leading out of the scratch folder.
$(BUILD)/fuzz-parsers: $(call objects,tests/parsers/targets.c tests/parsers/confine.c) $(LIBRARY)
	@echo "  LD  $@"
	@$(CC) $(CFLAGS) -fsanitize=fuzzer -Wl,--wrap=source_read,--wrap=source_read_beside \
		$^ $(LIBS) -o $@

parser-fuzzer:
	@mk/packages.sh install $(PACKAGES) clang libclang-rt-dev
	@$(MAKE) $(SUBMAKE_FLAGS) $(FUZZED)/fuzz-parsers BUILD=$(FUZZED) CC=$(CLANG) \
		CFLAGS="-O1 -gline-tables-only -fsanitize=fuzzer-no-link $(SANITIZERS)"

parsers: parser-fuzzer
	@$(MAKE) $(SUBMAKE_FLAGS) $(PARSERS:%=parser/%)

parser/%:
	@tests/parsers/campaign.sh $(FUZZED) $* -seed=1 -runs=3000

parsers-long: parser-fuzzer
	@tests/parsers/campaign.sh $(FUZZED) "$(PARSERS)" -max_total_time=$(PARSER_SECONDS) \
		-entropic_scale_per_exec_time=1

-include $(wildcard $(BUILD)/obj/tests/parsers/*.d)
