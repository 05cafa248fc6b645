#include "core/files.h"

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static peri_status fail_with_errno(const char *action, const char *path, peri_error *error)
{
    char reason[128] = "unknown cause";
    strerror_r(errno, reason, sizeof reason);
    return peri_fail(error, PERI_ERR_SYSTEM, "cannot %s '%.300s': %s", action, path, reason);
}

static bool write_whole(const char *path, const peri_text *contents)
{
    FILE *file = fopen(path, "wb");
    const bool written =
        file && fwrite(contents->data, 1, contents->length, file) == contents->length;
    return file && fclose(file) == 0 && written;
}

peri_status peri_write_file(const char *path, const peri_text *contents, peri_error *error)
{
    struct stat found;
    if (lstat(path, &found) == 0 && !S_ISREG(found.st_mode))
        return write_whole(path, contents) ? PERI_OK : fail_with_errno("write", path, error);
    peri_text draft = {0};
    peri_text_printf(&draft, "%s.%ld.part", path, (long)getpid());
    const bool written = write_whole(draft.data, contents) && rename(draft.data, path) == 0;
    const peri_status status = written ? PERI_OK : fail_with_errno("write", path, error);
    if (!written)
        remove(draft.data);
    peri_text_clear(&draft);
    return status;
}

peri_status peri_make_folder(const char *path, peri_error *error)
{
    char *parent = peri_string_copy(path);
    for (char *slash = parent + (*parent == '/'); (slash = strchr(slash, '/')); *slash++ = '/') {
        *slash = '\0';
        mkdir(parent, 0777);
    }
    peri_string_free(parent);
    struct stat found;
    if (mkdir(path, 0777) == 0 || (stat(path, &found) == 0 && S_ISDIR(found.st_mode)))
        return PERI_OK;
    return fail_with_errno("make the folder", path, error);
}
