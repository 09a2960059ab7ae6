#include "harness/plan/contenders.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "core/registry.h"
#include "core/support/suggest.h"
#include "core/system/files.h"

static Strings evaluator_names(void) {
    Evaluators evaluators = registry_evaluators();
    Strings names = {0};
    for (size_t i = 0; i < evaluators.count; i++)
        vector_push(&names, evaluators.items[i]->name);
    return names;
}

Strings roster_add_peers(Roster *roster, const char *path) {
    Peers peers = peers_from_source(source_read(path));
    Strings reserved = evaluator_names();
    vector_push(&reserved, "all");
    Strings names = {0};
    for (size_t i = 0; i < peers.count; i++) {
        Peer *peer = peers.items[i];
        if (strings_find(&reserved, peer->name) >= 0)
            fail(STATUS_INPUT, "%s: the peer `%s` has the name of a variant", path, peer->name);
        vector_push(&roster->peers, peer);
        vector_push(&names, peer->name);
    }
    return names;
}

const char *name_apart(const char *name, const Strings *taken) {
    const char *apart = name;
    int stem = (int)strcspn(name, ":");
    for (int number = 2; strings_find(taken, apart) >= 0; number++)
        apart = string_format("%.*s~%d%s", stem, name, number, name + stem);
    return apart;
}

static Contender *open_peer(Peer *peer) {
    Contender *contender = NEW(Contender, peer->name, peer->name, .peer = peer);
    if (peer->source) {
        if (access(peer->source, R_OK) != 0)
            fail(STATUS_INPUT, "cannot read %s, the source of the peer `%s`: %s", peer->source,
                 peer->name, strerror(errno));
        contender->hash = file_hash(peer->source);
    }
    return contender;
}

static _Noreturn void refuse(const Roster *roster, const char *specification, const Reply *reply) {
    Strings names = evaluator_names();
    const char *name = string_copy(specification, strcspn(specification, ":"));
    if (!variant_is_file(specification) && strings_find(&names, name) < 0) {
        for (size_t i = 0; i < roster->peers.count; i++)
            vector_push(&names, roster->peers.items[i]->name);
        if (strings_find(&names, name) >= 0)
            fail(STATUS_INPUT, "the peer `%s` takes no modifier", name);
        const char *nearest = suggest(name, &names);
        if (*nearest)
            fail(STATUS_INPUT, "unknown variant `%s`%s", name, nearest);
    }
    Outcome outcome = outcome_of(reply->status, reply->message);
    outcome.located = reply->located;
    fail_with(&outcome);
}

static Contender *open_variant(const Roster *roster, const char *specification) {
    Reply reply = sampler_open(roster->own, specification);
    if (reply.status != STATUS_OK)
        refuse(roster, specification, &reply);
    if (reply.absence)
        fprintf(stderr, "%s is skipped: %s.\n", reply.name, reply.absence);
    // Only a refusal means that the other build lacks it: a crash there is to be seen.
    bool in_other =
        roster->other && sampler_open(roster->other, specification).status != STATUS_INPUT;
    Reply verdict = {0};
    if (reply.rules.count > 0) {
        verdict = sampler_prove(roster->own, specification, roster->well_typed);
        verdict.soundness = verdict.soundness ?: "unknown";
    }
    return NEW(Contender, document_text(reply.name), specification, reply.variant_hash,
               .in_other = in_other, .switches = reply.switches, .rules = reply.rules,
               .soundness = verdict.soundness, .needs_types = verdict.needs_types);
}

// A rule file gives way to every variant and peer, so that a name means one thing in all tables.
static void name_file_apart(const Roster *roster, Contender *contender) {
    const char *name = contender->name;
    const char *modifiers = name + strcspn(name, ":");
    Strings taken = evaluator_names();
    for (size_t i = 0; i < roster->peers.count; i++)
        vector_push(&taken, roster->peers.items[i]->name);
    for (size_t i = 0; i < taken.count; i++)
        taken.items[i] = string_format("%s%s", taken.items[i], modifiers);
    for (size_t i = 0; i < roster->contenders.count; i++)
        vector_push(&taken, roster->contenders.items[i]->name);
    contender->name = name_apart(name, &taken);
    if (contender->name != name)
        fprintf(stderr, "The name %s is taken, so %s is called %s.\n", name,
                contender->specification, contender->name);
}

static Contender *find(const Roster *roster, const char *name_or_specification) {
    for (size_t i = 0; i < roster->contenders.count; i++) {
        Contender *contender = roster->contenders.items[i];
        if (string_equal(contender->specification, name_or_specification) ||
            string_equal(contender->name, name_or_specification))
            return contender;
    }
    return NULL;
}

Contender *roster_get(Roster *roster, const char *specification, const char *folder) {
    if (variant_is_file(specification))
        specification = file_beside(folder, specification);
    Contender *contender = find(roster, specification);
    if (contender)
        return contender;
    for (size_t i = roster->peers.count; i-- > 0 && !contender;)
        if (string_equal(roster->peers.items[i]->name, specification))
            contender = open_peer(roster->peers.items[i]);
    if (!contender)
        contender = open_variant(roster, specification);
    if (contender->hash && !contender->peer)
        name_file_apart(roster, contender);
    vector_push(&roster->contenders, contender);
    return contender;
}

Contenders roster_get_all(Roster *roster, const Strings *specifications, const char *folder) {
    Contenders contenders = {0};
    Strings names = {0};
    for (size_t i = 0; i < specifications->count; i++) {
        const char *written = specifications->items[i];
        Strings meant = string_equal(written, "all") ? evaluator_names() : WORDS(written);
        for (size_t j = 0; j < meant.count; j++) {
            Contender *contender = roster_get(roster, meant.items[j], folder);
            if (strings_find(&names, contender->name) < 0) {
                vector_push(&names, contender->name);
                vector_push(&contenders, contender);
            }
        }
    }
    return contenders;
}

Contender *roster_ablation(Roster *roster, const Contender *base, const char *modifier) {
    const char *name = string_format("%s:%s", base->name, modifier);
    Contender *contender = find(roster, name);
    if (!contender) {
        contender = NEW(Contender, name, string_format("%s:%s", base->specification, modifier),
                        base->hash, .is_ablation = true);
        vector_push(&roster->contenders, contender);
    }
    return contender;
}
