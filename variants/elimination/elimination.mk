# Every variants/rules/NAME.rules becomes C, and so the shipped variant NAME.
RULE_FILES := $(sort $(wildcard variants/rules/*.rules))
RULE_SOURCES := $(patsubst variants/%.rules,$(BUILD)/generated/%.c,$(RULE_FILES))
GENERATED += $(RULE_SOURCES)

# Line numbers are all the debugging information that they need. The code is the same.
$(foreach kind,timed counting,$(call objects,$(kind),$(RULE_SOURCES))): private COMPILE += -g1

RULE_READER := $(addprefix variants/elimination/,reader.c rule.c combinator.c family.c overlap.c)
$(BUILD)/ship-rules: $(CORE_OBJECTS) \
  $(call objects,timed,$(RULE_READER) $(addprefix variants/elimination/,generate.c ship.tool.c))
	$(LINK)

# A set may include any other. Its C is compiled again only if it has changed.
$(BUILD)/generated/rules/%.c: variants/rules/%.rules $(RULE_FILES) $(BUILD)/ship-rules
	@$(call update,$(BUILD)/ship-rules $<)
