/* Keeps pings on disk. In the file, a boundary is its record, and a ping is its SubseaPing and then the codes of
 * each side's echoes. */
#include "ping-spool.h"

#include "ping.h"
#include "revised-track.h"
#include "scratch.h"
#include "tone.h"

struct _PingSpool {
  Scratch *scratch;
  GArray *codes;
};

PingSpool *
ping_spool_new (const char *near, Notes *notes)
{
  PingSpool *spool = g_new0 (PingSpool, 1);

  spool->scratch = scratch_new (near, notes);
  spool->codes = g_array_new (FALSE, FALSE, sizeof (guint16));
  return spool;
}

void
ping_spool_free (PingSpool *spool)
{
  scratch_free (spool->scratch);
  g_array_unref (spool->codes);
  g_free (spool);
}

static guint16 *
reserve_codes (PingSpool *spool, guint count)
{
  return (guint16 *) (gpointer) g_array_set_size (spool->codes, count)->data;
}

static void
put_ping (PingSpool *spool, const SubseaPing *ping)
{
  scratch_write (spool->scratch, ping, sizeof *ping);

  FOR_EACH_SIDE (side) {
    gsize count = ping->swath[side].count;
    const float *echoes = subsea_ping_samples (ping, side);
    guint16 *codes = reserve_codes (spool, count);

    for (gsize i = 0; i < count; i++)
      codes[i] = echo_to_code (echoes[i]);
    scratch_write (spool->scratch, codes, count * sizeof *codes);
  }
}

void
ping_spool_add (PingSpool *spool, const SubseaRecord *record)
{
  if (record_as_ping (record))
    put_ping (spool, record_as_ping (record));
  else if (record_starts_file (record, SUBSEA_KIND_PING))
    scratch_write_record (spool->scratch, record);
}

static gboolean
get_ping (PingSpool *spool, SubseaRecord header, RecordSlot *slot)
{
  SubseaPing model = { header };
  if (!scratch_read (spool->scratch, (guint8 *) &model + sizeof header, sizeof model - sizeof header))
    return FALSE;

  SubseaPing *ping = ping_build (slot, &model);
  FOR_EACH_SIDE (side) {
    gsize count = ping->swath[side].count;
    float *echoes = subsea_ping_samples (ping, side);
    guint16 *codes = reserve_codes (spool, count);
    if (!scratch_read (spool->scratch, codes, count * sizeof *codes))
      return FALSE;

    for (gsize i = 0; i < count; i++)
      echoes[i] = echo_from_code (codes[i]);
  }
  return TRUE;
}

static gboolean
get_record (PingSpool *spool, RecordSlot *slot)
{
  SubseaRecord header;
  if (!scratch_read (spool->scratch, &header, sizeof header))
    return FALSE;
  if (header.kind == SUBSEA_KIND_PING)
    return get_ping (spool, header, slot);

  SubseaRecord *record = record_slot_reserve (slot, header.size);
  *record = header;
  return scratch_read (spool->scratch, record + 1, header.size - sizeof header);
}

guint64
ping_spool_play (PingSpool *spool, const Track *track, Stage *chain)
{
  g_auto (RecordSlot) slot = { NULL };
  guint64 uncovered = 0;

  scratch_rewind (spool->scratch);
  while (get_record (spool, &slot)) {
    SubseaPing *ping = record_as_ping (slot.record);
    if (track && ping && pose_has_position (&ping->pose))
      uncovered += !track_move_pose (track, ping->header.time, &ping->pose);
    stage_push (chain, slot.record);
  }

  stage_finish (chain);
  return uncovered;
}
