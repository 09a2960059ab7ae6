// The body of the combinator is the cut itself, with a call of an operand for each piece that is
// left out. The name spells the cut in prefix order, and ends in the number of variables.
#include "harness/discover/proposal.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "core/rules/combinator.h"
#include "core/rules/reader.h"
#include "core/runtime/library.h"

enum { LINE_COLUMNS = 100 };

// More than any cut without one, as a call may match a conditional and is to come after it.
enum { DEMANDS_OF_CONDITIONAL = 1000 };

// None starts a metavariable or a parameter, or spells `eq` after an `e`.
static const char VARIABLE_LETTERS[] = "xyzwvtspnhgdb";

static Name variable_name(const Binders *binder) {
    return name_from_bytes(&VARIABLE_LETTERS[binder->count - 1], 1);
}

static const Binders *binder_of(const Piece *variable) {
    const Binders *binder = variable->binders;
    while (binder->variable != variable->expr)
        binder = binder->outer;
    return binder;
}

// The variables of an operand that it receives, or those that it does not, outermost first.
static void add_variables(Strings *names, const Piece *operand, const Binders *binder,
                          bool received) {
    if (!binder)
        return;
    add_variables(names, operand, binder->outer, received);
    if (piece_receives(operand, binder) == received)
        vector_push(names, variable_name(binder));
}

static Strings variables_of(const Piece *operand, bool received) {
    Strings names = {0};
    add_variables(&names, operand, operand->binders, received);
    return names;
}

// Naming

typedef struct {
    Text name;
    size_t operands;
    size_t demands;
} Speller;

static const char *host_word(const Host *host) {
    static const char *const words[HOST_COUNT + 1] = {
        [HOST_ADD] = "add",    [HOST_SUBTRACT] = "sub",     [HOST_MULTIPLY] = "mul",
        [HOST_DIVIDE] = "div", [HOST_REMAINDER] = "rem",    [HOST_EQUAL] = "eq",
        [HOST_UNEQUAL] = "ne", [HOST_LESS] = "lt",          [HOST_LESS_EQUAL] = "le",
        [HOST_GREATER] = "gt", [HOST_GREATER_EQUAL] = "ge",
    };
    return words[host->id] ? words[host->id] : host->word;
}

// A host function with all its operands needs no word for its call.
static void spell_call(Speller *speller, const Piece *call) {
    int count = 0;
    for (; call->kind == PIECE_APPLY; call = call->children[0])
        count++;
    if (call->kind != PIECE_HOST || any_host_of(call->expr->value)->arity != count)
        text_format(&speller->name, "call%d-", count);
}

static void spell_operand(Speller *speller, const Piece *operand) {
    Strings received = variables_of(operand, true);
    size_t withheld = operand->binders->count - received.count;
    text_format(&speller->name, "e%s-", withheld ? strings_join(&received, "") : "");
    speller->demands += withheld;
}

// A leaf asks more than any operand, however narrow.
static void spell(Speller *speller, const Piece *piece, bool called) {
    static const char *const words[] = {[PIECE_ATOM] = "c",
                                        [PIECE_READ] = "ref",
                                        [PIECE_IF] = "if",
                                        [PIECE_LET] = "let",
                                        [PIECE_SEQUENCE] = "seq"};
    if (piece->kind <= PIECE_NARROW_OPERAND)
        spell_operand(speller, piece);
    else if (piece->kind == PIECE_HOST)
        text_format(&speller->name, "%s-", host_word(any_host_of(piece->expr->value)));
    else if (piece->kind == PIECE_VARIABLE)
        text_format(&speller->name, "%s-", variable_name(binder_of(piece)));
    else if (piece->kind != PIECE_APPLY)
        text_format(&speller->name, "%s-", words[piece->kind]);
    else if (!called)
        spell_call(speller, piece);
    if (piece->kind > PIECE_NARROW_OPERAND)
        speller->demands +=
            piece->child_count ? 1 : piece->binders->count + (piece->kind != PIECE_ATOM);
    speller->demands += piece->kind == PIECE_IF ? DEMANDS_OF_CONDITIONAL : 0;
    speller->operands += piece->kind <= PIECE_ATOM || piece->kind == PIECE_READ;
    for (size_t i = 0; i < piece->child_count; i++)
        spell(speller, piece->children[i], piece->kind == PIECE_APPLY && i == 0);
}

