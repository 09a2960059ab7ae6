// The Tabac compiler as Douence and Fradet describe it (Figures 7 and 10): Va, Ac and S, with one
// stack for results and environments, and another for return addresses.
//
//     Tabac x_i ρ     = get_i
//     Tabac (λx.E) ρ  = Copy ρ̄ ∘ push_s(Copy ρ̄ ∘ bind ∘ Tabac E (ρ̄, x)) ∘ mkclos
//     Tabac (E1 E2) ρ = dupl_e ∘ Tabac E2 ρ ∘ swap_se ∘ Tabac E1 ρ ∘ appclos
//
// `tabac-shared` has As in place of Ac.
#define CONTROL CONTROL_VA
enum { S = 0, E = 0, K = 1 };

#include "variants/sequential/machine.h"

static const Evaluator tabac = COMPOSITION(
    "tabac", ABSTRACTION_AC, "Tabac: explicit applications, copied environments, a return stack");
REGISTER_EVALUATOR(tabac)

static const Evaluator tabac_shared =
    COMPOSITION("tabac-shared", ABSTRACTION_AS, "Tabac with shared environments (Va, As)");
REGISTER_EVALUATOR(tabac_shared)
