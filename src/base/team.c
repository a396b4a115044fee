/* The caller offers a job to each worker, sets to work itself, and at the end takes back the offers that are
 * still open. So it never waits for a thread that could not be started, or that the system has found no
 * processor for. A worker's state moves thus, where c marks the caller's moves:
 *
 *     ABSENT -c> OFFERED -> WORKING (-c> AWAITED) -> IDLE -> ASLEEP -> ENDED -c> ABSENT
 *                IDLE, ASLEEP -c> OFFERED -c> IDLE
 *
 * OpenMP's runtimes do not serve a guest: GNU's exits if a thread cannot start, hangs after a fork, crashes
 * when unloaded, and waits at each barrier for threads that a busy machine is not running. */
#include "base/team.h"

#ifdef STIR_SERIAL

bool stir_team_acquire(void) {
    return false;
}

void stir_team_release(void) {
}

void stir_team_run(int threads, stir_team_job job, void *context) {
    (void)threads;
    job(context, 0);
}

#else

#include "stirflow/limits.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <sys/resource.h>
#include <time.h>

/* Seconds. Waking a thread takes tens of microseconds, so a wait first spins for about as long, and a worker
 * for as long as most gaps between loops. Idle workers end, or they would keep alive a process whose own
 * threads have all left. */
#define CALLER_SPIN 50e-6
#define WORKER_SPIN 200e-6
#define RETRY_START 1.0
enum { IDLE_SECONDS = 1 };

/* A thread takes address space for its stack and, with glibc, for a heap of its own. */
enum { STACK_BYTES = 1 << 20, THREAD_ADDRESS_BYTES = STACK_BYTES + (64 << 20) };

enum { ABSENT, OFFERED, WORKING, AWAITED, IDLE, ASLEEP, ENDED };

typedef struct {
    _Alignas(128) atomic_int state;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
} worker;

/* All but `held` belongs to the holder. Worker 0 is not used. */
static struct {
    atomic_bool held;
    int extent; /* workers from here on are absent */
    double next_start;
    stir_team_job job;
    void *context;
    worker workers[STIR_MAX_THREADS];
} team;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static bool move(worker *w, int from, int to) {
    return atomic_compare_exchange_strong(&w->state, &from, to);
}

static void announce(worker *w) {
    pthread_mutex_lock(&w->lock);
    pthread_mutex_unlock(&w->lock);
    pthread_cond_broadcast(&w->changed);
}

/* For at most IDLE_SECONDS. */
static void sleep_while(worker *w, int state) {
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += IDLE_SECONDS;
    pthread_mutex_lock(&w->lock);
    while (w->state == state && pthread_cond_timedwait(&w->changed, &w->lock, &deadline) == 0)
        continue;
    pthread_mutex_unlock(&w->lock);
}

/* A worker yields as it spins, since the thread that it keeps from a processor may be the caller. */
static void await_offer(worker *w) {
    for (const double end = now() + WORKER_SPIN; w->state == IDLE && now() < end;)
        sched_yield();
    if (move(w, IDLE, ASLEEP)) {
        sleep_while(w, ASLEEP);
        move(w, ASLEEP, ENDED);
    }
}

static void *serve(void *self) {
    worker *w = self;
    for (; w->state != ENDED; await_offer(w))
        if (move(w, OFFERED, WORKING)) {
            team.job(team.context, (int)(w - team.workers));
            if (atomic_exchange(&w->state, IDLE) == AWAITED)
                announce(w);
        }
    return NULL;
}

/* Under a limit on addresses, threads may have a quarter of them: the rest is for the work itself. */
static bool has_room_for(int workers) {
    struct rlimit limit;
    return getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY ||
           (uint64_t)workers * THREAD_ADDRESS_BYTES <= limit.rlim_cur / 4;
}

/* The host's signals are for its own threads, but for those that a fault raises. */
static bool create_thread(worker *w) {
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGSYS};
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigset_t blocked, before;
    sigfillset(&blocked);
    for (size_t k = 0; k < sizeof faults / sizeof *faults; k++)
        sigdelset(&blocked, faults[k]);
    pthread_sigmask(SIG_SETMASK, &blocked, &before);
    const bool created = pthread_create(&w->thread, &attributes, serve, w) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return created;
}

static bool start(int thread) {
    worker *w = &team.workers[thread];
    if (now() < team.next_start)
        return false;
    w->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    w->changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    team.extent = thread < team.extent ? team.extent : thread + 1;
    w->state = OFFERED;
    if (has_room_for(thread) && create_thread(w))
        return true;
    w->state = ABSENT;
    team.next_start = now() + RETRY_START;
    return false;
}

static void dismiss(worker *w) {
    if (w->state == ABSENT)
        return;
    w->state = ENDED;
    announce(w);
    pthread_join(w->thread, NULL);
    pthread_cond_destroy(&w->changed);
    pthread_mutex_destroy(&w->lock);
    w->state = ABSENT;
}

static bool offer(int thread) {
    worker *w = &team.workers[thread];
    if (move(w, IDLE, OFFERED))
        return true;
    if (move(w, ASLEEP, OFFERED)) {
        announce(w);
        return true;
    }
    dismiss(w);
    return start(thread);
}

static void await_end(worker *w, double spin_end) {
    while (w->state == WORKING && now() < spin_end)
        continue;
    move(w, WORKING, AWAITED);
    while (w->state == AWAITED)
        sleep_while(w, AWAITED);
}

bool stir_team_acquire(void) {
    return !team.held && !atomic_exchange(&team.held, true);
}

void stir_team_release(void) {
    team.held = false;
}

void stir_team_run(int threads, stir_team_job job, void *context) {
    /* Workers use the caller's stack, so it must not be cancelled under them. */
    int cancellable;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellable);
    team.job = job;
    team.context = context;
    int offered = 1;
    while (offered < threads && offer(offered))
        offered++;
    job(context, 0);
    for (int thread = 1; thread < offered; thread++)
        move(&team.workers[thread], OFFERED, IDLE);
    const double spin_end = now() + CALLER_SPIN;
    for (int thread = 1; thread < offered; thread++)
        await_end(&team.workers[thread], spin_end);
    pthread_setcancelstate(cancellable, &cancellable);
}

/* A forked child has none of its parent's threads. */
static void forget_workers(void) {
    for (int thread = 1; thread < team.extent; thread++)
        team.workers[thread].state = ABSENT;
    team.held = false;
}

/* Without the handler a child could not be told from its parent, so the team is then never free. */
__attribute__((constructor)) static void prepare_for_forks(void) {
    team.held = pthread_atfork(NULL, NULL, forget_workers) != 0;
}

/* No worker may outlive the library's code. If the team is held, the whole process is ending. */
__attribute__((destructor)) static void dismiss_workers(void) {
    if (stir_team_acquire())
        for (int thread = 1; thread < team.extent; thread++)
            dismiss(&team.workers[thread]);
}

#endif
