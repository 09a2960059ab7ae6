# `make fuzz` runs each reader under libFuzzer, ASan and UBSan; `make fuzz-rules` runs one.
FUZZ_SECONDS ?= 300
FUZZ_TARGETS := program scheme rules suite results

.PHONY: fuzz fuzzers $(FUZZ_TARGETS:%=fuzz-%)
fuzz: $(FUZZ_TARGETS:%=fuzz-%)

$(FUZZ_TARGETS:%=fuzz-%): fuzz-%: fuzzers
	tests/fuzz/run $(BUILD)/fuzz $* $(FUZZ_SECONDS)

fuzzers:
	@scripts/setup fuzz
	$(MAKE) BUILD=$(BUILD)/fuzz CC=clang CFLAGS='-g $(SANITIZERS) -fsanitize=fuzzer-no-link' \
	  $(FUZZ_TARGETS:%=$(BUILD)/fuzz/%-fuzzer)

FUZZED := $(CORE) $(HARNESS) \
  $(filter variants/elimination/% variants/uncurried/% variants/rows.c,$(EVALUATORS))
$(BUILD)/generated/start/fuzzed.c.made: $(call objects,timed,$(FUZZED))
$(BUILD)/%-fuzzer: $(BUILD_INFO) $(call start_table,fuzzed) \
  $(call objects,timed,$(FUZZED) tests/fuzz/driver.fuzz.c tests/fuzz/%.fuzz.c)
	$(call say,LINK,$@) $(LINK) -fsanitize=fuzzer
