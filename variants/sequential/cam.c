// The Categorical Abstract Machine as Douence and Fradet describe it (Figures 5 and 10): Va_L, As
// and S, with one stack for results, environments and return addresses.
//
//     Cam x_i ρ     = fst^i ∘ snd
//     Cam (λx.E) ρ  = push_s(bind ∘ Cam E (ρ, x)) ∘ mkclos
//     Cam (E1 E2) ρ = dupl_e ∘ Cam E1 ρ ∘ swap_se ∘ Cam E2 ρ ∘ appclos_L
//
// `cam-copied` has Ac in place of As.
#define CONTROL CONTROL_VA_L
enum { S = 0, E = 0, K = 0 };

#include "variants/sequential/machine.h"

static const Evaluator cam = COMPOSITION(
    "cam", ABSTRACTION_AS, "the Cam: explicit applications, shared environments, one stack");
REGISTER_EVALUATOR(cam)

static const Evaluator cam_copied =
    COMPOSITION("cam-copied", ABSTRACTION_AC, "the Cam with copied environments (Va_L, Ac)");
REGISTER_EVALUATOR(cam_copied)
