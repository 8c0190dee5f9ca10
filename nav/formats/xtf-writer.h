/* Writes pings as XTF with one pair of channels, or one downward beam, and 16-bit samples. Each ping's weight makes
 * full use of them. */
#pragma once

#include "stage.h"

/* Appends the file header, which takes the mounts, beams and frequency from @first. */
void xtf_write_header (GByteArray *out, const SubseaPing *first);

/* Appends one sonar packet. */
void xtf_write_ping (GByteArray *out, const SubseaPing *ping);

/* Writes the pings of a stream to a file, and passes all records on. */
Stage *xtf_writer_new (const char *location, Notes *notes);
