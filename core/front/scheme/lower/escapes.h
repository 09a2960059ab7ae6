// `call/cc` calls its receiver by a tail call, but an escape needs a frame. So a `call/cc` that is
// reached from another's receiver by tail calls alone gives that one's continuation, which is its
// own too. Where those calls are of known procedures, each is handed the continuation in a mark:
//
//     (define (f n) (call/cc (lambda (k) (f n))))
//     (define (f n) (let ((c (%take-mark))) (%call/cc-in c (lambda (k) (%mark! k) (f n)))))
//
// Only procedures on such a way are changed.
#pragma once

#include "core/front/scheme/expand/environment.h"

// Of a call that is analysed.
bool calls_with_continuation(const Node *call);

// The lambda expression of one parameter that such a call has as its argument, or NULL.
Lambda *receiver_of(const Node *call);

typedef VECTOR(Lambda *) Lambdas;

// `shared` is the prelude's %call/cc-in.
void share_continuations(const Lambdas *receivers, Variable *shared);
