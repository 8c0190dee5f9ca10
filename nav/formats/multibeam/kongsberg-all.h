/* What the readers of the datagrams of a Kongsberg .all file share. Offsets count from a datagram's length field,
 * and follow Kongsberg's "EM datagram formats". */
#pragma once

#include "datagrams.h"

#define ALL_HEADER_SIZE 20
#define ALL_MOST_HEADS 2

typedef struct {
  Fields fields; /* without the end mark and the checksum */
  guint model, counter;
  guint head; /* 0 or 1 */
  gint64 time;
} AllDatagram;

/* These fill @slot with level soundings, or return what is wrong. The depth is that of the transmitter. */
const char *all_read_xyz (AllDatagram *datagram, RecordSlot *slot, double *head_depth);
const char *all_read_depths (AllDatagram *datagram, RecordSlot *slot, double *head_depth);

/* One head's water column, which takes several datagrams for a ping. Zero it to start. */
typedef struct {
  SubseaBeamEchoes start;
  GArray *beams;
  GByteArray *levels;
  guint parts, wanted_parts;
} WaterColumn;

/* Whether what @column holds is all that will come of its ping, now that @next has come. */
gboolean water_column_ends_before (const WaterColumn *column, const AllDatagram *next);

/* Returns NULL, or what is wrong. */
const char *water_column_add (WaterColumn *column, AllDatagram *datagram);

/* Empties it into @slot, with level beams. FALSE if it holds nothing. */
gboolean water_column_take (WaterColumn *column, RecordSlot *slot);
void water_column_clear (WaterColumn *column);
