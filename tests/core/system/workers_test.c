#include "core/system/workers.h"

#include <stdatomic.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/support.h"

enum { JOBS = 9 };

typedef struct {
    size_t failing; // the job that exits with 7, or JOBS
    atomic_int running;
    atomic_int crowded; // jobs that found two others running
    atomic_int done[JOBS];
} Shared;

static Shared *shared_new(size_t failing) {
    Shared *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    cr_assert_neq(shared, MAP_FAILED);
    shared->failing = failing;
    return shared;
}

static void job(void *data, size_t number) {
    Shared *shared = data;
    shared->crowded += ++shared->running > 2;
    usleep(2000);
    shared->running--;
    shared->done[number]++;
    if (number == shared->failing)
        _exit(7);
}

Test(workers, do_each_job_once_and_no_more_at_a_time_than_asked) {
    Shared *shared = shared_new(JOBS);
    cr_assert_eq(workers_run(JOBS, 2, job, shared), 0);
    for (size_t i = 0; i < JOBS; i++)
        cr_assert_eq(shared->done[i], 1);
    cr_assert_eq(shared->crowded, 0);
}

Test(workers, stop_at_the_first_failure_and_give_its_status) {
    Shared *shared = shared_new(3);
    int status = workers_run(JOBS, 0, job, shared);
    cr_assert(WIFEXITED(status) && WEXITSTATUS(status) == 7);
    for (size_t i = 0; i < JOBS; i++)
        cr_assert_eq(shared->done[i], i <= 3);
}
