// The forms that stand for other forms: `include` and `cond-expand`; and where a library is found.
#pragma once

#include "core/front/scheme/expand/environment.h"

// Of (include NAME...). A name is relative to the file that has the form.
Forms included_forms(Environment environment, const Syntax *form, bool folds_case);

// Of (cond-expand CLAUSE...).
Forms chosen_forms(Environment environment, const Syntax *form);

// A new list, as `features` gives it.
Value feature_list(void);

// A library that is known by name. It is expanded, and so runs, where it is first imported.
typedef struct {
    const Syntax *definition; // (define-library NAME DECLARATION...)
    bool is_standard;
    const Script *begun_in;            // whose expansion has come to it
    const struct Interface *interface; // once it is expanded
} LibraryEntry;

LibraryEntry *library_declare(Environment environment, const Syntax *definition);

// NULL if there is none. (a b) may be in a/b.sld, beside the program.
LibraryEntry *library_entry(Environment environment, const Syntax *name);

// The name of the first standard library that exports `symbol`, or #f.
Value library_exporting(Expander *expander, Value symbol);
