#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): pipe2

#include "checker/solver/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "checker/system/clock.h"

enum { POLL_MILLISECONDS = 50, MOST_REPLY_BYTES = 64 << 20, CANNOT_RUN = 127 };

static bool is_program(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

bool program_find(const char *name, Text *path) {
    text_clear(path);
    if (strchr(name, '/')) {
        text_add(path, name);
        return is_program(name);
    }
    const char *folders = getenv("PATH");
    for (folders = folders ? folders : "/usr/bin:/bin";; folders++) {
        int length = (int)strcspn(folders, ":");
        text_clear(path);
        text_format(path, "%.*s/%s", length ? length : 1, length ? folders : ".", name);
        folders += length;
        if (is_program(text_string(path))) {
            return true;
        }
        if (!*folders) {
            return false;
        }
    }
}

/* In the child. Its own process group keeps a terminal's Ctrl-C from it, so that the parent sees an
 * interruption and not a death, and lets the parent end whatever it starts. */
static _Noreturn void become(const char *path, char *const arguments[], pid_t parent, int input,
                             int output) {
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (getppid() == parent && dup2(input, STDIN_FILENO) >= 0 && dup2(output, STDOUT_FILENO) >= 0 &&
        dup2(nowhere, STDERR_FILENO) >= 0) {
        execv(path, arguments);
    }
    _exit(CANNOT_RUN);
}

bool process_start(Process *process, const char *path, char *const arguments[]) {
    int requests[2];
    int replies[2];
    if (pipe2(requests, O_CLOEXEC) != 0) {
        return false;
    }
    if (pipe2(replies, O_CLOEXEC) != 0) {
        close(requests[0]);
        close(requests[1]);
        return false;
    }
    pid_t parent = getpid();
    pid_t child = fork();
    if (child == 0) {
        become(path, arguments, parent, requests[0], replies[1]);
    }
    close(requests[0]);
    close(replies[1]);
    if (child < 0) {
        close(requests[1]);
        close(replies[0]);
        return false;
    }
    setpgid(child, child);
    fcntl(requests[1], F_SETFL, O_NONBLOCK);
    *process = (Process){.id = child, .input = requests[1], .output = replies[0]};
    return true;
}

void process_end(Process *process) {
    if (!process->id) {
        return;
    }
    kill(-process->id, SIGKILL);
    kill(process->id, SIGKILL);
    close(process->input);
    close(process->output);
    while (waitpid(process->id, NULL, 0) < 0 && errno == EINTR) {
    }
    *process = (Process){0};
}

static double processor_seconds(const Process *process) {
    clockid_t clock;
    struct timespec used;
    if (clock_getcpuclockid(process->id, &clock) != 0 || clock_gettime(clock, &used) != 0) {
        return 0;
    }
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

typedef struct {
    double at_start, latest; /* processor time */
    double last_ran;         /* on the clock */
} Activity;

static bool has_stalled(const Process *process, Patience patience, Activity *activity) {
    double used = processor_seconds(process);
    if (used > activity->latest) {
        activity->latest = used;
        activity->last_ran = clock_seconds();
    }
    return used - activity->at_start > patience.busy_seconds ||
           clock_seconds() - activity->last_ran > patience.idle_seconds;
}

/* Moves what the pipes will take and give. False once the process has closed either. */
static bool transfer(const Process *process, const Text *request, size_t *sent, Text *reply) {
    struct pollfd pipes[] = {{.fd = process->output, .events = POLLIN},
                             {.fd = process->input, .events = POLLOUT}};
    if (poll(pipes, *sent < request->count ? 2 : 1, POLL_MILLISECONDS) <= 0) {
        return true;
    }
    if (pipes[1].revents) {
        ssize_t written = write(process->input, request->items + *sent, request->count - *sent);
        if (written < 0 && errno != EAGAIN && errno != EINTR) {
            return false;
        }
        *sent += written > 0 ? (size_t)written : 0;
    }
    if (pipes[0].revents) {
        char buffer[1 << 14];
        ssize_t size = read(process->output, buffer, sizeof buffer);
        if (size <= 0) {
            return size < 0 && errno == EINTR;
        }
        text_append(reply, buffer, (size_t)size);
    }
    return reply->count <= MOST_REPLY_BYTES;
}

static bool cut_ending(Text *reply, const char *last) {
    size_t length = strlen(last);
    if (reply->count < length || memcmp(reply->items + reply->count - length, last, length) != 0) {
        return false;
    }
    reply->count -= length;
    reply->items[reply->count] = '\0';
    return true;
}

Exchange process_exchange(Process *process, const Text *request, const char *last,
                          Patience patience, const atomic_bool *stop, Text *reply) {
    double used = processor_seconds(process);
    Activity activity = {used, used, clock_seconds()};
    Exchange exchange = EXCHANGE_DONE;
    size_t sent = 0;
    text_clear(reply);
    while (exchange == EXCHANGE_DONE && !(sent == request->count && cut_ending(reply, last))) {
        if (stop && *stop) {
            exchange = EXCHANGE_INTERRUPTED;
        } else if (has_stalled(process, patience, &activity)) {
            exchange = EXCHANGE_STALLED;
        } else if (!transfer(process, request, &sent, reply)) {
            exchange = EXCHANGE_DIED;
        }
    }
    if (exchange != EXCHANGE_DONE) {
        process_end(process);
    }
    return exchange;
}
