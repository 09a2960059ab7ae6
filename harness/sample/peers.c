#include "harness/sample/peers.h"

#include <assert.h>
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/base/heap.h"
#include "core/system/cache.h"
#include "core/system/files.h"
#include "core/system/paths.h"
#include "harness/sample/callgrind.h"
#include "harness/sample/sampler.h"

enum { BUILD_SECONDS = 600, VERSION_SECONDS = 30, COMMAND_NOT_FOUND = 127 };
enum { KEPT_OUTPUT_BYTES = 16 << 20 };

static Strings read_command(JsonNode node, const Peer *peer) {
    Strings words = node_strings(node);
    if (node.json && words.count == 0)
        node_fail(node, "must not be empty");
    for (size_t i = 0; i < words.count; i++)
        if (!peer->source && strstr(words.items[i], "{source}"))
            node_fail(node, "has {source}, and the peer has no `source`");
    return words;
}

static void read_programs(JsonNode node, Peer *peer) {
    JsonNode dialect = node_member(node, "dialect");
    peer->compile = read_command(node_member(node, "compile"), peer);
    if (!dialect.json) {
        peer->programs = node_strings(node_required(node, "programs"));
        if (peer->compile.count > 0)
            node_fail(node_member(node, "compile"), "is for a peer with a `dialect`");
        return;
    }
    if (!string_equal(node_string(dialect, ""), dialect_name(DIALECT_SCHEME)))
        node_fail(dialect, "must be `%s`", dialect_name(DIALECT_SCHEME));
    if (node_member(node, "programs").json)
        node_fail(dialect, "cannot go with `programs`");
    peer->for_whole = peer;
}

static Peer *read_peer(JsonNode node) {
    node_check_keys(
        node, "name summary package source build compile command version programs dialect clock");
    JsonNode name = node_required(node, "name");
    Peer *peer = NEW(Peer, .name = node_string(name, NULL),
                     .package = node_string(node_member(node, "package"), NULL),
                     .source = node_string(node_member(node, "source"), NULL));
    if (!*peer->name || strpbrk(peer->name, ",:/"))
        node_fail(name, "must be a name without a comma, a colon or a slash");
    if (peer->source)
        peer->source = file_beside(path_directory(node.source->name), peer->source);
    JsonNode clock = node_member(node, "clock");
    peer->cpu_clock = string_equal(node_string(clock, "wall"), "cpu");
    if (!peer->cpu_clock && !string_equal(node_string(clock, "wall"), "wall"))
        node_fail(clock, "must be `wall` or `cpu`");
    read_programs(node, peer);
    peer->build = read_command(node_member(node, "build"), peer);
    peer->command = read_command(node_required(node, "command"), peer);
    peer->version = read_command(node_member(node, "version"), peer);
    return peer;
}

static void read_peers(JsonNode root, void *data) {
    Peers *peers = data;
    node_check_keys(root, "summary peers");
    JsonNode list = node_required(root, "peers");
    Strings names = {0};
    for (size_t i = 0; i < node_length(list); i++) {
        Peer *peer = read_peer(node_item(list, i));
        long earlier = strings_find(&names, peer->name);
        if (earlier < 0) {
            vector_push(&names, peer->name);
            vector_push(peers, peer);
        } else if (peer->for_whole && !peers->items[earlier]->for_whole) {
            peers->items[earlier]->for_whole = peer;
        } else {
            node_fail(node_item(list, i), "is a second peer named `%s`", peer->name);
        }
    }
}

Peers peers_from_source(const Source *source) {
    Peers peers = {0};
    document_read(source, "a file of peers", read_peers, &peers);
    return peers;
}

typedef struct {
    const char *source;
    const char *built;
    const char *program;
    const char *size;
    const char *file;
    const char *compiled;
} Placeholders;

// In one pass, so that a path that itself holds "{size}" stays as it is.
static const char *fill_word(const char *word, const Placeholders *placeholders) {
    const char *const pairs[][2] = {
        {"{source}", placeholders->source},   {"{built}", placeholders->built},
        {"{program}", placeholders->program}, {"{size}", placeholders->size},
        {"{file}", placeholders->file},       {"{compiled}", placeholders->compiled}};
    Text text = {0};
    while (*word) {
        size_t i = 0;
        while (i < LENGTH(pairs) && !(pairs[i][1] && string_starts_with(word, pairs[i][0])))
            i++;
        if (i < LENGTH(pairs)) {
            text_add(&text, pairs[i][1]);
            word += strlen(pairs[i][0]);
        } else {
            text_add_char(&text, *word++);
        }
    }
    return text_string(&text);
}

static Strings fill(const Strings *words, const Placeholders *placeholders) {
    Strings filled = {0};
    for (size_t i = 0; i < words->count; i++)
        vector_push(&filled, fill_word(words->items[i], placeholders));
    return filled;
}

