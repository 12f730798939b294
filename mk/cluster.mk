# make cluster-test   starts a Slurm of its own on loopback, runs four shards on it, and merges them

.PHONY: cluster-test

cluster-test:
	@mk/packages.sh install $(PACKAGES) iproute2
	@tests/cluster/packages.sh
	@$(MAKE) $(SUBMAKE_FLAGS) all
	tests/cluster/slurm.sh $(BUILD)/xtlcheck
