PREFIX ?= /usr/local

# Through the environment, so that a path with spaces or quotes stays one word.
export PREFIX DESTDIR

.PHONY: install uninstall dist
install: all library $(BUILD)/varelim.1
	@scripts/setup figures || echo 'Without gnuplot, `varelim report` writes tables only.'
	@packaging/install $(BUILD) "$$DESTDIR$$PREFIX"
	@packaging/install-library $(BUILD) "$$DESTDIR$$PREFIX" $(VERSION)

uninstall:
	@packaging/install --remove "$$DESTDIR$$PREFIX"
	@packaging/install-library --remove "$$DESTDIR$$PREFIX"

$(BUILD)/varelim.1: packaging/varelim.1.in packaging/manual.awk $(BUILD)/varelim
	$(call say,MAN,$@) $(BUILD)/varelim describe | \
	  awk -v version=$(VERSION) -f packaging/manual.awk - $< >$@

# The last commit, with a file that names it for builds that have no git.
dist:
	@mkdir -p $(BUILD)
	@git archive --prefix=varelim-$(VERSION)/ -o $(BUILD)/varelim-$(VERSION).tar.gz \
	  --add-virtual-file="varelim-$(VERSION)/COMMIT:$$(git rev-list --max-count=1 \
	    --encoding=UTF-8 --abbrev=12 --format='%h %ct' HEAD -- | tail -n 1)" HEAD
	@echo "Wrote $(BUILD)/varelim-$(VERSION).tar.gz, from the last commit."
