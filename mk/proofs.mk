# make proofs        the tests of `prove` that CI runs: the claims, cvc5 on their queries, the
#                    planted faults, and a few random contracts
# make proofs-long   checks the claims' marks by fuzzing, and tries the faulty contracts and
#                    RANDOM_CONTRACTS random ones

.PHONY: proofs proofs-long proofs-tools

PROOFS := $(BUILD)/proofs
RANDOM_CONTRACTS ?= 1000
PROOF_CAMPAIGN = python3 -B tests/prove/campaign.py $(BUILD) $(PROOFS)/random

$(BUILD)/write-contracts: $(LIBRARY) \
		$(call objects,tests/prove/write_contracts.c $(wildcard tests/support/random_*.c))
	@echo "  LD  $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(LIBRARY) $(LIBS) -o $@

proofs-tools:
	@mk/packages.sh install $(PACKAGES) check python3 z3 cvc5
	@$(MAKE) $(SUBMAKE_FLAGS) all $(BUILD)/write-contracts
	@rm -rf $(PROOFS)

proofs: proofs-tools
	@python3 -B tests/prove/claims.py $(BUILD)/xtlcheck $(PROOFS)/claims
	@python3 -B tests/prove/second_solver.py $(PROOFS)/claims
	@python3 -B tests/prove/planted.py --build $(BUILD) --libraries='$(LIBS)' \
		--compiler='$(MUTANT_COMPILER)'
	@$(PROOF_CAMPAIGN) asserts 10

proofs-long: proofs-tools
	@python3 -B tests/prove/claims.py $(BUILD)/xtlcheck $(PROOFS)/claims --search
	@python3 -B tests/prove/faulty.py $(BUILD)/xtlcheck $(PROOFS)/faulty corpus/faulty \
		$(wildcard ../shared/cases/faulty)
	@$(PROOF_CAMPAIGN) asserts $(RANDOM_CONTRACTS)
	@$(PROOF_CAMPAIGN) properties $$(($(RANDOM_CONTRACTS) / 10))

-include $(wildcard $(BUILD)/obj/tests/prove/write_contracts.d)
