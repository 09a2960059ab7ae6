#include "harness/sample/peers.h"

#include "tests/harness/json/fixture.h"

static void read_peers(void *text) {
    peers_from_source(json(text));
}

Test(peers, a_mistake_in_their_file_is_named) {
    static const char *const cases[][2] = {
        {"{'peers': [{'name': 'a', 'comand': []}]}", "did you mean `command`"},
        {"{'peers': [{'name': 'a', 'command': [], 'programs': []}]}", "must not be empty"},
        {"{'peers': [{'name': 'a', 'command': ['{source}'], 'programs': []}]}", "no `source`"},
        {"{'peers': [{'name': 'a', 'command': ['x'], 'programs': []},"
         " {'name': 'a', 'command': ['y'], 'programs': []}]}",
         "a second peer named `a`"},
    };
    assert_refusals(read_peers, cases, LENGTH(cases));
}
