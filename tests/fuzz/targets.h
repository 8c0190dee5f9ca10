/* Gives any bytes to one of our parsers. The fuzzer and the test of its findings share this.
 *
 * A target is a kind of file with a reader of its own, or the formats whose names differ only in the sensor at
 * their end: "mavlink" stands for mavlink_imu, mavlink_fix and the rest. */
#pragma once

#include <glib.h>

GStrv fuzz_list_targets (void);

/* Aborts if the parser gives a record that is not sound. The readers that need a file get one at @scratch. */
void fuzz_run_target (const char *target, const guint8 *data, gsize size, const char *scratch);
