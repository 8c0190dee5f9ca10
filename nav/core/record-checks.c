/* What a record must be like before anything reads it. */
#include "records.h"

/* Whether @count items at @offset lie inside @record, behind its fixed layout. */
static gboolean holds (const SubseaRecord *record, guint32 offset, guint64 count, gsize item_size);

static gboolean
text_is_sound (const SubseaRecord *record)
{
  return ((const SubseaText *) record)->offset < record->size && ((const char *) record)[record->size - 1] == '\0';
}

static gboolean
revision_is_sound (const SubseaRecord *record)
{
  const SubseaRevision *revision = (const SubseaRevision *) record;
  return revision->stride >= sizeof (SubseaRevisedPoint) && revision->stride % 8 == 0 &&
         revision->offset % 8 == 0 && holds (record, revision->offset, revision->count, revision->stride);
}

static gboolean
swath_is_sound (const SubseaRecord *record, const SubseaSwath *swath)
{
  return swath->count == 0 ||
         (holds (record, swath->offset, swath->count, sizeof (float)) && swath->spacing > 0 && swath->start >= 0);
}

static gboolean
ping_is_sound (const SubseaRecord *record)
{
  const SubseaSwath *swaths = ((const SubseaPing *) record)->swath;
  return swath_is_sound (record, &swaths[SUBSEA_PORT]) && swath_is_sound (record, &swaths[SUBSEA_STARBOARD]);
}

static gboolean
patch_is_sound (const SubseaRecord *record)
{
  const SubseaPatch *patch = (const SubseaPatch *) record;
  guint64 cells = (guint64) patch->width * patch->height;
  return patch->width <= G_MAXUINT16 && patch->height <= G_MAXUINT16 &&
         holds (record, patch->offset, cells, subsea_patch_count_layers (patch) * sizeof (float));
}

static gboolean
landmark_is_sound (const SubseaRecord *record)
{
  const SubseaChip *chip = &((const SubseaLandmark *) record)->chip;
  guint64 pixels = (guint64) chip->width * chip->height;
  return pixels == 0 || holds (record, chip->offset, pixels, 1);
}

static gboolean
soundings_are_sound (const SubseaRecord *record)
{
  const SubseaSoundings *soundings = (const SubseaSoundings *) record;
  return holds (record, soundings->offset, soundings->count, SUBSEA_SOUNDING_LAYERS * sizeof (float));
}

static gboolean
echoes_are_sound (const SubseaRecord *record)
{
  const SubseaBeamEchoes *echoes = (const SubseaBeamEchoes *) record;
  return holds (record, echoes->offset, echoes->count, sizeof (SubseaBeam)) &&
         holds (record, echoes->samples_offset, (guint64) echoes->count * echoes->length, sizeof (float));
}

static gboolean
scan_beam_is_sound (const SubseaRecord *record)
{
  const SubseaScanBeam *beam = (const SubseaScanBeam *) record;
  return beam->spacing > 0 && holds (record, beam->offset, beam->count, sizeof (float));
}

static gboolean
is_picture_size (guint32 width, guint32 height, guint32 reduction)
{
  return MIN (width, height) >= 1 && MAX (width, height) <= SUBSEA_FRAME_MOST_SIDE && reduction >= 1;
}

static gboolean
frame_is_sound (const SubseaRecord *record)
{
  const SubseaFrame *frame = (const SubseaFrame *) record;
  return is_picture_size (frame->width, frame->height, frame->reduction) &&
         holds (record, frame->offset, (guint64) 3 * frame->width * frame->height, 1);
}

static gboolean
keyframe_is_sound (const SubseaRecord *record)
{
  const SubseaKeyframe *keyframe = (const SubseaKeyframe *) record;
  guint64 count = keyframe->feature_count;

  return count <= SUBSEA_KEYFRAME_MOST_FEATURES &&
         is_picture_size (keyframe->width, keyframe->height, keyframe->reduction) &&
         holds (record, keyframe->feature_offset, count, sizeof (SubseaFeature)) &&
         holds (record, keyframe->descriptor_offset, SUBSEA_DESCRIPTOR_SIZE * count, 1) &&
         holds (record, keyframe->jpeg_offset, keyframe->jpeg_size, 1);
}

