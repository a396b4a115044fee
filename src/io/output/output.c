#include "io/output/output.h"

#include "base/memory.h"
#include "base/status.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, MOST_DRAFTS = 1000, DRAFT_NAME_BYTES = 64 };

static stir_status explain_failure(const char *path, stir_status status, stir_error *error) {
    if (errno == ENOMEM)
        return stir_explained(STIR_NO_MEMORY, error);
    if (errno == ENOSPC || errno == EDQUOT)
        status = STIR_IO_ERROR;
    return STIR_FAIL(error, status, "cannot write %s: %s", path,
                     errno == ENOENT ? "its folder does not exist" : strerror(errno));
}

int stir_folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

/* Unlike realpath, this follows a link to a file that does not exist yet. */
static char *follow_links(const char *path) {
    char *target = stir_duplicate(path, (int64_t)strlen(path) + 1, 1);
    for (int hops = 0; target && hops < MOST_LINKS; hops++) {
        char link[PATH_MAX];
        const int length = (int)readlink(target, link, sizeof link);
        if (length <= 0)
            break;
        const int kept = link[0] == '/' ? 0 : stir_folder_length(target), size = kept + length + 1;
        char *next = STIR_NEW(char, size);
        if (next)
            (void)snprintf(next, (size_t)size, "%.*s%.*s", kept, target, length, link);
        free(target);
        target = next;
    }
    return target;
}

/* Returns its descriptor, or -1 with errno set. */
static int create_draft(stir_output *output) {
    output->target = follow_links(output->path);
    const int folder = output->target ? stir_folder_length(output->target) : 0,
              size = folder + DRAFT_NAME_BYTES;
    char *draft = output->target ? STIR_NEW(char, size) : NULL;
    if (!draft) {
        errno = ENOMEM;
        return -1;
    }
    int descriptor = -1;
    errno = EEXIST;
    for (int attempt = 0; descriptor < 0 && errno == EEXIST && attempt < MOST_DRAFTS; attempt++) {
        (void)snprintf(draft, (size_t)size, "%.*s.stirflow-%ld-%d.part", folder, output->target,
                       (long)getpid(), attempt);
        descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    if (descriptor >= 0)
        output->draft = draft;
    else
        free(draft);
    return descriptor;
}

static bool is_same_node(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool is_standard_output(const struct stat *about) {
    struct stat standard;
    return fstat(STDOUT_FILENO, &standard) == 0 && is_same_node(&standard, about);
}

static int open_descriptor(stir_output *output) {
    struct stat about;
    if (stat(output->path, &about) != 0)
        return errno == ENOENT ? create_draft(output) : -1;
    if (is_standard_output(&about))
        return dup(STDOUT_FILENO);
    if (!S_ISREG(about.st_mode))
        return open(output->path, O_WRONLY | O_CLOEXEC);
    const int descriptor = access(output->path, W_OK) == 0 ? create_draft(output) : -1;
    /* Some file systems keep no permissions. */
    if (descriptor >= 0)
        (void)fchmod(descriptor, about.st_mode & 0777);
    return descriptor;
}

stir_status stir_output_open(const char *path, stir_output *output, stir_error *error) {
    *output = (stir_output){.path = path};
    if (!*path)
        return STIR_REFUSE(error, "the output file's name is empty");
    const int descriptor = open_descriptor(output);
    output->file = descriptor >= 0 ? fdopen(descriptor, "wb") : NULL;
    if (output->file)
        return STIR_OK;
    const stir_status status = explain_failure(path, STIR_BAD_INPUT, error);
    if (descriptor >= 0)
        close(descriptor);
    stir_output_clear(output);
    return status;
}

stir_status stir_output_commit(stir_output *output, stir_error *error) {
    const bool failed = ferror(output->file), closed = fclose(output->file) == 0;
    output->file = NULL;
    if (failed || !closed || (output->draft && rename(output->draft, output->target) != 0))
        return explain_failure(output->path, STIR_IO_ERROR, error);
    output->committed = true;
    return STIR_OK;
}

void stir_output_clear(stir_output *output) {
    if (output->file)
        (void)fclose(output->file);
    if (output->draft && !output->committed)
        unlink(output->draft);
    free(output->draft);
    free(output->target);
    *output = (stir_output){0};
}

static bool stat_folder(const char *path, struct stat *about) {
    char folder[PATH_MAX];
    (void)snprintf(folder, sizeof folder, "%.*s.", stir_folder_length(path), path);
    return stat(folder, about) == 0;
}

bool stir_outputs_collide(const stir_output *a, const stir_output *b) {
    struct stat first, second;
    return a->draft && b->draft &&
           strcmp(a->target + stir_folder_length(a->target), b->target + stir_folder_length(b->target)) ==
               0 &&
           stat_folder(a->target, &first) && stat_folder(b->target, &second) && is_same_node(&first, &second);
}

bool stir_has_extension(const char *path, const char *extension) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}
