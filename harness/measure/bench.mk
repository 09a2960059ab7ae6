# `make bench BENCH_FLAGS='-v c1,c2'` passes options to `varelim bench`, as the other targets do.
.PHONY: figure-packages bench real peers native lazy

# Runs the suite $(1) and draws its report.
define bench_and_report
	@mkdir -p $(BUILD)/results
	$(BUILD)/varelim bench $(1) -o $(BUILD)/results/$(1).json $(BENCH_FLAGS)
	@$(BUILD)/varelim report $(BUILD)/results/$(1).json -o $(BUILD)/results/$(1) >/dev/null
	@echo "Samples: $(BUILD)/results/$(1).json"
	@echo "Figures: $(BUILD)/results/$(1)/ (open index.html)"
endef

# Installed while the build runs, but after the build's own packages.
figure-packages: | $(BUILD)/flags
	@scripts/setup figures

bench: figure-packages all
	$(call bench_and_report,quick)

real: all
	@scripts/setup figures scheme
	$(call bench_and_report,real)
	$(call bench_and_report,scheme)
	$(call bench_and_report,loops)
	@scripts/docs/section $(BUILD)/varelim $(BUILD)/results docs/real-programs.md Results

peers: all
	@scripts/setup figures peers
	$(call bench_and_report,peers)
	$(call bench_and_report,erlang)
	$(call bench_and_report,growth)

native: all
	@scripts/setup figures native
	$(call bench_and_report,native)
	$(call bench_and_report,sorts)
	@scripts/docs/section $(BUILD)/varelim $(BUILD)/results docs/performance.md 'Native compilers'

lazy: all
	@scripts/setup figures lazy
	$(call bench_and_report,lazy)
	$(call bench_and_report,streams)
