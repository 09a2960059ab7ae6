# `make scheme` gets the programs of the suite `scheme` and measures them. It installs nothing, so
# it needs no root: a peer that is missing is skipped, and named.
.PHONY: scheme
scheme: all
	@mkdir -p $(BUILD)/results
	$(BUILD)/varelim bench scheme -o $(BUILD)/results/scheme.json $(BENCH_FLAGS)