static Reply failure(const Peer *peer, const Launch *launch, const Finished *finished) {
    assert(launch->words.count > 0);
    bool missing = (finished->ending == PROCESS_NOT_STARTED && finished->code == ENOENT) ||
                   (finished->ending == PROCESS_EXITED && finished->code == COMMAND_NOT_FOUND);
    if (finished->ending == PROCESS_NOT_STARTED && finished->code == EACCES && peer->built &&
        temporary_noexec())
        return (Reply){STATUS_ERROR, temporary_noexec()};
    if (!missing)
        return reply_of_failure(launch, finished);
    const char *hint =
        peer->package ? string_format(": install the package %s", peer->package) : "";
    return (Reply){STATUS_SKIPPED,
                   string_format("`%s` is not installed%s", launch->words.items[0], hint)};
}

static Reply build(Peer *peer) {
    static int builds; // two revisions of a peer have one name
    const char *folder = string_format("%s/peer-%06d", process_scratch_folder(), ++builds);
    path_make_directories(folder);
    Placeholders placeholders = {.built = peer->built = string_format("%s/built", folder)};
    if (peer->source) {
        const char *slash = strrchr(peer->source, '/');
        placeholders.source = string_format("%s/%s", folder, slash ? slash + 1 : peer->source);
        Finished copied =
            process_run(&(Launch){WORDS("cp", "--", peer->source, placeholders.source)});
        if (!process_succeeded(&copied))
            return (Reply){STATUS_ERROR, string_format("cp %s", process_describe(&copied))};
    }
    Launch launch = {fill(&peer->build, &placeholders), .directory = folder,
                     .seconds = BUILD_SECONDS};
    Finished finished = process_run(&launch);
    return process_succeeded(&finished) ? (Reply){STATUS_OK} : failure(peer, &launch, &finished);
}

Reply peer_prepare(Peer *peer) {
    if (peer->prepared)
        return peer->preparation;
    peer->prepared = true;
    if (peer->build.count > 0)
        peer->preparation = build(peer);
    if (peer->version.count == 0)
        return peer->preparation;
    Strings words = fill(&peer->version, &(Placeholders){peer->source, peer->built});
    Finished finished =
        process_run(&(Launch){words, .directory = peer->directory, .seconds = VERSION_SECONDS});
    const char *text = *finished.out ? finished.out : finished.err;
    if (process_succeeded(&finished))
        peer->version_line = without_folders(string_copy(text, strcspn(text, "\r\n")));
    return peer->preparation;
}

static Launch launch_of(const Peer *peer, const Strings *words, Placeholders placeholders,
                        double seconds) {
    const ProgramPlace *place = &peer->program.place;
    placeholders.source = peer->source;
    placeholders.built = peer->built;
    placeholders.file = place->file;
    Launch launch = {fill(words, &placeholders), .directory = peer->directory, .seconds = seconds};
    assert(launch.words.count > 0);
    if (place->folder && !peer->directory) {
        launch.directory = place->folder;
        if (strchr(launch.words.items[0], '/'))
            launch.words.items[0] = path_absolute(launch.words.items[0]);
    }
    return launch;
}

static void compile_into(const char *folder, void *data) {
    Peer *peer = data;
    Placeholders placeholders = {.compiled = file_beside(folder, "compiled")};
    Launch launch = launch_of(peer, &peer->compile, placeholders, BUILD_SECONDS);
    launch.notice =
        string_format("%s is still compiling %s.", peer->name, path_stem(peer->program.place.file));
    Finished finished = process_run(&launch);
    if (process_succeeded(&finished))
        return;
    Reply reply = failure(peer, &launch, &finished);
    fail(reply.status, "%s", reply.message);
}

// It is kept for later runs only if the key holds all that it can depend on.
static void compile_program(void *data) {
    Peer *peer = data;
    bool is_kept = peer->version_line && !peer->built && !peer->directory;
    const char *key = string_format(
        "%s %s %s %s %s", is_kept ? peer->version_line : string_format("%p", data),
        strings_join(&peer->compile, " "), peer->source ? file_hash(peer->source) : "",
        peer->program.place.included ?: "", peer->program.text);
    const char *cache = is_kept ? cache_folder("peers") : NULL;
    const char *entry =
        file_beside(cache ?: process_scratch_folder(), content_hash(key, strlen(key)));
    cache_fill(entry, compile_into, peer);
    peer->program.compiled = file_beside(entry, "compiled");
}

