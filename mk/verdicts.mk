# make verdicts   asks solc whether it accepts each program of tests/lang/verdicts.txt

.PHONY: verdicts

verdicts:
	@command -v npm >/dev/null || mk/packages.sh install nodejs npm
	@test -d tests/oracle/node_modules/solc || \
		(cd tests/oracle && npm install --ignore-scripts --no-package-lock --no-audit --no-fund)
	node tests/lang/confirm_verdicts.mjs
