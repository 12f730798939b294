# make limits-long   make limits, and each limit under every command, with and without --full, on
#                    2 and on 1,024 engines

.PHONY: limits-long

limits-long:
	@XTLCHECK_SLOW_TESTS=all CK_RUN_SUITE=limits $(MAKE) --no-print-directory test
