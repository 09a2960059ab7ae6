# libvarelim: the runtime as one object, in which only the names of varelim.h are global.
.PHONY: library
SONAME := libvarelim.so.$(firstword $(subst ., ,$(VERSION)))
library: $(BUILD)/libvarelim.a $(BUILD)/libvarelim.so

$(BUILD)/generated/library_tables.c.made: $$(LIBRARY_OBJECTS)
	@$(call generate,scripts/library-tables $^)

$(BUILD)/libvarelim.o: $$(LIBRARY_OBJECTS) $(call objects,timed,$(BUILD)/generated/library_tables.c)
	$(call say,LINK,$@) $(CC) -r -nostdlib -o $@ $^ && $(or $(OBJCOPY),objcopy) \
	  $$(grep -o '\bvarelim_[a-z_]*(' core/embed/varelim.h | sed 's/^/-G /; s/(//') $@

$(BUILD)/libvarelim.a: $(BUILD)/libvarelim.o
	$(call say,AR,$@) rm -f $@ && $(AR) rcs $@ $<

# It stays loaded, since libgc keeps pointers into it.
$(BUILD)/libvarelim.so: $(BUILD)/libvarelim.o core/embed/exports.map
	$(call say,LINK,$@) $(CC) $(CODE_FLAGS) $(LDFLAGS) -shared -Wl,-soname,$(SONAME),-z,nodelete \
	  -Wl,--version-script=core/embed/exports.map -o $@ $< $(filter-out -ljansson,$(LIBRARIES)) && \
	  ln -sf libvarelim.so $(BUILD)/$(SONAME)

.PHONY: embedding
embedding: library
	scripts/measure-embedding $(BUILD)
