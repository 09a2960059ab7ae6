# `make docs` rewrites the measured figures of the manual from results/reference.
.PHONY: docs
docs: $(BUILD)/varelim
	@scripts/setup figures
	@scripts/docs/refresh $(BUILD)/varelim
