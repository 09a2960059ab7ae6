# Each part of fused's table of families becomes a C file, and one header chooses among the members.
FAMILY_TABLE := variants/lifting/fused/families.table
FAMILY_PARTS := $(shell sed -n 's/^part  *\([A-Za-z0-9_]*\).*/\1/p' $(FAMILY_TABLE))
FAMILY_SOURCES := $(FAMILY_PARTS:%=$(BUILD)/generated/fused/%.c)
FAMILY_HEADER := $(BUILD)/generated/fused/families.h
FAMILY_USERS := $(addprefix variants/lifting/fused/,specialise.c pairs.c rows.c)
UNCOUNTED_PARTS := $(filter-out %/allocating.c,$(FAMILY_SOURCES))
GENERATED += $(FAMILY_SOURCES)
UNCOUNTED += $(UNCOUNTED_PARTS) $(filter-out %/lists.c,$(wildcard variants/lifting/lifted/*.c)) \
  $(filter-out %/super.c,$(wildcard variants/lifting/super/*.c)) \
  $(addprefix variants/lifting/fused/,eliminate.c forms.c listing.c pairs.c placement.c) variants/rows.c
$(call objects,timed,$(UNCOUNTED_PARTS)): private COMPILE += -DUNCOUNTED_PART
# A member's name says more than its line would.
$(call objects,timed,$(FAMILY_SOURCES)): GENERATED_DEBUGGING := -g0
# This one is long to compile, and would otherwise be left to the end, with the other cores idle.
all: $(call objects,counting,$(filter-out $(UNCOUNTED_PARTS),$(FAMILY_SOURCES)))

$(foreach kind,timed counting,$(call objects,$(kind),$(FAMILY_USERS))): $(FAMILY_HEADER)

$(BUILD)/expand-families: $(call objects,timed,$(wildcard variants/lifting/families/*.tool.c)) \
  $(BUILD)/core.a
	$(call say,LINK,$@) $(LINK)

# The tests run the generator.
$(BUILD)/varelim-tests: | $(BUILD)/expand-families

$(FAMILY_SOURCES:=.made): $(BUILD)/generated/fused/%.c.made: $(FAMILY_TABLE) $(BUILD)/expand-families
	$(call say,GEN,$(@:.made=)) $(call generate,$(BUILD)/expand-families $< $*)
$(FAMILY_HEADER).made: $(FAMILY_TABLE) $(BUILD)/expand-families
	$(call say,GEN,$(FAMILY_HEADER)) $(call generate,$(BUILD)/expand-families $<)
