/* The worker threads behind base/parallel.h. */
#ifndef STIR_BASE_TEAM_H
#define STIR_BASE_TEAM_H

#include <stdbool.h>

/* Thread 0 is the caller. The job must be whole if that thread alone ever takes part. */
typedef void (*stir_team_job)(void *context, int thread);

/* One caller holds the team at a time. False if another does, or if this build has no threads. */
bool stir_team_acquire(void);
void stir_team_release(void);

/* Runs the job on the caller, and on those of the threads below `threads` that begin before it has finished.
 */
void stir_team_run(int threads, stir_team_job job, void *context);

#endif
