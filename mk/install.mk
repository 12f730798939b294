# make install        under PREFIX (default /usr/local), staged in DESTDIR if that is set
# make uninstall      removes what it put there
# make deb            builds build/xtlcheck_VERSION_ARCHITECTURE.deb
# make install-test   installs from the package and from a clone, and uses both

PREFIX ?= /usr/local
INSTALL ?= install
installed = "$(DESTDIR)$(PREFIX)/$(1)"

.PHONY: install uninstall deb install-test

install: all
	$(INSTALL) -D -m 755 $(BUILD)/xtlcheck $(call installed,bin/xtlcheck)
	$(INSTALL) -D -m 644 packaging/xtlcheck.1 $(call installed,share/man/man1/xtlcheck.1)
	$(INSTALL) -D -m 644 packaging/xtlcheck.bash \
		$(call installed,share/bash-completion/completions/xtlcheck)
	$(INSTALL) -D -m 755 packaging/xtlcheck.sbatch $(call installed,share/xtlcheck/xtlcheck.sbatch)
	rm -rf $(call installed,share/doc/xtlcheck) $(call installed,share/xtlcheck/corpus)
	$(INSTALL) -d $(call installed,share/doc/xtlcheck)
	cp -R docs/. $(call installed,share/doc/xtlcheck)
	cp -R corpus $(call installed,share/xtlcheck/corpus)
	chmod -R u=rwX,go=rX $(call installed,share/doc/xtlcheck) $(call installed,share/xtlcheck/corpus)

uninstall:
	rm -f $(call installed,bin/xtlcheck) $(call installed,share/man/man1/xtlcheck.1) \
		$(call installed,share/bash-completion/completions/xtlcheck)
	rm -rf $(call installed,share/xtlcheck) $(call installed,share/doc/xtlcheck)

deb:
	@mk/packages.sh install $(PACKAGES) dpkg-dev binutils
	@rm -rf $(BUILD)/deb
	@$(MAKE) $(SUBMAKE_FLAGS) --silent install DESTDIR=$(BUILD)/deb/root PREFIX=/usr
	@packaging/build-deb.sh $(BUILD)/deb $(BUILD)

install-test: deb
	@mk/packages.sh install git clang groff-base
	tests/install/manual.sh $(BUILD)/xtlcheck
	tests/install/install.sh $(BUILD)
