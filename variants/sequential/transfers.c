// From Λe to Λk: calls and returns (Douence and Fradet, section 5.1 and Figure 9).
//
//     S (dupl_e ∘ E1 ∘ swap_se ∘ E2) = dupl_e ∘ push_k(swap_se ∘ S E2) ∘ swap_ke ∘ S E1
//     S (E ∘ appclos)                = push_k(appclos) ∘ swap_ke ∘ S E
//     S (push_s E ∘ mkclos)          = push_s(S E) ∘ mkclos ∘ rts_s
//     S (fst^i ∘ snd)                = fst^i ∘ snd ∘ rts_s
//     S (bind ∘ E)                   = bind ∘ S E
//
// The other combinators follow the line whose shape they have. For marks, where the paper asks for
// a new grab, grab_k and regrab return through k when they find the mark:
//
//     S (grab_e F)                       = grab_k(S F)              (L7) and (L8)
//     S (grab_e(fst^i ∘ snd ∘ appclos))  = fst^i ∘ snd ∘ regrab     (L9), the paper's grab_e'
//
// With the laws, the needless jumps that the paper mentions go:
//
//     push_k K ∘ swap_ke ∘ E ∘ rts_s = E ∘ K
#include "variants/sequential/expression.h"

static Expression *link_to(SequentialKind kind, Expression *next) {
    return expression_new(kind, NULL, next);
}

static bool leaves_by_itself(const Expression *node) {
    return node->kind == SEQ_APPCLOS || node->kind == SEQ_APPCLOS_L || node->kind == SEQ_GRAB_E ||
           node->kind == SEQ_REGRAB || node->kind == SEQ_COND;
}

// Whether S ends `code` with its one rts_s, and not with a call, a grab or a choice.
static bool returns_plainly(const Expression *code) {
    while (code->second)
        code = code->second;
    return !leaves_by_itself(code);
}

// S code, with `ending` in place of its rts_s.
static Expression *transfer(Expression *code, Expression *ending, bool laws);

Expression *transfers_compile(Expression *code, bool laws) {
    static Expression rts = {SEQ_RTS};
    return transfer(code, &rts, laws);
}

// Computes the result `code`, then goes on with `rest`.
static Expression *call(Expression *code, Expression *rest, bool laws) {
    if (laws && returns_plainly(code))
        return transfer(code, rest, laws);
    return expression_new(SEQ_PUSH_K, rest, link_to(SEQ_SWAP_KE, transfers_compile(code, laws)));
}

static Expression *transfer_grab(Expression *grab, bool laws) {
    if (grab->first->kind == SEQ_THEN) // a variable or a constant, then appclos
        return transfer(grab->first->first, link_to(SEQ_REGRAB, NULL), laws);
    grab->kind = SEQ_GRAB_K;
    grab->first = transfers_compile(grab->first, laws);
    return grab;
}

static Expression *transfer(Expression *code, Expression *ending, bool laws) {
    Expression *rest = code->second ? transfer(code->second, ending, laws) : ending;
    switch (code->kind) {
    case SEQ_SAVE:
        rest = call(code->first, link_to(SEQ_SWAP_SE, rest), laws);
        *code = (Expression){SEQ_DUPL_E};
        break;
    case SEQ_THEN:
        return call(code->first, rest, laws);
    case SEQ_GRAB_E:
        return transfer_grab(code, laws);
    case SEQ_CLOSURE:
        code->first = transfers_compile(code->first, laws);
        break;
    case SEQ_COND:
        code->first = transfers_compile(code->first, laws);
        code->other = transfers_compile(code->other, laws);
        break;
    case SEQ_REC_E:
        for (Expression *definition = code->first; definition; definition = definition->second)
            definition->first = transfer(definition->first, NULL, laws);
        break;
    default:
        break;
    }
    code->second = leaves_by_itself(code) ? NULL : rest;
    return code;
}
