# `make test ONLY='parser/*'` runs the tests that match.
.PHONY: test test-packages
COMMANDS := all
test: $(COMMANDS) $(BUILD)/varelim-tests
	$(BUILD)/varelim-tests $(if $(ONLY),--filter '$(ONLY)') $(TEST_FLAGS)

$(call objects,timed,$(TESTS)): | test-packages
test-packages: | $(BUILD)/flags
	@scripts/setup test

SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
.PHONY: test-sanitized
# The corpus runs no command, and the counting build would double the time to compile.
test-sanitized:
	$(MAKE) BUILD=$(BUILD)/sanitized CFLAGS='-g1 $(SANITIZERS)' \
	  $(if $(ONLY),,ONLY='corpus/*' COMMANDS=) test
