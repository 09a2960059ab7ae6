#include "harness/gate/verdict.h"

static const struct {
    const char *words;
    bool is_judgement;
} verdicts[] = {
#define X(identifier, words, judged) {words, judged},
    VERDICTS(X)
#undef X
};

const char *verdict_words(Verdict verdict) {
    return verdicts[verdict].words;
}

bool verdict_is_judgement(Verdict verdict) {
    return verdicts[verdict].is_judgement;
}

bool verdict_is_regression(Verdict verdict) {
    return verdict == VERDICT_REGRESSED || verdict == VERDICT_BROKEN || verdict == VERDICT_ANSWER;
}
