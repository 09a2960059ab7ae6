// What surrounds a sample must neither pass for its cost nor go unrecorded.
#include <math.h>

#include "core/system/files.h"
#include "harness/measure/machine.h"
#include "harness/measure/warnings.h"
#include "tests/harness/measure/fixture.h"

#define MOCK                                                                                       \
    "varelim bench --peers peers.json -v mock --baseline mock -p double.lam --sizes 1 --rounds 1 " \
    "-o r.json "

#define STOPPED "stopped() { grep -qs '^State:.T' /proc/$1/status; }\n"

// It gives the number of the call as its time. The second, which is the sample, waits for a file.
static const char WAITING[] = "echo >>calls\n"
                              "if [ $(wc -l <calls) = 2 ]; then echo $$ >draft; mv draft pid\n"
                              "  while [ ! -e go ]; do sleep 0.02; done; fi\n"
                              "echo 2; wc -l <calls\n";

static const Cell *mock_cell(void) {
    return assert_cell(scratch_results("r.json"), "double", 1, "mock", STATUS_OK);
}

Test(pause, longer_than_the_limit_is_no_timeout_and_its_sample_is_taken_again) {
    scratch_peer(WAITING);
    assert_exit(shell(AWAIT MOCK "--timeout 2 & await test -s pid\n"
                                 "kill -STOP $! $(cat pid); sleep 2.5; touch go\n"
                                 "kill -CONT $! $(cat pid); wait $!"),
                0);
    cr_assert_eq(mock_cell()->samples_ns.items[0], 3);
}

Test(pause, ctrl_z_stops_the_sample_and_it_goes_on_with_bench) {
    scratch_peer(WAITING);
    assert_exit(shell(AWAIT STOPPED
                      "set -m\n" MOCK "& set +m; await test -s pid\n"
                      "kill -TSTP $!; await stopped $!\n"
                      "await eval 'stopped $(cat pid) || "
                      "stopped $(tr -d \" \" </proc/$(cat pid)/task/*/children)'\n"
                      "touch go; kill -CONT $!; await grep -q 'complete\": true' r.json"),
                0);
    cr_assert_eq(mock_cell()->samples_ns.items[0], 3);
}

Test(peers, the_peak_is_their_own) {
    scratch_peer("echo 2; grep VmHWM /proc/$$/status | tr -dc 0-9");
    assert_exit(shell(MOCK), 0);
    double own = mock_cell()->samples_ns.items[0] * 1024;
    cr_assert_lt(fabs((double)mock_cell()->peak_bytes - own), 1 << 20);
    scratch_peer("dd if=/dev/zero of=/dev/null bs=40M count=1; echo 2; echo 1");
    assert_exit(shell(MOCK), 0);
    cr_assert_gt(mock_cell()->peak_bytes, 40 << 20);
}

Test(peers, processor_time_does_not_stand_as_wall_time) {
    scratch_peer("sleep 0.3; echo 2; echo 1000000");
    assert_exit(shell("sed -i 's/\"name\"/\"clock\": \"cpu\", &/' peers.json; " MOCK), 0);
    cr_assert_eq(mock_cell()->cpu_ns, 1000000);
    cr_assert_gt(mock_cell()->samples_ns.items[0], 2000000);
    assert_contains(shell("sed -i s/cpu/sun/ peers.json; " MOCK).err, "`wall` or `cpu`");
}

#define COUNTED "varelim bench -v classic -p fib-omega --sizes 18 --metric instructions "

Test(counting, does_not_follow_the_routines_that_the_processor_offers) {
    if (shell("command -v valgrind && [ $(uname -m) = x86_64 ]").exit_code != 0)
        cr_skip_test("needs valgrind on x86-64");
    Ran ran = shell(COUNTED "-o a.json && GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX2,-SSE4_2 " COUNTED
                            "-o b.json && varelim compare a.json b.json --threshold 0.2");
    assert_exit(ran, 0);
    assert_contains(ran.out, "within threshold");
    const Machine *machine = &scratch_results("a.json")->machine;
    cr_assert_str_eq(machine->routines, "SSE2");
    assert_contains(machine->libraries, "libc.so");
    assert_contains(machine->libraries, "libgc.so");
}