Peer *peer_for_whole(const Peer *named, const char *text, ProgramPlace place) {
    Peer *peer = named->for_whole;
    if (peer->program.text == text)
        return peer;
    if (!place.file || file_is_stream(place.file)) {
        place.file = file_beside(process_scratch_folder(), "program.scm");
        file_replace(place.file, text);
    }
    peer->source = peer->source ? path_absolute(peer->source) : NULL;
    peer->program = (PeerProgram){text, place, peer_prepare(peer)};
    if (peer->program.compilation.status == STATUS_OK && peer->compile.count > 0) {
        Outcome outcome = attempt(compile_program, peer);
        peer->program.compilation = (Reply){outcome.status, string_format("%s", outcome.message)};
    }
    return peer;
}

// All but the last line, and the line end before that.
static const char *whole_output(const char *out) {
    size_t length = strlen(out);
    while (length > 0 && out[length - 1] == '\n')
        length--;
    const char *end = memrchr(out, '\n', length);
    return answer_of_output(out, end ? (size_t)(end - out) : 0);
}

// The last two lines are the answer and the nanoseconds.
static Reply read_output(const Peer *peer, const Finished *finished) {
    if (peer->program.text && strlen(finished->out) >= KEPT_OUTPUT_BYTES)
        return (Reply){STATUS_SKIPPED, "a peer's output must be under 16 MB"};
    Strings lines = strings_split(document_text(finished->out), '\n');
    while (lines.count > 0 && string_equal(lines.items[lines.count - 1], ""))
        lines.count--;
    const char *last = lines.count > 0 ? lines.items[lines.count - 1] : "";
    char *end;
    double elapsed = strtod(last, &end);
    if (lines.count < 2 || end == last || *end || !(elapsed >= 0 && elapsed < 1e18))
        return (Reply){STATUS_ERROR,
                       string_format("a peer must print two lines, the answer and then "
                                     "nanoseconds; its last line was `%.80s`",
                                     last)};
    const char *answer = peer->program.text ? whole_output(finished->out)
                                            : answer_abridged(lines.items[lines.count - 2]);
    return (Reply){STATUS_OK, .answer = answer, .run_ns = llround(fmax(elapsed, 1)),
                   .peak_bytes = finished->peak_bytes};
}

// The run is taken to have waited for a core in the same proportion as its whole process did.
static Reply as_wall_time(Reply reply, const Finished *finished) {
    reply.cpu_ns = reply.run_ns;
    if (finished->cpu_seconds > 0 && finished->wall_seconds > finished->cpu_seconds)
        reply.run_ns = llround(
            fmin((double)reply.cpu_ns * finished->wall_seconds / finished->cpu_seconds, 1e18));
    return reply;
}

static Launch command_of(const Peer *peer, const char *program, int64_t size, double seconds) {
    Placeholders placeholders = {
        .program = program, string_format("%" PRId64, size), .compiled = peer->program.compiled};
    return launch_of(peer, &peer->command, placeholders, seconds);
}

static Reply readiness(Peer *peer) {
    return peer->program.text ? peer->program.compilation : peer_prepare(peer);
}

Reply peer_sample(Peer *peer, const char *program, int64_t size, double timeout) {
    if (readiness(peer).status != STATUS_OK)
        return readiness(peer);
    Launch launch = command_of(peer, program, size, timeout);
    launch.accounted = true;
    Finished finished = sampler_launch(&launch);
    if (!process_succeeded(&finished))
        return failure(peer, &launch, &finished);
    Reply reply = read_output(peer, &finished);
    return peer->cpu_clock ? as_wall_time(reply, &finished) : reply;
}

// Returns the instructions, or 0 if valgrind cannot run it.
static int64_t count_once(const Peer *peer, Launch launch, Reply *reply) {
    const char *folder = string_format("%s/peer-counts", process_scratch_folder());
    path_make_directories(folder);
    callgrind_wrap(&launch, NULL, file_beside(folder, "counts"), true);
    Finished finished = process_run(&launch);
    *reply = read_output(peer, &finished);
    Strings files = path_list(folder, "");
    int64_t total = 0;
    for (size_t i = 0; i < files.count; i++) {
        callgrind_add_functions(file_beside(folder, files.items[i]), &reply->details);
        total += callgrind_take_total(file_beside(folder, files.items[i]));
    }
    return process_succeeded(&finished) && reply->status == STATUS_OK ? total : 0;
}

// A compiler at run time, threads or a random seed would make a count raise false alarms.
Reply peer_count_instructions(Peer *peer, const char *program, int64_t size, double timeout,
                              int64_t *instructions) {
    const double steadiness = 0.002;
    *instructions = 0;
    Reply reply = readiness(peer);
    if (reply.status != STATUS_OK)
        return reply;
    Launch launch = command_of(peer, program, size, CALLGRIND_SLOWDOWN * (timeout + 1));
    int64_t first = count_once(peer, launch, &reply);
    int64_t second = first > 0 ? count_once(peer, launch, &reply) : 0;
    if (fabs((double)(second - first)) <= steadiness * (double)first)
        *instructions = second;
    return reply;
}
