# Every variants/rules/NAME.rules becomes C, and so the shipped variant NAME. A large set has a C file
# of its own, and the others share one.
RULE_FILES := $(sort $(wildcard variants/rules/*.rules))
LARGE_SETS := $(filter %/c3.rules %/diller.rules,$(RULE_FILES))
GENERATED += $(LARGE_SETS:variants/%.rules=$(BUILD)/generated/%.c) $(BUILD)/generated/rules/small.c

WRITERS := $(addprefix variants/elimination/,back_end.c body.c entries.c pool.c) \
  $(wildcard variants/elimination/*/generate.c)
UNCOUNTED += $(WRITERS) \
  $(addprefix variants/elimination/,bulk.c link.c rule_variant.c graph/equations.c)
RULE_GENERATOR := $(sort $(WRITERS) variants/elimination/ship.tool.c variants/rows.c \
  $(addprefix variants/elimination/graph/,code.c reducer.c) \
  $(wildcard variants/elimination/saturated/*.c variants/uncurried/*.c))
$(BUILD)/ship-rules: $(call objects,timed,$(RULE_GENERATOR)) $(BUILD)/core.a
	$(call say,LINK,$@) $(LINK)

# A set may include any other. Its C is compiled again only if it has changed.
$(BUILD)/generated/rules/%.c.made: variants/rules/%.rules $(RULE_FILES) $(BUILD)/ship-rules
	$(call say,GEN,$<) $(call generate,$(BUILD)/ship-rules --large $<)
$(BUILD)/generated/rules/small.c.made: variants/rules $(RULE_FILES) $(BUILD)/ship-rules
	$(call say,GEN,variants/rules) \
	  $(call generate,$(BUILD)/ship-rules $(filter-out $(LARGE_SETS),$(RULE_FILES)))
