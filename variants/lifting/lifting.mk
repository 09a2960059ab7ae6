# Each part of fused's table of families becomes a C file, and one header chooses among the members.
FAMILY_TABLE := variants/lifting/fused/families.table
FAMILY_PARTS := $(shell sed -n 's/^part  *\([A-Za-z0-9_]*\).*/\1/p' $(FAMILY_TABLE))
FAMILY_SOURCES := $(FAMILY_PARTS:%=$(BUILD)/generated/fused/%.c)
FAMILY_HEADER := $(BUILD)/generated/fused/families.h
FAMILY_USERS := variants/lifting/fused/specialise.c variants/lifting/fused/pairs.c
GENERATED += $(FAMILY_SOURCES)

# Line numbers are all the debugging information that they need. The code is the same.
$(foreach kind,timed counting,$(call objects,$(kind),$(FAMILY_SOURCES))): private COMPILE += -g1
$(foreach kind,timed counting,$(call objects,$(kind),$(FAMILY_USERS))): $(FAMILY_HEADER)

$(BUILD)/expand-families: $(CORE_OBJECTS) \
  $(call objects,timed,$(wildcard variants/lifting/families/*.tool.c))
	$(call say,LINK,$@) $(LINK)

# The tests run the generator.
$(BUILD)/varelim-tests: | $(BUILD)/expand-families

$(FAMILY_SOURCES): $(BUILD)/generated/fused/%.c: $(FAMILY_TABLE) $(BUILD)/expand-families
	$(call say,GEN,$@) $(call update,$(BUILD)/expand-families $< $*)
$(FAMILY_HEADER): $(FAMILY_TABLE) $(BUILD)/expand-families
	$(call say,GEN,$@) $(call update,$(BUILD)/expand-families $<)
