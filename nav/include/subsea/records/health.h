/* How live sensors are doing. */
#pragma once

#include <subsea/records/base.h>

G_BEGIN_DECLS

typedef enum {
  SUBSEA_HEALTH_CONNECTING, /* nothing has come yet */
  SUBSEA_HEALTH_GOOD,
  SUBSEA_HEALTH_SILENT,  /* the link is open, but nothing comes */
  SUBSEA_HEALTH_GARBAGE, /* much or all of what comes cannot be read */
  SUBSEA_HEALTH_DOWN,    /* the link is closed, and is being tried again */
  SUBSEA_HEALTH_ENDED,   /* the link is closed for good */
} SubseaHealthState;

/* How a live sensor is doing. Its source sends one each second, and one at each change. It replaces any earlier one
 * with the same location. Counts are since the start. */
typedef struct {
  SubseaRecord header;
  guint32 state; /* SubseaHealthState */
  guint32 about; /* the SubseaKind of the sensor's main records, or 0 while that is not known */
  guint64 records, bytes;
  guint64 garbage_bytes;
  guint64 other_messages; /* sound, but of types that are not used */
  guint32 reconnections;
  guint32 reserved;
  double rate;         /* records a second, lately */
  double silence;      /* seconds since the last record */
  double clock_offset; /* seconds that are added to the sensor's times */
  char location[128];  /* each text is UTF-8 and ends with a NUL */
  char protocol[32];   /* empty while it is not known */
  char detail[160];    /* what is wrong, as a sentence; empty if nothing is */
} SubseaHealth;

G_END_DECLS
