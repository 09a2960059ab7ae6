// The strict Krivine machine as Douence and Fradet describe it (Figures 8 and 10): Vm, As and S,
// with one stack for results and marks, and another for environments and return addresses.
//
//     Maks x_i ρ     = grab_e(fst^i ∘ snd ∘ appclos)
//     Maks (λx.E) ρ  = grab_e(bind ∘ Maks E (ρ, x))
//     Maks (E1 E2) ρ = dupl_e ∘ push_s ε ∘ swap_se ∘ Maks E2 ρ ∘ swap_se ∘ Maks E1 ρ
//
// `maks-copied` has Ac in place of As.
#define CONTROL CONTROL_VM
enum { S = 0, E = 1, K = 1 };

#include "variants/sequential/machine.h"

static const Evaluator maks =
    COMPOSITION("maks", ABSTRACTION_AS, "the strict Krivine machine: marks, shared environments");
REGISTER_EVALUATOR(maks)

static const Evaluator maks_copied = COMPOSITION(
    "maks-copied", ABSTRACTION_AC, "the strict Krivine machine with copied environments (Vm, Ac)");
REGISTER_EVALUATOR(maks_copied)
