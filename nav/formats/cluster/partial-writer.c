/* Writes a share's patches as a partial mosaic. */
#include "partial-writer.h"

#include "output-file.h"
#include "packer.h"
#include "partial.h"

#include <libdeflate.h>

typedef struct {
  Stage stage;
  OutputFile *output;
  guint8 plan[PLAN_SIZE];
  const ShareAccount *account;

  Packer block;
  guint32 checksum;
  gboolean has_started, has_ended;
} PartialWriter;

static void
put_u32 (PartialWriter *self, guint32 value)
{
  fwrite (&value, sizeof value, 1, output_file_stream (self->output));
}

/* Writes what has been packed. The checksum runs on from block to block, so it also notices a missing one. */
static void
write_block (PartialWriter *self, PartialBlock type)
{
  FILE *stream = output_file_stream (self->output);
  guint32 frame[] = { type, self->block.size };
  GError *error = NULL;

  self->checksum = libdeflate_crc32 (self->checksum, frame, sizeof frame);
  self->checksum = libdeflate_crc32 (self->checksum, self->block.data, self->block.size);
  fwrite (frame, sizeof frame, 1, stream);
  fwrite (self->block.data, 1, self->block.size, stream);
  put_u32 (self, self->checksum);
  self->block.size = 0;

  if (ferror (stream) && !output_error (output_file_name (self->output), &error))
    notes_take_error (self->stage.notes, error);
}

static void
write_start (PartialWriter *self, const SubseaShare *share)
{
  fwrite (PARTIAL_MAGIC, PARTIAL_MAGIC_SIZE, 1, output_file_stream (self->output));
  put_u32 (self, PARTIAL_VERSION);

  pack_unsigned (&self->block, share->number, 4);
  pack_unsigned (&self->block, share->count, 4);
  pack_bytes (&self->block, self->plan, PLAN_SIZE);
  write_block (self, PARTIAL_START);
  self->has_started = TRUE;
}

/* A strip of track crosses its patch at a slant, so the empty ends of the rows are a good part of it. */
static void
pack_row (Packer *out, const SubseaPatch *patch, gsize row)
{
  guint layers = subsea_patch_count_layers (patch), first = patch->width, end = 0;

  for (guint layer = 0; layer < layers; layer++) {
    const float *values = subsea_patch_layer (patch, layer) + row * patch->width;
    guint from = 0, to = patch->width;
    while (from < first && values[from] == 0)
      from++;
    while (to > MAX (end, from) && values[to - 1] == 0)
      to--;
    first = from;
    end = to > from ? to : end;
  }

  guint count = end > first ? end - first : 0;
  pack_unsigned (out, first, 2);
  pack_unsigned (out, count, 2);
  for (guint layer = 0; layer < layers; layer++)
    pack_bytes (out, subsea_patch_layer (patch, layer) + row * patch->width + first, count * sizeof (float));
}

static void
write_patch (PartialWriter *self, const SubseaPatch *patch)
{
  Packer *out = &self->block;

  pack_unsigned (out, patch->header.time, 8);
  pack_unsigned (out, patch->anchor_time, 8);
  pack_bytes (out, &patch->grid.cell_width, sizeof (double));
  pack_bytes (out, &patch->grid.cell_height, sizeof (double));
  pack_unsigned (out, patch->grid.epsg, 4);
  pack_unsigned (out, patch->grid.area, 4);
  pack_unsigned (out, patch->column, 8);
  pack_unsigned (out, patch->row, 8);
  pack_unsigned (out, patch->width, 2);
  pack_unsigned (out, patch->height, 2);
  pack_unsigned (out, patch->overlap, 2);
  pack_unsigned (out, patch->extra, 2);
  for (gsize row = 0; row < patch->height; row++)
    pack_row (out, patch, row);
  write_block (self, PARTIAL_PATCH);
}

static void
refuse_stream (PartialWriter *self)
{
  notes_fail (
      self->stage.notes, NAV_ERROR_SETTING,
      "%s: a partial mosaic holds what cartesian-mapper makes of one share. Give sss-src a share, such as 3/8.",
      output_file_name (self->output));
}

static void
push (Stage *stage, SubseaRecord *record)
{
  PartialWriter *self = (PartialWriter *) stage;
  const SubseaShare *share = record_as_share (record);
  const SubseaPatch *patch = record->kind == SUBSEA_KIND_PATCH ? (SubseaPatch *) record : NULL;

  if (share && share->is_end && self->has_started)
    self->has_ended = TRUE;
  else if (share && !self->has_started)
    write_start (self, share);
  else if (patch && self->has_started && MAX (patch->width, patch->height) <= PARTIAL_WIDEST_PATCH)
    write_patch (self, patch);
  else if (patch)
    refuse_stream (self);
  stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  PartialWriter *self = (PartialWriter *) stage;
  GError *error = NULL;

  if (!self->has_ended) {
    notes_fail (stage->notes, NAV_ERROR_INPUT, "%s: not written, because the share was not read to its end.",
                output_file_name (self->output));
    return;
  }

  for (guint i = 0; i < self->account->notes->len; i++) {
    const KeptNote *note = &g_array_index (self->account->notes, KeptNote, i);
    pack_bytes (&self->block, note->text, MIN (strlen (note->text), PARTIAL_LONGEST_BLOCK));
    write_block (self, note->kind == NOTE_WARNING ? PARTIAL_WARNING : PARTIAL_UNUSED_INPUT);
  }
  pack_unsigned (&self->block, self->account->pings, 8);
  write_block (self, PARTIAL_END);

  if (!notes_error (stage->notes) && !output_file_commit (self->output, &error))
    notes_take_error (stage->notes, error);
}

static void
clear (Stage *stage)
{
  PartialWriter *self = (PartialWriter *) stage;
  g_clear_pointer (&self->output, output_file_free);
  packer_clear (&self->block);
}

Stage *
partial_writer_new (const char *location, const guint8 plan[PLAN_SIZE], const ShareAccount *account, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  PartialWriter *self = stage_new (&klass, sizeof *self, notes);
  GError *error = NULL;

  memcpy (self->plan, plan, PLAN_SIZE);
  self->account = account;
  self->output = output_file_new (location, &error);
  if (!self->output)
    notes_take_error (notes, error);
  return &self->stage;
}
