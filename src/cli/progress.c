/* The progress line, the forecast for long jobs, and Ctrl-C. */
#include "cli/command.h"

#include "core/parallel.h"

#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

static const double QUIET_SECONDS = 0.3;
static const double REDRAW_SECONDS = 0.1;
static const double LONG_JOB_SECONDS = 10;
static const double FAR_OFF = 2; /* the factor by which a forecast must be out to be revised */

static atomic_llong interrupt_time; /* in milliseconds; 0 before the first */
static double next_draw;
static bool line_is_shown;
static double job_start, forecast_time, forecast_end; /* by peri_seconds; 0 before the first */

/* timeout(1) signals both the process and its group, which must count as one request. */
static void note_interrupt(int signal_number)
{
    enum {
        ECHO_MILLISECONDS = 300
    };
    const long long now = 1 + (long long)(1000 * peri_seconds());
    long long first = 0;
    if (!atomic_compare_exchange_strong(&interrupt_time, &first, now) &&
        now - first > ECHO_MILLISECONDS) {
        signal(signal_number, SIG_DFL);
        raise(signal_number);
    }
}

void cli_catch_interrupts(void)
{
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool cli_was_interrupted(void)
{
    return atomic_load(&interrupt_time) != 0;
}

void cli_erase_progress(void)
{
    if (line_is_shown)
        fputs("\r\033[K", stderr);
    line_is_shown = false;
}

static void describe_time(char *text, size_t size, double seconds)
{
    if (seconds < 120)
        snprintf(text, size, "%.0f s", seconds);
    else if (seconds < 2 * 3600)
        snprintf(text, size, "%.0f min", seconds / 60);
    else if (seconds < 2 * 86400)
        snprintf(text, size, "%.0f hours", seconds / 3600);
    else
        snprintf(text, size, "%.0f days", seconds / 86400);
}

/* Revisions come ever more rarely, so that a wavering forecast does not fill a log. */
static bool is_worth_saying(double now, double seconds_left)
{
    if (seconds_left < LONG_JOB_SECONDS)
        return false;
    if (forecast_end == 0)
        return true;
    const double ratio = (now + seconds_left - job_start) / (forecast_end - job_start);
    return (ratio > FAR_OFF || ratio < 1 / FAR_OFF || now > forecast_end) &&
           now - forecast_time > 2 + (forecast_time - job_start) / 2;
}

int cli_show_progress(void *data, const char *stage, double done, double seconds_left)
{
    (void)data;
    char time_left[32];
    describe_time(time_left, sizeof time_left, seconds_left);
    const double now = peri_seconds();
    if (job_start == 0) {
        job_start = now;
        next_draw = now + QUIET_SECONDS;
    }
    if (is_worth_saying(now, seconds_left)) {
        if (forecast_end == 0)
            cli_message("this will take roughly %s", time_left);
        else
            cli_message("revised forecast: roughly %s more", time_left);
        forecast_time = now;
        forecast_end = now + seconds_left;
    }

    if (now >= next_draw && isatty(STDERR_FILENO)) {
        next_draw = now + REDRAW_SECONDS;
        line_is_shown = true;
        fprintf(stderr, "\r\033[K%s", stage);
        if (done > 0 || seconds_left >= 0)
            fprintf(stderr, ": %.0f%%", 100 * done);
        if (seconds_left >= 1)
            fprintf(stderr, ", about %s left", time_left);
    }
    return cli_was_interrupted();
}
