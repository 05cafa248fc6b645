/* Writing files so that a reader never sees half of one. */
#ifndef PERI_CORE_FILES_H
#define PERI_CORE_FILES_H

#include "core/text.h"

/* Both return PERI_ERR_SYSTEM on failure. A failed write leaves an existing file as it was. A
 * link, a pipe or a device must not be replaced, and is written through without that promise. */
peri_status peri_write_file(const char *path, const peri_text *contents, peri_error *error);
peri_status peri_make_folder(const char *path, peri_error *error);

#endif
