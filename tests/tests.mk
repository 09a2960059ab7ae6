# `make test ONLY='parser/*'` runs the tests that match.
.PHONY: test test-packages
test: all $(BUILD)/varelim-tests
	$(BUILD)/varelim-tests $(if $(ONLY),--filter '$(ONLY)') $(TEST_FLAGS)

$(call objects,timed,$(TESTS)): | test-packages
test-packages: | $(BUILD)/flags
	@scripts/setup test

# The corpus runs no command, and needs little of the harness.
CORPUS_HARNESS := harness/check/subject.c $(call sources,harness/check/reference harness/check/terms)
$(BUILD)/corpus-harness.a: $(call objects,timed,$(CORPUS_HARNESS))
	$(ARCHIVE)
$(BUILD)/corpus-tests: $(call objects,timed,$(call sources,tests/corpus tests/support)) \
  $$(LIBRARY_OBJECTS) $(BUILD)/corpus-harness.a
	$(call say,LINK,$@) $(LINK) -lcriterion

SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
# In generated code UBSan traps, as its messages take long to compile. The corpus names the case.
SANITIZED = $(MAKE) BUILD=$(BUILD)/sanitized CFLAGS='-g1 $(SANITIZERS)' \
  GENERATED_FLAGS=-fsanitize-undefined-trap-on-error

.PHONY: sanitized test-sanitized
sanitized:
	+$(SANITIZED) $(BUILD)/sanitized/corpus-tests
ifdef ONLY
test-sanitized:
	+$(SANITIZED) test
else
test-sanitized: sanitized
	$(BUILD)/sanitized/corpus-tests $(TEST_FLAGS)
endif
