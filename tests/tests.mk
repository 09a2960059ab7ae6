# `make test ONLY='parser/*'` runs the tests that match.
.PHONY: test test-packages
test: all $(BUILD)/varelim-tests
	$(BUILD)/varelim-tests $(if $(ONLY),--filter '$(ONLY)') $(TEST_FLAGS)

$(call objects,timed,$(TESTS)): | test-packages
test-packages: | $(BUILD)/flags
	@scripts/setup test

SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
.PHONY: test-sanitized
test-sanitized:
	$(MAKE) BUILD=$(BUILD)/sanitized CFLAGS='-g1 $(SANITIZERS)' ONLY='$(or $(ONLY),corpus/*)' test