static gboolean
health_is_sound (const SubseaRecord *record)
{
  const SubseaHealth *health = (const SubseaHealth *) record;
  return !health->location[sizeof health->location - 1] && !health->protocol[sizeof health->protocol - 1] &&
         !health->detail[sizeof health->detail - 1];
}

/* A kind that is not listed needs only its header. */
static const struct {
  gsize size;
  gboolean (*is_sound) (const SubseaRecord *record); /* optional; the record has that size */
} layouts[] = {
  [SUBSEA_KIND_BOUNDARY] = { sizeof (SubseaText), text_is_sound },
  [SUBSEA_KIND_VEHICLE] = { sizeof (SubseaText), text_is_sound },
  [SUBSEA_KIND_IMU] = { sizeof (SubseaImu) },
  [SUBSEA_KIND_DVL] = { sizeof (SubseaDvl) },
  [SUBSEA_KIND_DEPTH] = { sizeof (SubseaDepth) },
  [SUBSEA_KIND_ATTITUDE] = { sizeof (SubseaAttitude) },
  [SUBSEA_KIND_FIX] = { sizeof (SubseaFix) },
  [SUBSEA_KIND_POSE] = { sizeof (SubseaTrackPoint) },
  [SUBSEA_KIND_INNOVATION] = { sizeof (SubseaInnovation) },
  [SUBSEA_KIND_REVISION] = { sizeof (SubseaRevision), revision_is_sound },
  [SUBSEA_KIND_CLOSURE] = { sizeof (SubseaClosure) },
  [SUBSEA_KIND_PING] = { sizeof (SubseaPing), ping_is_sound },
  [SUBSEA_KIND_PATCH] = { sizeof (SubseaPatch), patch_is_sound },
  [SUBSEA_KIND_LANDMARK] = { sizeof (SubseaLandmark), landmark_is_sound },
  [SUBSEA_KIND_HEAD_OFFSETS] = { sizeof (SubseaHeadOffsets) },
  [SUBSEA_KIND_SOUNDINGS] = { sizeof (SubseaSoundings), soundings_are_sound },
  [SUBSEA_KIND_BEAM_ECHOES] = { sizeof (SubseaBeamEchoes), echoes_are_sound },
  [SUBSEA_KIND_SUBMAP] = { sizeof (SubseaSubmap) },
  [SUBSEA_KIND_SUBMAP_LINK] = { sizeof (SubseaSubmapLink) },
  [SUBSEA_KIND_SCAN_BEAM] = { sizeof (SubseaScanBeam), scan_beam_is_sound },
  [SUBSEA_KIND_SCAN_BELIEF] = { sizeof (SubseaScanBelief) },
  [SUBSEA_KIND_KEYFRAME] = { sizeof (SubseaKeyframe), keyframe_is_sound },
  [SUBSEA_KIND_VIEW] = { sizeof (SubseaView) },
  [SUBSEA_KIND_FRAME] = { sizeof (SubseaFrame), frame_is_sound },
  [SUBSEA_KIND_HEALTH] = { sizeof (SubseaHealth), health_is_sound },
  [SUBSEA_KIND_CONTROL] = { sizeof (SubseaText), text_is_sound },
};

static gboolean
holds (const SubseaRecord *record, guint32 offset, guint64 count, gsize item_size)
{
  gsize alignment = MIN (item_size, sizeof (float));
  return offset >= layouts[record->kind].size && offset % alignment == 0 && offset <= record->size &&
         count <= (record->size - offset) / item_size;
}

gboolean
record_is_sound (const SubseaRecord *record, gsize available)
{
  if (available < sizeof *record || record->size < sizeof *record || record->size > available ||
      record->size % 8 != 0)
    return FALSE;
  if (record->kind >= G_N_ELEMENTS (layouts))
    return TRUE;

  return record->size >= layouts[record->kind].size &&
         (!layouts[record->kind].is_sound || layouts[record->kind].is_sound (record));
}

gsize
records_measure_sound (const guint8 *data, gsize size)
{
  gsize offset = 0;

  while ((guintptr) data % 8 == 0 && offset < size &&
         record_is_sound ((gconstpointer) (data + offset), size - offset))
    records_next (data, &offset);
  return offset;
}
