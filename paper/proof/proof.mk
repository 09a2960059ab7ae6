# The Coq proof, and its tie to the translations that varelim makes. Nothing else needs Coq.

.PHONY: proof
proof: $(BUILD)/varelim
	@scripts/setup proof
	paper/proof/check $(BUILD)/proof
	paper/proof/tie $(BUILD)/varelim $(BUILD)/proof/samples
