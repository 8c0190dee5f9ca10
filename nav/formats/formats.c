/* The list of the formats that we read. */
#include "formats.h"

#include "format-list.h"

#define DECLARE(name) extern const Format name##_format;
FOR_EACH_FORMAT (DECLARE)

#define ADDRESS(name) &name##_format,
const Format *const all_formats[] = { FOR_EACH_FORMAT (ADDRESS) NULL };
