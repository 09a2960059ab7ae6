# `make regress BASE=REVISION` gates the work tree against a revision; see docs/regression.md.
.PHONY: regress planted
regress:
	@BUILD='$(BUILD)' scripts/regress "$$BASE" $(REGRESS_FLAGS)

# `make planted PLANT='-D...'` links a slower copy of varelim aside, for the gate to catch.
planted: all
	$(call say,CC,scripts/gate/plant.c) $(COMPILE) $(PLANT) \
	  -c scripts/gate/plant.c -o $(BUILD)/plant.o
	$(call say,LINK,$(BUILD)/varelim-planted) \
	  $(CC) $(CODE_FLAGS) $(LDFLAGS) -rdynamic -Wl,--wrap=variant_run -o $(BUILD)/varelim-planted \
	  $(TIMED) $(call objects,timed,harness/cli/main.c) $(BUILD)/plant.o $(LIBRARIES)
