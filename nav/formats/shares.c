/* Divides a survey's files into sections and shares. */
#include "shares.h"

#include "notes.h"
#include "text.h"

gboolean
division_read_share (Division *division, const char *text, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (text, "/", -1);
  guint64 number, count;

  if (g_strv_length (parts) != 2 || !g_ascii_string_to_unsigned (parts[1], 10, 1, MOST_SHARES, &count, NULL) ||
      !g_ascii_string_to_unsigned (parts[0], 10, 1, count, &number, NULL)) {
    g_autofree char *shown = text_for_display (text);
    g_set_error (
        error, NAV_ERROR, NAV_ERROR_SETTING,
        "\"%s\" is no share. Name all of the survey's files, and give --partial 3/8 for the third of eight "
        "shares. They count from 1, and there may be %s.",
        shown, text_count (MOST_SHARES).text);
    return FALSE;
  }

  division->number = number;
  division->count = count;
  return TRUE;
}

static void
mark_sections (guint section_pings, ListedFile *files, guint count)
{
  double pings = 0;

  for (ListedFile *file = files; file < files + count; file++) {
    file->starts_section = section_pings > 0 && pings >= section_pings && file->pings > 0;
    pings = (file->starts_section ? 0 : pings) + file->pings;
  }
}

/* How many files the first @number of the @shares hold. Each takes its part of the bytes that are left, but at
 * least one file, and leaves one for each later share. */
static guint
count_taken (guint number, guint shares, const ListedFile *files, guint count)
{
  double left = 0;
  guint taken = 0;
  for (guint i = 0; i < count; i++)
    left += files[i].size;

  for (guint share = 1; share <= number && taken < count; share++) {
    guint later = shares - share;
    double kept = left * later / (later + 1);
    do
      left -= files[taken++].size;
    while (taken + later < count && left - files[taken].size / 2.0 >= kept);
  }
  return number == shares ? count : taken;
}

static guint
find_section_start (const ListedFile *files, guint index)
{
  while (index > 0 && !files[index].starts_section)
    index--;
  return index;
}

void
division_apply (const Division *division, ListedFile *files, guint count)
{
  mark_sections (division->section_pings, files, count);
  if (division->number == 0)
    return;

  guint first = count_taken (division->number - 1, division->count, files, count);
  guint end = count_taken (division->number, division->count, files, count);
  guint lead_in = first;
  if (first < end)
    lead_in = find_section_start (files, MAX (find_section_start (files, first), 1) - 1);

  for (guint i = 0; i < count; i++)
    files[i].role = i < lead_in ? ROLE_EARLIER : i < first ? ROLE_LEAD_IN : i < end ? ROLE_OWN : ROLE_LATER;
}
