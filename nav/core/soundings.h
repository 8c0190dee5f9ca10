/* The records of multibeam sonars. */
#pragma once

#include <subsea/record.h>

typedef enum {
  SUBSEA_SOUNDINGS_FILTERED = 1 << 1, /* spikes have been taken out */
} SubseaSoundingsFlags;

/* The layers of SubseaSoundings. A beam without a valid sounding has NaN in the first three. */
typedef enum {
  SUBSEA_SOUNDING_FORWARD, /* from the head, along the body's axes: the pose's roll and pitch are still to apply */
  SUBSEA_SOUNDING_RIGHT,
  SUBSEA_SOUNDING_DOWN,
  SUBSEA_SOUNDING_ECHO_LENGTH, /* along the beam, in metres; a short echo gives a sure range */
  SUBSEA_SOUNDING_LAYERS,
} SubseaSoundingLayer;

/* One ping of a multibeam. Its layers are count floats each, from port to starboard. */
typedef struct {
  SubseaRecord header;
  SubseaPose pose;
  guint32 flags;      /* as in SubseaPosed, and SubseaSoundingsFlags */
  guint32 number;     /* the sonar's own count */
  double position[3]; /* of the head, from the vehicle's reference point */
  double water_level; /* above the chart's datum; depths on a map have it taken off. 0 if not known */
  guint32 offset;     /* of the layers, from the start of the record */
  guint32 count;
} SubseaSoundings;

static inline float *
subsea_soundings_layer (const SubseaSoundings *soundings, SubseaSoundingLayer layer)
{
  return (float *) (gpointer) ((guint8 *) soundings + soundings->offset) + (gsize) layer * soundings->count;
}

/* The soundings in @record, or NULL if it is of another kind. */
static inline SubseaSoundings *
record_as_soundings (const SubseaRecord *record)
{
  return record->kind == SUBSEA_KIND_SOUNDINGS ? (SubseaSoundings *) record : NULL;
}

/* TRUE for records of other kinds. */
gboolean multibeam_record_is_sound (const SubseaRecord *record);
