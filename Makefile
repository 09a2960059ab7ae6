# Everything built goes to $(BUILD). A folder with rules of its own keeps them in a .mk file.
VERSION := 0.1.0
BUILD ?= build
# An object's path holds its source's, where `..` would make timed and counting objects one file.
override BUILD := $(if $(findstring ..,$(BUILD)),$(abspath $(BUILD)),$(BUILD))
# Valgrind 3.19 cannot read the DWARF 5 that clang writes.
CFLAGS ?= -gdwarf-4
# Variables cost a third of the compiler's time, so by default there are only line numbers, and in
# the counting executable not even those.
DEBUGGING := $(if $(filter file,$(origin CFLAGS)),-g1)

# One set of flags for every evaluator, and for code compiled at run time. -O2 is not optional: tail
# calls are the C compiler's. With -fPIC and -fno-plt a loaded rule set costs what a linked one does.
# A function starts a cache line wherever it lies, and has a section by which it can be moved.
CODE_FLAGS := -std=gnu11 -O2 -fPIC -fno-plt -fno-semantic-interposition -fno-strict-aliasing \
  -fno-stack-protector -falign-functions=64 -ffunction-sections -fdata-sections \
  -U_FORTIFY_SOURCE -D_GNU_SOURCE $(CFLAGS)
# At any other level the compiler makes only some tail calls, or none, and limits.c says so.
ifeq ($(filter -O2 -O3 -Ofast,$(lastword $(filter -O%,$(CODE_FLAGS)))),)
CODE_FLAGS += -foptimize-sibling-calls -DVARELIM_UNOPTIMISED
$(warning without -O2, a long loop may overflow the stack, and times mean nothing. \
  To debug with tail calls, use CFLAGS=-g3)
endif
WARNINGS := -Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wundef \
  -Werror=switch -Wno-missing-field-initializers
COMPILE = $(CC) $(strip $(CODE_FLAGS) $(DEBUGGING)) $(WARNINGS) $(CPPFLAGS) -I. -I$(BUILD)/generated
LIBRARIES := -lgc -ljansson -lunistring -lm -ldl
LINK = $(CC) $(CODE_FLAGS) $(LDFLAGS) -rdynamic -o $@ $(filter %.o %.a,$^) $(LIBRARIES)
ARCHIVE = $(call say,AR,$@) rm -f $@ && $(AR) rcs $@ $^

# $(call say,WORD,FILE) before a command prints that line in its place. V=1 shows the command.
SILENT := $(findstring s,$(firstword -$(MAKEFLAGS)))
say = $(if $(filter 1,$(V)),,@$(if $(SILENT),,printf '  %-6s %s\n' '$(1)' '$(2)';))

sources = $(sort $(shell find $(1) -name '*.c' ! -name '*.tool.c' ! -name '*.fuzz.c'))
objects = $(patsubst %.c,$(BUILD)/$(1)/%.o,$(2))
CORE := $(call sources,core)
EVALUATORS := $(call sources,variants)
HARNESS := $(filter-out harness/cli/main.c,$(call sources,harness))
TESTS := $(call sources,tests)
GENERATED :=