Test(counting, blames_valgrind_and_not_the_evaluator_for_an_unknown_instruction) {
    scratch_file("valgrind", "#!/bin/sh\ncase $* in *--version) exit;; esac\n"
                             "ulimit -c 0; kill -ILL $$\n");
    Ran ran = shell("chmod +x valgrind; PATH=$PWD:$PATH " COUNTED "-o r.json");
    assert_exit(ran, 2);
    assert_contains(ran.err, "build without -march=native");
    assert_lacks(ran.err, "crashed");
}

Test(machine, the_affinity_is_recorded) {
    scratch_peer("echo 2; echo 1");
    assert_exit(shell("taskset -c $(taskset -cp $$ | grep -o '[0-9]*$') " MOCK), 0);
    cr_assert_eq(scratch_results("r.json")->machine.allowed_cores, 1);
}

Test(machine, the_generation_is_read_from_the_first_processor) {
    cr_assert_str_eq(machine_generation("processor\t: 0\nvendor_id\t: AuthenticAMD\n"
                                        "cpu family\t: 23\nmodel name\t: AMD EPYC\n"
                                        "model\t\t: 49\nstepping\t: 0\ncpu MHz\t\t: 2245.788\n\n"
                                        "processor\t: 1\ncpu family\t: 26\n"),
                     "cpu family 23, model 49, stepping 0");
    cr_assert_str_eq(machine_generation("processor\t: 0\nBogoMIPS\t: 243.75\n"
                                        "CPU implementer\t: 0x41\nCPU architecture: 8\n"
                                        "CPU variant\t: 0x3\nCPU part\t: 0xd0c\n"
                                        "CPU revision\t: 1\n"),
                     "CPU implementer 0x41, CPU part 0xd0c, CPU variant 0x3, CPU revision 1");
    cr_assert_null(machine_generation("processor\t: 0\nhart\t\t: 0\nisa\t\t: rv64imafdc\n"));
}

Test(machine, the_generation_is_recorded) {
    scratch_peer("echo 2; echo 1");
    assert_exit(shell(MOCK), 0);
    const char *generation = machine_generation(file_bytes("/proc/cpuinfo", NULL));
    if (!generation)
        cr_skip("this kernel tells no generation");
    cr_assert_str_eq(scratch_results("r.json")->machine.generation, generation);
}

Test(machine, the_quota_is_the_least_of_the_group_and_those_above_it) {
    scratch_file("job/cpu.max", "150000 100000\n");
    scratch_file("job/step/cpu.max", "max 100000\n");
    scratch_file("cpu,cpuacct/cpu.cfs_quota_us", "25000\n");
    scratch_file("cpu,cpuacct/cpu.cfs_period_us", "100000\n");
    cr_assert_eq(machine_quota(scratch_folder(), "0::/job/step\n"), 1500);
    cr_assert_eq(machine_quota(scratch_folder(), "5:memory:/a\n4:cpu,cpuacct:/a\n"), 250);
    cr_assert_eq(machine_quota(scratch_folder(), "0::/\n"), 0);
}

static const char *warnings_with(const char *flags) {
    Results *results = results_new();
    results->machine.cores = 2;
    results->build.flags = flags;
    Strings warnings = warnings_of(results);
    return strings_join(&warnings, "\n");
}

Test(warnings, a_build_for_debugging_yields_no_figure_without_one) {
    assert_contains(warnings_with("-O2 -fPIC -O0 -g"), "the build has -O0");
    assert_contains(warnings_with("-O2 -O1"), "the build has -O1");
    assert_contains(warnings_with("-O2 -fsanitize=address"), "-fsanitize=address");
    cr_assert_str_eq(warnings_with("-O2 -g3"), "");
}
