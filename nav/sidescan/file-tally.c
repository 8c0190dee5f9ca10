/* Follows which file the pings come from. */
#include "file-tally.h"

#include "ping.h"
#include "share.h"
#include "text.h"

void
file_tally_add (FileTally *tally, const SubseaRecord *record)
{
  const char *name = record_starts_posed_file (record);
  const SubseaPosed *ping = record_as_posed (record);

  if (name) {
    file_tally_clear (tally);
    tally->name = g_strdup (name);
    tally->is_context = (record->flags & SUBSEA_RECORD_CONTEXT) != 0;
  } else if (ping) {
    tally->pings++;
    tally->positions += pose_has_position (&ping->pose);
    tally->positions_in_unknown_crs += (ping->flags & SUBSEA_PING_UNKNOWN_CRS) != 0;
    tally->downward += record_as_ping (record) && !record_as_sidescan_ping (record);
  }
}

void
file_tally_clear (FileTally *tally)
{
  g_free (tally->name);
  *tally = (FileTally){ NULL };
}

const char *
file_tally_name (const FileTally *tally)
{
  return tally->name ? tally->name : "the sonar";
}

char *
file_tally_explain_unmappable (const FileTally *tally)
{
  if (tally->pings > 0 && tally->downward == tally->pings)
    return g_strdup_printf (
        "%s: holds no side-scan, only %s ping%s of a downward beam. subsea bathy makes a depth map of them, "
        "subsea waterfall draws them, and subsea convert gives the track.",
        file_tally_name (tally), text_count (tally->pings).text, text_plural (tally->pings));
  return file_tally_explain_no_position (tally);
}

char *
file_tally_explain_no_position (const FileTally *tally)
{
  if (tally->pings == 0 || tally->positions > 0)
    return NULL;

  if (tally->positions_in_unknown_crs > 0)
    return g_strdup_printf (
        "%s: its positions are metres in a projection that the file does not name. To map it, "
        "give the UTM zone or the EPSG code, as in --input-crs UTM32N or --input-crs EPSG:32632.",
        file_tally_name (tally));
  return g_strdup_printf ("%s: no ping has a position, from ping 1 to ping %s. To map it, give a track that covers "
                          "its time with --track. A waterfall needs none.",
                          file_tally_name (tally), text_count (tally->pings).text);
}
