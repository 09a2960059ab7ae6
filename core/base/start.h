// What a file does before it is first needed, such as registering an evaluator:
//
//     AT_START(register_rule_files) {
//         registry_add_file_type(".rules", open_file);
//     }
//
// The build lists these functions in a table (scripts/start-table). That also keeps their files in
// a link from a static library, which drops one that has only a constructor. They run in no
// particular order, and before the heap has started.
#pragma once

// The build gives each file of core/ and variants/ a name in VARELIM_UNIT. No table knows any other
// file, such as one that is loaded at run time, and there the function is a constructor.
#ifdef VARELIM_UNIT
#define START_SYMBOL(unit, name) varelim_start_##unit##_##name
#define START_IN(unit, name)             \
    void START_SYMBOL(unit, name)(void); \
    void START_SYMBOL(unit, name)(void)
#define AT_START(name) START_IN(VARELIM_UNIT, name)
#else
#define AT_START(name) __attribute__((constructor)) static void name(void)
#endif

// Ends with NULL.
extern void (*const start_table[])(void);

// Runs the table, unless that has been done.
void start_once(void);
