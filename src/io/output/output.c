#include "io/output/output.h"

#include "base/memory.h"
#include "base/status.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

enum { MOST_DRAFTS = 1000, DRAFT_NAME_BYTES = 64, BLOCK_BYTES = 16384 };

static stir_status explain_failure(const char *path, stir_status status, stir_error *error) {
    if (errno == ENOMEM)
        return stir_explained(STIR_NO_MEMORY, error);
    if (errno == ENOSPC || errno == EDQUOT)
        status = STIR_IO_ERROR;
    return STIR_FAIL(error, status, "cannot write %s: %s", path,
                     errno == ENOENT  ? "its folder does not exist"
                     : errno == EBADF ? "it is not open for writing"
                                      : strerror(errno));
}

/* The functions that give a descriptor give -1, with errno set, for a failure. */

static int create_draft(stir_output *output) {
    const int folder = stir_folder_length(output->target), size = folder + DRAFT_NAME_BYTES;
    char *draft = STIR_NEW(char, size);
    int descriptor = -1;
    errno = draft ? EEXIST : ENOMEM;
    for (int attempt = 0; draft && descriptor < 0 && errno == EEXIST && attempt < MOST_DRAFTS; attempt++) {
        (void)snprintf(draft, (size_t)size, "%.*s.stirflow-%ld-%d.part", folder, output->target,
                       (long)getpid(), attempt);
        descriptor = open(draft, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    }
    if (descriptor >= 0)
        output->draft = draft;
    else
        free(draft);
    return descriptor;
}

static int duplicate(int descriptor) {
    return fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
}

static int create_nameless_draft(void) {
    FILE *file = tmpfile();
    if (!file)
        return -1;
    const int descriptor = duplicate(fileno(file));
    (void)fclose(file);
    return descriptor;
}

/* Access lists and other attributes, beyond those that every new file in the folder gets. */
static bool has_own_attributes(int original, int draft) {
#ifdef __linux__
    return flistxattr(original, NULL, 0) != flistxattr(draft, NULL, 0) ||
           fgetxattr(original, "system.posix_acl_access", NULL, 0) > 0;
#else
    return (void)original, (void)draft, false;
#endif
}

/* Whether the draft can become the original in all but its contents. */
static bool can_stand_in(int draft, int original, const struct stat *about) {
    struct stat made;
    /* Some file systems keep no permissions. */
    (void)fchmod(draft, about->st_mode & 0777);
    return about->st_nlink == 1 && fstat(draft, &made) == 0 && made.st_dev == about->st_dev &&
           made.st_uid == about->st_uid && !has_own_attributes(original, draft) &&
           (made.st_gid == about->st_gid || fchown(draft, made.st_uid, about->st_gid) == 0);
}

static int draft_replacement(stir_output *output, const struct stat *about) {
    const int original = open(output->target, O_WRONLY | O_CLOEXEC);
    output->original = original >= 0 ? fdopen(original, "wb") : NULL;
    if (!output->original) {
        if (original >= 0)
            close(original);
        return -1;
    }
    const int draft = create_draft(output);
    output->in_place = draft < 0 || !can_stand_in(draft, original, about);
    return draft < 0 && (errno == EACCES || errno == EPERM || errno == EROFS) ? create_nameless_draft()
                                                                              : draft;
}

/* One that the program opened for itself, and so closes on exec, is not the one that the user means. */
static int share_descriptor(int descriptor) {
    if (fcntl(descriptor, F_GETFD) == 0 && (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY)
        return duplicate(descriptor);
    errno = EBADF;
    return -1;
}

static int open_descriptor(stir_output *output) {
    output->target = stir_follow_links(output->path);
    const char *target = output->target;
    errno = ENOMEM;
    if (!target)
        return -1;
    if (stir_names_descriptor(target))
        return stir_is_same_folder(target, "/dev/fd/")
                   ? share_descriptor((int)strtol(target + stir_folder_length(target), NULL, 10))
                   : open(target, O_WRONLY | O_APPEND | O_CLOEXEC);
    struct stat about, standard;
    if (stat(output->path, &about) != 0)
        return errno == ENOENT ? create_draft(output) : -1;
    if (!S_ISREG(about.st_mode))
        return open(output->path, O_WRONLY | O_CLOEXEC);
    for (int stream = STDOUT_FILENO; stream <= STDERR_FILENO; stream++)
        if (fstat(stream, &standard) == 0 && stir_is_same_node(&standard, &about))
            return duplicate(stream);
    return draft_replacement(output, &about);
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

static bool copy_range(int from, int to, off_t start, off_t end) {
    char block[BLOCK_BYTES];
    for (ssize_t count; start < end; start += count) {
        count = pread(from, block, end - start < BLOCK_BYTES ? (size_t)(end - start) : BLOCK_BYTES, start);
        if (count <= 0 || (count = pwrite(to, block, (size_t)count, start)) <= 0)
            return false;
    }
    return true;
}

/* The part that lengthens the file goes first, so that a full disk leaves the old contents whole. */
static bool copy_over(int draft, int original) {
    const off_t size = lseek(draft, 0, SEEK_END), old_size = lseek(original, 0, SEEK_END);
    if (size < 0 || old_size < 0)
        return false;
    if (copy_range(draft, original, old_size, size))
        return copy_range(draft, original, 0, size < old_size ? size : old_size) &&
               ftruncate(original, size) == 0;
    const int cause = errno;
    if (ftruncate(original, old_size) == 0)
        errno = cause;
    return false;
}

static bool close_file(FILE **file) {
    const bool closed = fclose(*file) == 0;
    *file = NULL;
    return closed;
}

static bool put_in_place(stir_output *output) {
    if (!output->in_place) {
        /* Some file systems report a failed write only when a descriptor is closed. */
        const int copy = duplicate(fileno(output->file));
        if (copy < 0 || close(copy) != 0)
            return false;
        output->renamed = output->draft && rename(output->draft, output->target) == 0;
        /* A file that is mounted by itself, as into a container, cannot be renamed onto. */
        if (!output->draft || output->renamed || errno != EBUSY || !output->original)
            return !output->draft || output->renamed;
    }
    return copy_over(fileno(output->file), fileno(output->original)) && close_file(&output->original);
}

stir_status stir_output_commit(stir_output *output, stir_error *error) {
    if (fflush(output->file) != 0 || ferror(output->file) || !put_in_place(output) ||
        !close_file(&output->file))
        return explain_failure(output->path, STIR_IO_ERROR, error);
    return STIR_OK;
}

void stir_output_clear(stir_output *output) {
    if (output->file)
        (void)fclose(output->file);
    if (output->original)
        (void)fclose(output->original);
    if (output->draft && !output->renamed)
        unlink(output->draft);
    free(output->draft);
    free(output->target);
    *output = (stir_output){0};
}

bool stir_outputs_collide(const stir_output *a, const stir_output *b) {
    return a->draft && b->draft && stir_is_same_folder(a->target, b->target) &&
           strcmp(a->target + stir_folder_length(a->target), b->target + stir_folder_length(b->target)) == 0;
}
