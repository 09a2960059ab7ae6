// What `varelim bench` and `varelim sample` say to each other. With --against they are different
// builds, so keys may be added here and nothing may change without a new PROTOCOL.
//
//     varelim sample build                        how this executable was built
//     varelim sample open VARIANT                 its name, and what can be taken out of it
//     varelim sample prove VARIANT                the verdict on its rules; a build may lack this
//     varelim sample load VARIANT DIALECT         translates the program on standard input
//     varelim sample run  VARIANT DIALECT SIZE    and applies it to SIZE, inside RUN_PHASE
//     varelim sample link LAYOUT PATH             links itself again; a build may lack this
//
// With --normal-form=term the answer of `run` is the program's normal form, and with
// --normal-form=applied that of the program applied to SIZE. A build may lack the option.
//
// A whole program, as Scheme's are, is not applied to SIZE, and its answer is its output. It is
// given --file=PATH, beside which its parts are, and --folder=PATH if it is to run elsewhere.
//
// An executable made by `link` is given --layout=LAYOUT, for its stack and the code that it loads.
//
// The reply is one JSON object on standard output, and the exit code is 0 whatever its status.
#pragma once

#include "core/syntax/term.h"
#include "harness/results/results.h"

enum { PROTOCOL = 1 };

// The function whose instructions callgrind counts.
#define RUN_PHASE "sample_run_phase"

// What a run computes.
typedef enum { TASK_VALUE, TASK_NORMAL_FORM, TASK_APPLIED_NORMAL_FORM } Task;

// Where a whole program is. All are NULL for any other.
typedef struct {
    const char *file;     // NULL also for standard input; absolute, if there is a folder
    const char *folder;   // where it runs; NULL for the working directory
    const char *included; // a hash of the other files that it is made of, if there are any
} ProgramPlace;

// An answer, abridged. A normal form also has its η-reduced text.
typedef struct {
    const char *text; // NULL if there is no answer
    const char *eta_reduced;
    bool up_to_eta; // `text` is the η-reduced one, and no more is known
} Answer;

typedef struct {
    Status status;
    const char *message;
    bool located;
    bool crashed;             // a signal ended the process: set by the caller, and never sent
    const char *variant_hash; // open, load, run: if the variant is a file
    // build
    Build build;
    const char *counting_executable;
    // open
    const char *name;
    const char *absence; // why its host cannot be run here, or NULL
    Strings switches;    // the modifiers that can still be set to off
    Strings rules;       // every declaration; after `load`, those that fired
    // prove
    const char *soundness;
    bool needs_types;
    // load, run
    int64_t load_ns;
    NamedCounts counts; // beyond the size of the code, only from the counting executable
    // What explains a change: "entries K" and "rule s" from the counting executable, if its build
    // has them, and "function NAME" from whoever ran it under callgrind.
    NamedCounts details;
    bool again; // it compiled code for its layout, and leaves the run to a fresh process
    // run
    const char *answer;
    const char *eta_reduced; // these two as in Answer
    bool up_to_eta;
    int64_t run_ns;
    int64_t cpu_ns;
    int64_t peak_bytes;
    int64_t collections;
    int64_t collection_ns;
} Reply;

const char *reply_print(const Reply *reply);

// False if `text` is no reply of this protocol.
bool reply_parse(const char *text, Reply *reply);

// A long answer is replaced by its start and its hash, so that equal answers stay equal.
const char *answer_abridged(const char *answer);

// That of a whole program: its output without the last line end, abridged.
const char *answer_of_output(const char *bytes, size_t length);

// The answer of a run that gave `value` and printed `output`. A whole program's value is its exit
// code, and this fails unless that is 0.
const char *answer_of_run(bool is_whole, Value value, const Text *output);

Answer answer_of_normal_form(const Term *form, bool up_to_eta);
Answer reply_answer(const Reply *reply);

// Up to η, if that is all that is known of either.
bool answers_agree(Answer left, Answer right);
