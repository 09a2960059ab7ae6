/* libvarelim: an interpreter inside your program. docs/embedding.md walks through an example.
 *
 *     cc program.c $(pkg-config --cflags --libs varelim)
 *
 * Failures. A function that returns an int gives 0 on success. One that returns a value or a
 * pointer gives 0 on failure. Then varelim_error says why, and the state is still usable. Inside a
 * host function it is otherwise for those that make or read a value: they fail the script, and
 * leave by longjmp as varelim_raise does.
 *
 * Memory. A value is safe in a local variable of the thread that uses the library, and so is the
 * text or the array that a function here returns. Anywhere else a value needs a handle: in memory
 * from malloc, in a global, behind a foreign object, or while another thread uses the library.
 *
 * Threads. Any thread may call, and all states share one lock. A call waits for that of another
 * thread, but fails once that has spent two seconds in one host function, which may be waiting too.
 */
#ifndef VARELIM_H
#define VARELIM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct Varelim Varelim;
typedef struct VarelimHandle VarelimHandle;
typedef uintptr_t VarelimValue; /* 0 is no value. Use one only with the state that it came from. */

/* States */

/* `variant` is what `varelim run -v` takes: "fused", "c2:pre=off", "mine.rules". Only a rule file
 * and "super" need a C compiler. A rule file may name functions that are defined before the first
 * script; a name that is still unbound then fails that script. */
Varelim *varelim_open(const char *variant);

/* Runs the finalisers that are left, and ends the state with its values and handles. It takes NULL.
 * It does nothing while the state is running. */
void varelim_close(Varelim *state);

/* The last failure of the state on this thread, or with NULL of any; "" if there was none. The text
 * lasts until the next failure. */
const char *varelim_error(Varelim *state);

/* The limits of each later call from outside a host function. 0 leaves the stack at 1 GB, the heap
 * at 2 GB, and time free. The heap is that of all states together. Time never interrupts a host
 * function: the script ends when that returns. */
int varelim_set_limits(Varelim *state, size_t stack_bytes, size_t heap_bytes, double seconds);

enum {
    VARELIM_ALLOW_FILES = 1, /* Scheme's files, `include`, standard input and the environment */
    VARELIM_ALLOW_EXIT = 2,  /* Scheme's `exit` ends the script, and its status is the result */
    VARELIM_EXACT_PLACES = 4 /* later scripts run slower, and every failure has its very place */
};

/* All are off at first. */
int varelim_set_options(Varelim *state, unsigned options);

/* Scripts */

/* Runs a .lam program. `result` may be NULL. What a script stores, as by `f := \x. x + 1`, later
 * ones of the same state read, as by `!f`. Its `print` writes to standard output. */
int varelim_eval(Varelim *state, const char *source, VarelimValue *result);

/* The same with a name for messages. One that ends in .scm, .ss or .sc makes it Scheme: the result
 * is that of the last form, and later Scheme scripts see its definitions. */
int varelim_eval_named(Varelim *state, const char *name, const char *source, VarelimValue *result);

/* Applies `function` to the arguments. A host function may call this and the two above. If that
 * fails by a limit or is left by an escape, so is the host function's caller once it returns. */
int varelim_call(Varelim *state, VarelimValue function, size_t count, const VarelimValue *arguments,
                 VarelimValue *result);

/* Host functions */

/* It has at least 256 KB of stack. No C++ exception may leave it. */
typedef VarelimValue VarelimFunction(Varelim *state, const VarelimValue *operands, void *data);

/* Its result depends on its operands alone, and it has no effect and calls no function of a script.
 * `prove` relies on that, and the variants for pure programs take no other function. */
enum { VARELIM_PURE = 1 };

/* Gives later scripts of this state a function of `arity` operands, from 0 to 1000. In .lam one of
 * none takes a dummy. It may hide a library function, but not an intrinsic such as `map`. */
