#include "tests/harness/revisions/fixture.h"

Ran with_a_peer(const char *commands) {
    scratch_file("my repo/peers.json",
                 "{\"peers\": [{\"name\": \"mine\", \"programs\": [\"fib-omega\"],\n"
                 "  \"command\": [\"sh\", \"built.sh\"], \"version\": [\"cat\", \"cost\"]}]}\n");
    scratch_file("my repo/make.sh",
                 "! grep broken cost >&2 &&\n"
                 "  printf 'echo 89\\necho %s000000\\n' \"$(cat cost)\" >built.sh\n");
    scratch_file("my repo/varelim.options", "# What CI measures\r\n"
                                            "--peers peers.json --baseline mine \\\r\n"
                                            "  --build \"sh make.sh\"\r\n"
                                            "-p fib-omega --sizes 10 --metric time --rounds 7\r\n");
    return shell(IN_A_FOLDER
                 "save() { echo \"$1\" >cost; git add -A\n"
                 "  git commit -q --allow-empty -m \"$2\" -m \"${3:-}\"; git tag \"$2\"; }\n"
                 "state() { find . -type f | sort | xargs -d '\\n' md5sum; }\n"
                 "git init -q -b main; save 100 start\n%s",
                 commands);
}
