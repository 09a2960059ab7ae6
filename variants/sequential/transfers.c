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

static Expression *link_to(Combinator kind, Expression *next) {
    return expression_new(kind, NULL, next);
}

static Expression *followed_by(const Expression *node, Expression *next) {
    Expression *copy = NEW(Expression, .kind = node->kind);
    *copy = *node;
    copy->second = next;
    return copy;
}

// Whether S ends `code` with its one rts_s, and not with a call, a grab or a choice.
static bool returns_plainly(const Expression *code) {
    while (code->second)
        code = code->second;
    return code->kind != SEQ_APPCLOS && code->kind != SEQ_APPCLOS_L && code->kind != SEQ_GRAB_E &&
           code->kind != SEQ_REGRAB && code->kind != SEQ_COND;
}

// S code, with `ending` in place of its rts_s.
static Expression *transfer(const Expression *code, Expression *ending, bool laws);

Expression *transfers_compile(const Expression *code, bool laws) {
    return transfer(code, link_to(SEQ_RTS, NULL), laws);
}

// Computes the result `code`, then goes on with `rest`.
static Expression *call(const Expression *code, Expression *rest, bool laws) {
    if (laws && returns_plainly(code))
        return transfer(code, rest, laws);
    return expression_new(SEQ_PUSH_K, rest, link_to(SEQ_SWAP_KE, transfers_compile(code, laws)));
}

static Expression *transfer_definitions(const Expression *definition, bool laws) {
    if (!definition)
        return NULL;
    return expression_new(SEQ_DEFINITION, transfer(definition->first, NULL, laws),
                          transfer_definitions(definition->second, laws));
}

static Expression *transfer_grab(const Expression *grab, bool laws) {
    if (grab->first->kind == SEQ_THEN)
        return followed_by(grab->first->first, link_to(SEQ_REGRAB, NULL));
    return NEW(Expression, SEQ_GRAB_K, .first = transfers_compile(grab->first, laws),
               .copy = grab->copy);
}

static Expression *transfer(const Expression *code, Expression *ending, bool laws) {
    Expression *rest = code->second ? transfer(code->second, ending, laws) : ending;
    switch (code->kind) {
    case SEQ_SAVE:
        return link_to(SEQ_DUPL_E, call(code->first, link_to(SEQ_SWAP_SE, rest), laws));
    case SEQ_THEN:
        return call(code->first, rest, laws);
    case SEQ_CLOSURE:
        return NEW(Expression, SEQ_CLOSURE, .first = transfers_compile(code->first, laws),
                   .second = rest, .copy = code->copy);
    case SEQ_REC_E:
        return NEW(Expression, SEQ_REC_E, .first = transfer_definitions(code->first, laws),
                   .second = rest, .slot = code->slot);
    case SEQ_COND:
        return NEW(Expression, SEQ_COND, .first = transfers_compile(code->first, laws),
                   .other = transfers_compile(code->other, laws));
    case SEQ_GRAB_E:
        return transfer_grab(code, laws);
    default:
        return followed_by(code, code->second || returns_plainly(code) ? rest : NULL);
    }
}
