# make            builds build/xtlcheck, and installs nothing
# make corpus     builds, and checks corpus/
# make quick      builds without optimising, checks corpus/, and tries each search and a proof
# make test       runs the test suites
# make sanitize   runs them under ASan and UBSan
# make lint       clang-format, clang-tidy, and the compiler's warnings as errors
# make format     rewrites the sources in the project's format
# make clean      removes the build
# make help       prints this comment, and that at the head of each file in mk/
# The files in mk/ add the longer jobs. A target that builds, but for `make` and `make install`,
# installs the packages it lacks.

BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
export CC CPPFLAGS PKG_CONFIG

PACKAGES := libc6-dev pkg-config uthash-dev libcjson-dev libgmp-dev libxxhash-dev nettle-dev
MODULES := libcjson gmp libxxhash nettle
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wformat=2 -Wundef -Wvla -Wwrite-strings -Wswitch
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

# Expanded late, so that they see packages installed in this run.
BASE_FLAGS = -std=c11 -D_DEFAULT_SOURCE -D_XOPEN_SOURCE=700 -pthread -I. \
	$(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(MODULES) 2>/dev/null))
LIBS = -pthread $(shell $(PKG_CONFIG) --libs $(MODULES))
TEST_FLAGS = -DXTLCHECK='"$(BUILD)/xtlcheck"' -DBUILD_DIR='"$(BUILD)"'

find = $(sort $(shell find $(wildcard $(1)) /dev/null -name node_modules -prune -o -name '$(2)' -print))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

FOLDERS := lang original compositional encdec checker
SOURCES := $(call find,$(FOLDERS),*.c)
CLI_SOURCES := $(filter checker/cli/%,$(SOURCES))
TEST_SOURCES := $(call find,tests/support,*.c) $(call find,tests,test_*.c)
ALL_C := $(call find,$(FOLDERS) tests,*.[ch])
LIBRARY := $(BUILD)/libxtlcheck.a

# Builds in a make of its own, on every core unless the caller chose a number.
JOBS = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc 2>/dev/null || echo 2))
SUBMAKE_FLAGS = --no-print-directory $(JOBS)

.PHONY: all corpus quick test sanitize lint tidy format clean help packages-present
.DELETE_ON_ERROR:

all: $(BUILD)/xtlcheck

packages-present:
	@mk/packages.sh require $(PACKAGES)

$(BUILD)/obj/%.o: %.c | packages-present
	@mkdir -p $(@D)
	@echo "  CC  $<"
	@$(CC) $(BASE_FLAGS) $(FILE_FLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c $< -o $@

$(call objects,$(SOURCES)): FILE_FLAGS = $(WARNINGS)
$(BUILD)/obj/tests/%.o: FILE_FLAGS = -Wall $(TEST_FLAGS)

$(LIBRARY): $(call objects,$(filter-out $(CLI_SOURCES),$(SOURCES)))
	@rm -f $@
	@$(AR) qcs $@ $^

# mk/profile.mk adds objects, which then stand in for the library's.
$(BUILD)/xtlcheck: $(call objects,$(CLI_SOURCES)) $(LIBRARY)
	@echo "  LD  $@"
	@$(CC) $(CFLAGS) $(LINK_FLAGS) $(LDFLAGS) $(filter %.o,$^) $(LIBRARY) $(LIBS) -o $@

$(BUILD)/tests: $(call objects,$(TEST_SOURCES)) $(LIBRARY)
	@echo "  LD  $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LIBS) $(shell $(PKG_CONFIG) --libs check) -o $@

corpus:
	@mk/packages.sh install $(PACKAGES) z3
	@$(MAKE) $(SUBMAKE_FLAGS) all
	$(BUILD)/xtlcheck check corpus

QUICK = $(BUILD)/quick/xtlcheck $(1) --out $(BUILD)/quick/out >$(BUILD)/quick/log 2>&1 && \
	echo "pass: xtlcheck $(1)" || { cat $(BUILD)/quick/log; exit 1; }

quick:
	@mk/packages.sh install $(PACKAGES) z3
	@$(MAKE) $(SUBMAKE_FLAGS) all BUILD=$(BUILD)/quick CFLAGS=-O0 PROFILE=no
	@$(call QUICK,check corpus)
	@$(call QUICK,fuzz --cases 1000)
	@$(call QUICK,fuzz corpus/apps/token.xtl --cases 1000)
	@$(call QUICK,explore corpus/explore/bidding_war.json)
	@$(call QUICK,prove corpus/faulty/last_ticket_repaired.xtl --cases 0)

test:
	@mk/packages.sh install $(PACKAGES) check binutils z3
	@$(MAKE) $(SUBMAKE_FLAGS) all $(BUILD)/tests
	$(BUILD)/tests

sanitize:
	@$(MAKE) --no-print-directory test BUILD=$(BUILD)/sanitize CFLAGS="-O1 -g1 $(SANITIZERS)"

# `make lint FILES="a.c b.h"` looks at those alone.
FILES ?= $(ALL_C)
# How far the static analyser follows each function. Its own default, 225000, takes longer than the
# rest of CI together, so use that on the files that you change.
ANALYSER_NODES ?= 20000
ANALYSER_FLAGS = -Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_NODES)

lint:
	@mk/packages.sh install $(PACKAGES) check clang-format clang-tidy
	@clang-format --dry-run --Werror $(FILES)
	@$(MAKE) $(SUBMAKE_FLAGS) --keep-going tidy

tidy: $(patsubst %,tidy/%,$(filter %.c,$(FILES)))

tidy/%:
	@$(if $(filter tests/%,$*),,$(CC) $(BASE_FLAGS) $(WARNINGS) -Werror -fsyntax-only $*)
	@report=$$(clang-tidy --quiet $* -- $(BASE_FLAGS) $(TEST_FLAGS) $(ANALYSER_FLAGS) 2>&1) || \
		{ printf '%s\n' "$$report"; exit 1; }

format:
	@mk/packages.sh install clang-format
	@clang-format -i $(FILES)

clean:
	rm -rf $(BUILD)

help:
	@awk 'FNR == 1 { head = 1; if (NR > 1) print "" } head && !sub(/^# ?/, "") { head = 0 } head' \
		Makefile $(sort $(wildcard mk/*.mk))

include $(wildcard mk/*.mk)
-include $(patsubst %.o,%.d,$(call objects,$(SOURCES) $(TEST_SOURCES)))
