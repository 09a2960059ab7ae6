# `make test ONLY='parser/*'` runs the tests that match.
.PHONY: test test-packages
test: all library $(addprefix $(BUILD)/,varelim-tests varelim-with-rows guest)
	$(BUILD)/varelim-tests $(if $(ONLY),--filter '$(ONLY)') $(TEST_FLAGS)

$(BUILD)/varelim-with-rows: $$(TIMED) \
  $(call objects,timed,harness/cli/main.c tests/core/runtime/rows.tool.c)
	$(call say,LINK,$@) $(LINK)

$(BUILD)/guest: $(call objects,timed,tests/core/embed/guest.tool.c) $(BUILD)/libvarelim.so
	$(call say,LINK,$@) $(CC) $(CODE_FLAGS) $(LDFLAGS) -o $@ $^ -Wl,-rpath,'$$ORIGIN' -lgc

# Most tests run once, so optimising them costs more than it saves. Others define evaluators, or
# measure the stack.
$(call objects,timed,$(filter-out tests/corpus/% tests/support/% %/faults_test.c,$(TESTS))): \
  private COMPILE += -O0
$(call objects,timed,$(TESTS)): | test-packages
test-packages: | $(BUILD)/flags
	@scripts/setup test

# The corpus and the library's tests run no command, and need little of the harness.
CORPUS_HARNESS := harness/check/subject.c $(call sources,harness/check/reference harness/check/terms)
$(BUILD)/corpus-harness.a: $(call objects,timed,$(CORPUS_HARNESS))
	$(ARCHIVE)
$(BUILD)/corpus-tests: $(call objects,timed,$(call sources,tests/corpus tests/support)) \
  $(call objects,timed,tests/core/embed/embedding_test.c) $$(LIBRARY_OBJECTS) \
  $(BUILD)/corpus-harness.a
	$(call say,LINK,$@) $(LINK) -lcriterion

SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all
# In generated code UBSan traps, as its messages take long to compile. The corpus names the case.
SANITIZED = $(MAKE) BUILD=$(BUILD)/sanitized CFLAGS='-g1 $(SANITIZERS)' \
  GENERATED_FLAGS=-fsanitize-undefined-trap-on-error

.PHONY: sanitized test-sanitized
sanitized:
	+$(SANITIZED) $(addprefix $(BUILD)/sanitized/,corpus-tests guest libvarelim.a)
ifdef ONLY
test-sanitized:
	+$(SANITIZED) test
else
test-sanitized: sanitized
	$(BUILD)/sanitized/corpus-tests $(TEST_FLAGS)
endif