# Use every core, unless several goals are given: nothing may compile beside a measurement.
ifeq ($(MAKELEVEL)$(word 2,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(shell nproc)
endif

.PHONY: all bench clean FORCE
.SUFFIXES:
.SECONDEXPANSION:
.DELETE_ON_ERROR:
.SECONDARY:
all: $(BUILD)/varelim $(BUILD)/varelim-counting

# A fragment may add generated evaluator sources to GENERATED, and link a generator (a *.tool.c
# file) with $(LINK) from its own $(call objects,timed,...) and then $(BUILD)/core.a.
# UNCOUNTED are the sources that count nothing while a program runs: one object serves both builds.
UNCOUNTED := $(filter core/front/% core/rules/% core/system/% core/registry.c \
  $(patsubst %,core/base/%.c,limits signals stack start) \
  $(patsubst %,core/syntax/%.c,decision effects lowering match operators pattern purify reading) \
  $(patsubst %,variants/sequential/%.c,abstraction control expression instruction transfers) \
  variants/machines/sestoft/code.c,$(CORE) $(EVALUATORS))
BUILD_INFO := $(call objects,timed,$(BUILD)/generated/build_info.c)
start_table = $(call objects,timed,$(BUILD)/generated/start/$(1).c)
include $(filter-out $(BUILD)/% build/%,$(wildcard */*.mk */*/*.mk))

# Generated code never needs more than line numbers. The code is the same.
GENERATED_DEBUGGING := -g1
$(foreach kind,timed counting,$(call objects,$(kind),$(GENERATED))): \
  private COMPILE += $(GENERATED_DEBUGGING) $(GENERATED_FLAGS)

RUNTIME := $(CORE) $(EVALUATORS) $(GENERATED)
# For a fragment, as $$(LIBRARY_OBJECTS): all that it takes to run a program.
LIBRARY_OBJECTS := $(call objects,timed,$(RUNTIME)) $(BUILD_INFO) $(call start_table,runtime)
SHARED := $(call objects,timed,$(HARNESS)) $(BUILD_INFO) $(call start_table,runtime)
TIMED := $(call objects,timed,$(RUNTIME)) $(SHARED)
COUNTING := $(call objects,counting,$(filter-out $(UNCOUNTED),$(RUNTIME))) \
  $(call objects,timed,$(UNCOUNTED)) $(SHARED)

$(BUILD)/varelim: $(TIMED) $(call objects,timed,harness/cli/main.c)
	$(call say,LINK,$@) scripts/carry-object '$(CC)' $(BUILD)/carried.o $^ && \
	  $(LINK) $(BUILD)/carried.o
$(BUILD)/varelim-counting: $(COUNTING) $(call objects,timed,harness/cli/main.c)
	$(call say,LINK,$@) $(LINK)
$(BUILD)/varelim-tests: $(TIMED) $(call objects,timed,$(TESTS))
	$(call say,LINK,$@) $(LINK) -lcriterion

$(BUILD)/core.a: $(call objects,timed,$(CORE)) $(call start_table,core)
	$(ARCHIVE)

# See core/base/start.h. A table is made from the objects that it depends on.
UNIT = $(if $(filter $<,$(RUNTIME)),-DVARELIM_UNIT=$(shell echo '$(<:$(BUILD)/%=%)' | tr -cs '[:alnum:]' _))
$(BUILD)/generated/start/core.c.made: $(call objects,timed,$(CORE))
$(BUILD)/generated/start/runtime.c.made: $(call objects,timed,$(RUNTIME))
$(BUILD)/generated/start/%.c.made: $(BUILD)/sources
	@$(call generate,scripts/start-table $(filter %.o,$^))

$(BUILD)/timed/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(call say,CC,$<) $(COMPILE) $(UNIT) -MMD -MP -c $< -o $@
$(BUILD)/counting/%.o: %.c $(BUILD)/flags
	@mkdir -p $(@D)
	$(call say,CC,$< (counting)) $(COMPILE) $(UNIT) $(if $(DEBUGGING),-g0) -MMD -MP \
	  -DVARELIM_COUNTING -c $< -o $@

# A generated file is rewritten only when its contents change. FILE.made says when it was last made,
# and a rule for that has $(call generate,COMMAND) as its recipe.
rewrite = mkdir -p $(@D) && $(1) >$(2).new && { cmp -s $(2).new $(2) && rm $(2).new || mv $(2).new $(2); }
update = $(call rewrite,$(1),$@)
generate = $(call rewrite,$(1),$(@:.made=)) && touch $@
$(BUILD)/generated/%: $(BUILD)/generated/%.made ;

# So that what a removed file defined leaves the tables.
$(BUILD)/sources: FORCE
	@$(call update,echo $(RUNTIME))
$(BUILD)/flags: FORCE
	@scripts/setup build
	@$(call update,echo '$(COMPILE)')
	@scripts/note-source-tree $(BUILD)
$(BUILD)/generated/build_info.c: FORCE | $(BUILD)/flags
	@$(call update,scripts/build-info '$(VERSION)' '$(CC)' '$(strip $(CODE_FLAGS))' '$(LDFLAGS)')

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/timed $(BUILD)/counting -name '*.d' 2>/dev/null)
