# make verdicts   asks solc whether it accepts each program of tests/lang/verdicts.txt

.PHONY: verdicts

verdicts: tests/oracle/node_modules/.installed
	node tests/lang/confirm_verdicts.mjs
