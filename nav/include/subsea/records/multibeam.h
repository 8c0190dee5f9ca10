/* The soundings and echoes of a multibeam sonar. */
#pragma once

#include <subsea/records/estimates.h>

G_BEGIN_DECLS

/* Of soundings and of beam echoes. */
typedef enum {
  SUBSEA_SOUNDINGS_FILTERED = 1 << 1, /* spikes have been taken out */
  SUBSEA_SOUNDINGS_LEVELLED = 1 << 2, /* the sonar allowed for roll and pitch; see SubseaSonarMotion */
  SUBSEA_SOUNDINGS_HEAVED = 1 << 3,   /* and for the draft and heave of a vessel at the surface */
  SUBSEA_SOUNDINGS_REDUCED = 1 << 5,  /* the tide is allowed for, in the depths or by the water level */
} SubseaSoundingsFlags;

/* The motion that the sonar itself allowed for. It stays when navigation replaces the pose. */
typedef struct {
  double roll, pitch; /* NaN if it does not tell them; the soundings are then left level */
  double depth;       /* of the vehicle's reference point */
} SubseaSonarMotion;

/* The layers of SubseaSoundings. A beam without a valid sounding has NaN in the first three. */
typedef enum {
  SUBSEA_SOUNDING_FORWARD, /* from the head, along the body's axes: the pose's roll and pitch are still to apply */
  SUBSEA_SOUNDING_RIGHT,
  SUBSEA_SOUNDING_DOWN,
  SUBSEA_SOUNDING_ECHO_LENGTH, /* along the beam, in metres; a short echo gives a sure range. NaN if not known */
  SUBSEA_SOUNDING_LAYERS,
} SubseaSoundingLayer;

/* One ping of one head of a multibeam, which is the header's sensor. Its layers are count floats each, from port to
 * starboard. */
typedef struct {
  SubseaRecord header;
  SubseaPose pose;
  guint32 flags;      /* as in SubseaPosed, and SubseaSoundingsFlags */
  guint32 number;     /* the sonar's own count */
  double position[3]; /* of the head, from the vehicle's reference point */
  double water_level; /* above the chart's datum; depths on a map have it taken off. 0 if not known */
  guint32 offset;     /* of the layers, from the start of the record */
  guint32 count;
  SubseaSonarMotion motion;
} SubseaSoundings;

/* What one beam heard. Its sample i is from the range start + i * spacing. */
typedef struct {
  float direction[3]; /* a unit vector along the body's axes */
  float start;
} SubseaBeam;

/* One ping of one head of a multibeam, before the seabed is found in it. Beams run from port to starboard. Samples
 * are amplitudes as floats, with the time-varying gain applied. */
typedef struct {
  SubseaRecord header;
  SubseaPose pose;
  guint32 flags;      /* as in SubseaPosed, and SubseaSoundingsFlags */
  guint32 number;     /* the sonar's own count */
  double position[3]; /* of the head, from the vehicle's reference point */
  double spacing;     /* metres of range from one sample to the next */
  guint32 offset;     /* of the beams, from the start of the record */
  guint32 count;
  guint32 samples_offset; /* of each beam's samples in turn */
  guint32 length;         /* of each; a beam with fewer ends with zeros */
  SubseaSonarMotion motion;
} SubseaBeamEchoes;

static inline float *
subsea_soundings_layer (const SubseaSoundings *soundings, SubseaSoundingLayer layer)
{
  return (float *) (gpointer) ((guint8 *) soundings + soundings->offset) + (gsize) layer * soundings->count;
}

static inline SubseaBeam *
subsea_echoes_beam (const SubseaBeamEchoes *echoes, guint index)
{
  return (SubseaBeam *) (gpointer) ((guint8 *) echoes + echoes->offset) + index;
}

static inline float *
subsea_echoes_samples (const SubseaBeamEchoes *echoes, guint index)
{
  return (float *) (gpointer) ((guint8 *) echoes + echoes->samples_offset) + (gsize) index * echoes->length;
}

G_END_DECLS
