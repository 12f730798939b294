# With gcc and the default CFLAGS, the code that runs for every transaction is compiled by a profile
# of a run on corpus/, and optimised as one unit. That makes the program faster, and changes no result.
# make PROFILE=no   leaves this out, which saves a minute after each change

ifeq ($(origin CFLAGS),file)
PROFILE ?= $(if $(shell $(CC) -v 2>&1 | grep '^gcc version'),yes)
endif

ifeq ($(PROFILE),yes)

HOT_SOURCES := $(filter-out %/recorded.c,$(filter \
	$(addsuffix /%,lang/store lang/value original compositional encdec) \
	$(addprefix checker/,lockstep/% chain/% explore/%) \
	$(patsubst %,checker/properties/%.c,monitor tracking ledger evaluate evaluator) \
	$(patsubst %,checker/fuzz/contracts/%.c,rig signals ordering work),$(SOURCES)))
COUNTING_OBJECTS := $(HOT_SOURCES:%.c=$(BUILD)/counting/%.o)
GUIDED_OBJECTS := $(HOT_SOURCES:%.c=$(BUILD)/guided/%.o)

# The ordinary object stands for the headers.
$(COUNTING_OBJECTS): $(BUILD)/counting/%.o: %.c $(BUILD)/obj/%.o
	@mkdir -p $(@D)
	@$(CC) $(BASE_FLAGS) $(CPPFLAGS) $(CFLAGS) -g0 -w -fprofile-generate -c $< -o $@

# The verdicts do not matter here. Without a profile, the code is compiled as usual.
train = PATH= $(shell command -v timeout) 60 $(@D)/xtlcheck $(1) --jobs 1 --out $(@D)/out >/dev/null 2>&1 || true

$(BUILD)/counting/trained: $(COUNTING_OBJECTS) | $(call objects,$(CLI_SOURCES)) $(LIBRARY)
	@echo "  RUN corpus, for a profile"
	@$(CC) $(CFLAGS) -fprofile-generate $(LDFLAGS) $^ $| $(LIBS) -o $(@D)/xtlcheck
	@rm -f $(COUNTING_OBJECTS:.o=.gcda)
	@$(call train,check corpus)
	@$(call train,fuzz --cases 100)
	@$(foreach contract,token auction vote,$(call train,fuzz corpus/apps/$(contract).xtl --cases 1500);)
	@$(foreach scenario,$(wildcard corpus/explore/*.json corpus/explore/large/*.json),\
		$(call train,explore $(scenario) --max-states 30000);)
	@touch $@

$(GUIDED_OBJECTS): $(BUILD)/guided/%.o: %.c $(BUILD)/counting/trained
	@mkdir -p $(@D)
	@$(CC) $(BASE_FLAGS) $(CPPFLAGS) $(CFLAGS) -w -flto -fprofile-use -fprofile-partial-training \
		-dumpdir $(BUILD)/counting/$(*D)/ -c $< -o $@

$(BUILD)/xtlcheck: $(GUIDED_OBJECTS)
$(BUILD)/xtlcheck: private LINK_FLAGS = -flto=auto -w

endif
