# Every variants/rules/NAME.rules becomes C, and so the shipped variant NAME.
RULE_FILES := $(sort $(wildcard variants/rules/*.rules))
RULE_SOURCES := $(patsubst variants/%.rules,$(BUILD)/generated/%.c,$(RULE_FILES))
GENERATED += $(RULE_SOURCES)

# Line numbers are all the debugging information that they need. The code is the same.
$(foreach kind,timed counting,$(call objects,$(kind),$(RULE_SOURCES))): private COMPILE += -g1

RULE_GENERATOR := $(addprefix variants/elimination/,ship.tool.c back_end.c body.c entries.c pool.c) \
  $(addprefix variants/elimination/graph/,generate.c code.c reducer.c) \
  $(wildcard $(addprefix variants/,elimination/curried/*.c elimination/saturated/*.c uncurried/*.c))
$(BUILD)/ship-rules: $(CORE_OBJECTS) $(call objects,timed,$(RULE_GENERATOR))
	$(call say,LINK,$@) $(LINK)

# A set may include any other. Its C is compiled again only if it has changed.
$(BUILD)/generated/rules/%.c: variants/rules/%.rules $(RULE_FILES) $(BUILD)/ship-rules
	$(call say,GEN,$<) $(call update,$(BUILD)/ship-rules $<)
