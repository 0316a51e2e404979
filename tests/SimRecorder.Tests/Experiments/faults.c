// Loaded before libc, it makes one call fail in a folder whose path has "/fault-KIND-N/": the Nth write, sync, close
// or rename there, counted from when fault-KIND-N.armed is made beside it. It then makes fault-KIND-N.hit.
//   once: only that call fails, as when a virus scanner holds a file.
//   late: the call is a write, which reports success and stores half. The sync of that file fails, as on NFS.
//   shut: the same, but closing the file fails, and not its sync.
//   mute: the same, and both report success.
//   dead: that call and all that follow fail, deletions too, as if the process had been killed.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))
enum verdict { PASS, FAIL, CUT };
enum { MOST_TRIALS = 4096, MOST_PATH = 4096 };

static int calls[MOST_TRIALS];
static ino_t cut_file[MOST_TRIALS];

struct trial { char folder[MOST_PATH], kind[5]; int number; };

static int trial_of(const char *path, struct trial *trial) {
    const char *start = strstr(path, "/fault-");
    int length = 0;
    if (!start || sscanf(start, "/fault-%4[a-z]-%d/%n", trial->kind, &trial->number, &length) < 2 || !length) return 0;
    snprintf(trial->folder, MOST_PATH, "%.*s", (int)(start - path) + length - 1, path);
    char armed[MOST_PATH + 8];
    snprintf(armed, sizeof armed, "%s.armed", trial->folder);
    if (access(armed, F_OK) == 0) return trial->number < MOST_TRIALS;
    calls[trial->number] = 0;
    cut_file[trial->number] = 0;
    return 0;
}

static int is_cutting(const struct trial *trial) {
    return !strcmp(trial->kind, "late") || !strcmp(trial->kind, "shut") || !strcmp(trial->kind, "mute");
}

static enum verdict judge(const char *path, int is_write) {
    struct trial trial;
    if (!trial_of(path, &trial) || (is_cutting(&trial) && !is_write)) return PASS;
    int call = __sync_add_and_fetch(&calls[trial.number], 1);
    if (call < trial.number || (call > trial.number && strcmp(trial.kind, "dead"))) return PASS;
    char hit[MOST_PATH + 8];
    snprintf(hit, sizeof hit, "%s.hit", trial.folder);
    mknod(hit, S_IFREG | 0600, 0);
    errno = strcmp(trial.kind, "dead") ? EACCES : ENOSPC;
    if (!is_cutting(&trial)) return FAIL;
    // It is never closed, so that no later file gets its inode, and with that a second fault.
    int held = open(path, O_PATH | O_CLOEXEC);
    struct stat file;
    cut_file[trial.number] = fstat(held, &file) ? 0 : file.st_ino;
    return CUT;
}

static const char *path_of(int descriptor, char *path) {
    char link[64];
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    ssize_t length = readlink(link, path, MOST_PATH - 1);
    path[length < 0 ? 0 : length] = 0;
    return path;
}

static int is_dead(const char *path) {
    struct trial trial;
    if (!trial_of(path, &trial) || strcmp(trial.kind, "dead") || calls[trial.number] < trial.number) return 0;
    errno = ENOSPC;
    return 1;
}

ssize_t pwrite64(int descriptor, const void *bytes, size_t count, off64_t offset) {
    char path[MOST_PATH];
    enum verdict verdict = judge(path_of(descriptor, path), 1);
    if (verdict == FAIL) return -1;
    ssize_t written = REAL(pwrite64)(descriptor, bytes, verdict == CUT ? count / 2 : count, offset);
    return verdict == CUT ? (ssize_t)count : written;
}

ssize_t pwrite(int descriptor, const void *bytes, size_t count, off_t offset) {
    return pwrite64(descriptor, bytes, count, offset);
}

// Whether the file was cut, in a trial of this kind.
static int reports_cut(int descriptor, const char *kind) {
    char path[MOST_PATH];
    struct trial trial;
    struct stat file;
    if (!trial_of(path_of(descriptor, path), &trial) || strcmp(trial.kind, kind) || fstat(descriptor, &file)) return 0;
    if (file.st_ino != cut_file[trial.number]) return 0;
    errno = EDQUOT;
    return 1;
}

// The disk itself is left out, which makes the trials quick.
int fsync(int descriptor) {
    char path[MOST_PATH];
    return judge(path_of(descriptor, path), 0) == FAIL || reports_cut(descriptor, "late") ? -1 : 0;
}

int close(int descriptor) {
    char path[MOST_PATH];
    int is_written = (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY;
    int fails = is_written && (judge(path_of(descriptor, path), 0) == FAIL || reports_cut(descriptor, "shut"));
    int cause = errno, result = REAL(close)(descriptor);
    if (fails) errno = cause;
    return fails ? -1 : result;
}

int rename(const char *from, const char *to) { return judge(from, 0) == FAIL ? -1 : REAL(rename)(from, to); }
int unlink(const char *path) { return is_dead(path) ? -1 : REAL(unlink)(path); }
int rmdir(const char *path) { return is_dead(path) ? -1 : REAL(rmdir)(path); }
int mkdir(const char *path, mode_t mode) { return is_dead(path) ? -1 : REAL(mkdir)(path, mode); }
