# `make paper` typesets the committed reference run; `make reference paper` measures it again first.
.PHONY: paper reference
paper: $(BUILD)/varelim
	@scripts/setup paper
	paper/build $(BUILD)

reference: all
	scripts/measure-reference $(BUILD)
	scripts/docs/refresh $(BUILD)/varelim