int varelim_define(Varelim *state, const char *name, int arity, unsigned flags,
                   VarelimFunction *function, void *data);

/* Inside a host function: fails the script with this message, as printf formats it, and leaves by
 * longjmp, so free what you hold first. Elsewhere it sets the error and returns 0. */
VarelimValue varelim_raise(Varelim *state, const char *format, ...)
#ifdef __GNUC__
    __attribute__((format(printf, 2, 3)))
#endif
    ;

/* You write this one: `varelim --load FILE.c` calls it, and so can your program. */
void varelim_extend(Varelim *state);

/* Values */

typedef enum {
    VARELIM_NONE,
    VARELIM_INTEGER,
    VARELIM_BOOLEAN,
    VARELIM_FLOAT,
    VARELIM_STRING,
    VARELIM_LIST,
    VARELIM_VECTOR,
    VARELIM_TUPLE,
    VARELIM_DATA,
    VARELIM_FUNCTION,
    VARELIM_FOREIGN,
    VARELIM_SYMBOL,
    VARELIM_CHARACTER,
    VARELIM_OTHER /* such as a Scheme port: it can be shown, and passed back */
} VarelimKind;

VarelimKind varelim_kind(Varelim *state, VarelimValue value);

VarelimValue varelim_integer(Varelim *state, int64_t integer); /* fails beyond 63 bits */
VarelimValue varelim_boolean(Varelim *state, int truth);
VarelimValue varelim_float(Varelim *state, double number);

/* These copy the text, which must be UTF-8. A string is of the language of the latest script. */
VarelimValue varelim_string(Varelim *state, const char *text);
VarelimValue varelim_sized_string(Varelim *state, const char *bytes, size_t length);
VarelimValue varelim_symbol(Varelim *state, const char *name);
VarelimValue varelim_character(Varelim *state, uint32_t code_point);

/* A tuple has two items or more. To make data, call its constructor, which a script can return. */
VarelimValue varelim_list(Varelim *state, size_t count, const VarelimValue *items);
VarelimValue varelim_vector(Varelim *state, size_t count, const VarelimValue *items);
VarelimValue varelim_tuple(Varelim *state, size_t count, const VarelimValue *items);

/* A value that holds `pointer`, prints as <name>, and equals only itself. `finalise`, which may be
 * NULL, gets the pointer once: during some call after the value is out of reach, or when the state
 * closes. Of this library it may call only varelim_release. */
VarelimValue varelim_foreign(Varelim *state, const char *name, void *pointer,
                             void (*finalise)(void *pointer));

/* Each of these fails on a value of another kind, with a type error. */
int64_t varelim_to_integer(Varelim *state, VarelimValue value);
int varelim_to_boolean(Varelim *state, VarelimValue value);
double varelim_to_float(Varelim *state, VarelimValue value);
uint32_t varelim_to_character(Varelim *state, VarelimValue value);
void *varelim_to_foreign(Varelim *state, VarelimValue value, const char *name);

/* A copy in UTF-8 of a string, or of the name of a symbol or of data's constructor. A string may
 * hold NUL, and the second gives its length in bytes. */
const char *varelim_to_string(Varelim *state, VarelimValue value);
const char *varelim_to_sized_string(Varelim *state, VarelimValue value, size_t *length);

/* A copy of the items of a list, a vector or a tuple, or of the fields of data. */
const VarelimValue *varelim_to_items(Varelim *state, VarelimValue value, size_t *count);

/* Any value, as the language of the latest script writes it. */
const char *varelim_show(Varelim *state, VarelimValue value);

/* Handles */

/* Keeps the value alive until the handle is released, which takes NULL, or the state is closed. */
VarelimHandle *varelim_keep(Varelim *state, VarelimValue value);
VarelimValue varelim_kept(const VarelimHandle *handle);
void varelim_release(VarelimHandle *handle);

#ifdef __cplusplus
}
#endif

#endif
