# The prelude of Scheme is built into the executable, as arrays of bytes that texts.c includes.
SCHEME_LIBRARIES := core/front/scheme/prelude/libraries.scm
SCHEME_DEFINITIONS := \
  $(filter-out $(SCHEME_LIBRARIES),$(sort $(wildcard core/front/scheme/prelude/*.scm)))
SCHEME_TEXTS := $(BUILD)/generated/scheme_definitions.inc $(BUILD)/generated/scheme_libraries.inc

$(BUILD)/generated/scheme_definitions.inc: $(SCHEME_DEFINITIONS)
$(BUILD)/generated/scheme_libraries.inc: $(SCHEME_LIBRARIES)
$(SCHEME_TEXTS):
	@mkdir -p $(@D)
	$(call say,GEN,$@) { od -An -v -td1 $^ | sed 's/[0-9][0-9]*/&,/g' && echo 0; } >$@

$(call objects,timed,core/front/scheme/expand/texts.c): $(SCHEME_TEXTS)
