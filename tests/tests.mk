# `make test ONLY='parser/*'` runs the tests that match.
.PHONY: test test-packages
test: all $(BUILD)/varelim-tests
	$(BUILD)/varelim-tests $(if $(ONLY),--filter '$(ONLY)') $(TEST_FLAGS)

$(call objects,timed,$(TESTS)): | test-packages
test-packages: | $(BUILD)/flags
	@scripts/setup test