// The top of a cut is free, since all code has one.
static double rarity(const Piece *piece, bool is_free) {
    static const double bits[] = {
        [PIECE_ATOM] = 1.5,  [PIECE_HOST] = 3, [PIECE_VARIABLE] = 1.5, [PIECE_READ] = 2,
        [PIECE_APPLY] = 2.5, [PIECE_IF] = 2.5, [PIECE_LET] = 2.5,      [PIECE_SEQUENCE] = 2.5};
    double sum = is_free ? 0 : bits[piece->kind];
    if (piece->kind == PIECE_VARIABLE)
        sum += log2((double)piece->binders->count);
    if (piece->kind == PIECE_NARROW_OPERAND)
        sum += (double)variables_of(piece, false).count;
    for (size_t i = 0; i < piece->child_count; i++) {
        const Piece *child = piece->children[i];
        sum += rarity(child, piece->kind == PIECE_APPLY && i == 0 && child->kind == PIECE_APPLY);
    }
    return sum;
}

// if-eq-x-c-ey-e-2 has the combinator IF_EQ_X_C_Ey_E_2.
static Name combinator_name(Name rule) {
    Text name = {0};
    for (const char *word = rule; *word; word += *word == '-') {
        size_t length = strcspn(word, "-");
        bool operand = word[0] == 'e' && !string_starts_with(word, "eq-");
        text_add(&name, word == rule ? "" : "_");
        for (size_t i = 0; i < length; i++)
            text_add_char(&name, (char)(operand && i > 0 ? word[i] : toupper(word[i])));
        word += length;
    }
    return name_of(text_string(&name));
}

// A variable is named by its depth, and a pattern may bind a name only once.
static bool binds_twice(const Piece *piece, uint32_t *depths) {
    uint32_t depth = piece->kind == PIECE_LET ? UINT32_C(1) << piece->binders->count : 0;
    bool twice = *depths & depth;
    *depths |= depth;
    for (size_t i = 0; i < piece->child_count; i++)
        twice |= binds_twice(piece->children[i], depths);
    return twice;
}

const Proposal *proposal_of(const Piece *cut, const RuleSet *taken) {
    size_t operations = cut_operations(cut);
    if (cut->binders->count > MOST_CUT_VARIABLES || operations > MOST_CUT_OPERATIONS ||
        binds_twice(cut, &(uint32_t){0}))
        return NULL;
    Speller speller = {0};
    spell(&speller, cut, false);
    if (speller.operands > MOST_CUT_OPERANDS || speller.demands == 0)
        return NULL;
    text_format(&speller.name, "%zu", cut->binders->count);
    while (combinator_named(taken, combinator_name(text_string(&speller.name))))
        text_add_char(&speller.name, '\'');
    return NEW(Proposal, cut, name_of(text_string(&speller.name)), operations, speller.demands,
               rarity(cut, true));
}

// Writing

typedef struct {
    const Term *pattern;
    const Term *body;
} Sides;

typedef struct {
    Strings parameters;
    Strings result; // the arrow and the combinator, then each operand
    Strings conditions;
    size_t operands; // of each kind so far
    size_t atoms;
    size_t references;
} Writer;

static Name numbered(char letter, size_t number) {
    return name_of(string_format("%c%zu", letter, number));
}

static const Term *under(const Strings *variables, const Term *body) {
    for (size_t i = variables->count; i-- > 0;)
        body = term_lambda(variables->items[i], body);
    return body;
}

static void pass(Writer *writer, Name parameter, const Term *operand) {
    vector_push(&writer->parameters, parameter);
    vector_push(&writer->result,
                string_format(operand->kind == TERM_LAMBDA ? "(%s)" : "%s", term_string(operand)));
}

static Sides write_operand(Writer *writer, const Piece *operand) {
    Name metavariable = numbered('e', ++writer->operands);
    Name parameter = numbered('f', writer->operands);
    Sides sides = {term_variable(metavariable), term_variable(parameter)};
    Strings received = variables_of(operand, true);
    Strings withheld = variables_of(operand, false);
    pass(writer, parameter, under(&received, sides.pattern));
    for (size_t i = 0; i < received.count; i++)
        sides.body = term_apply(sides.body, term_variable(received.items[i]));
    if (withheld.count > 0)
        vector_push(&writer->conditions,
                    string_format("%s not in %s", strings_join(&withheld, ", "), metavariable));
    return sides;
}

static const Term *write_leaf(Writer *writer, const Piece *piece) {
    if (piece->kind == PIECE_HOST)
        return term_constant(piece->expr->value);
    if (piece->kind == PIECE_VARIABLE)
        return term_variable(variable_name(binder_of(piece)));
    bool atom = piece->kind == PIECE_ATOM;
    Name name = atom ? numbered('c', ++writer->atoms) : numbered('r', ++writer->references);
    pass(writer, name, term_variable(name));
    if (atom)
        return term_variable(name);
    vector_push(&writer->conditions, string_format("any %s", name));
    return term_get(store_reference(name));
}

static const Term *join(const Piece *piece, const Term *const *parts) {
    switch (piece->kind) {
    case PIECE_IF:
        return term_if(parts[0], parts[1], parts[2]);
    case PIECE_LET:
        return term_let(variable_name(piece->children[1]->binders), parts[0], parts[1]);
    case PIECE_SEQUENCE:
        return term_sequence(parts[0], parts[1]);
    default:
        return term_apply(parts[0], parts[1]);
    }
}

static Sides write_piece(Writer *writer, const Piece *piece) {
    if (piece->kind <= PIECE_NARROW_OPERAND)
        return write_operand(writer, piece);
    if (piece->child_count == 0) {
        const Term *leaf = write_leaf(writer, piece);
        return (Sides){leaf, leaf};
    }
    const Term *patterns[LENGTH(piece->children)] = {0};
    const Term *bodies[LENGTH(piece->children)] = {0};
    for (size_t i = 0; i < piece->child_count; i++) {
        Sides sides = write_piece(writer, piece->children[i]);
        patterns[i] = sides.pattern;
        bodies[i] = sides.body;
    }
    return (Sides){join(piece, patterns), join(piece, bodies)};
}

// On the same line if they fit, and else from a new one, which continues the declaration.
static void add_phrases(Text *text, Strings phrases) {
    const char *all = strings_join(&phrases, " ");
    for (size_t i = 0; i < phrases.count; i++) {
        const char *last = strrchr(text_string(text), '\n');
        size_t column = last ? strlen(last + 1) : text->length;
        bool fits = column + 1 + strlen(i == 0 ? all : phrases.items[i]) <= LINE_COLUMNS;
        text_format(text, fits ? " %s" : "\n    %s", phrases.items[i]);
    }
}

static void add_phrase(Text *text, const char *phrase) {
    add_phrases(text, (Strings){&phrase, 1});
}

const char *proposal_text(const Proposal *proposal) {
    Name combinator = combinator_name(proposal->name);
    Writer writer = {0};
    vector_push(&writer.result, string_format("=> %s", combinator));
    Sides sides = write_piece(&writer, proposal->cut);
    Strings variables = variables_of(&(Piece){PIECE_OPERAND, NULL, proposal->cut->binders}, true);
    for (size_t i = 0; i < variables.count; i++)
        vector_push(&writer.parameters, variables.items[i]);
    Text text = {0};
    text_format(&text, "combinator %s %s =", combinator, strings_join(&writer.parameters, " "));
    add_phrase(&text, term_string(sides.body));
    text_format(&text, "\nrule %s: %s", proposal->name,
                term_string(under(&variables, sides.pattern)));
    add_phrases(&text, writer.result);
    if (writer.conditions.count > 0)
        add_phrase(&text, string_format("where %s", strings_join(&writer.conditions, ", ")));
    text_add_char(&text, '\n');
    return text_string(&text);
}

Rule *proposal_rule(const Proposal *proposal) {
    const Source *source = source_from_string("<proposal>", proposal_text(proposal));
    return rule_set_read(source, &(ShippedSets){0}, true)->rules.items[0];
}
