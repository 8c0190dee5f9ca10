/* The head of a binary PLY file of points, in this machine's byte order. */
#pragma once

#include <glib.h>
#include <stdio.h>

/* Each point that follows is x, y and z as doubles, and then a float called @extra, unless that is NULL. @comments
 * has a line for each. */
static inline void
ply_put_header (FILE *stream, const char *comments, guint64 count, const char *extra)
{
  g_auto (GStrv) lines = g_strsplit (comments, "\n", -1);

  fprintf (stream, "ply\nformat binary_%s_endian 1.0\n", G_BYTE_ORDER == G_LITTLE_ENDIAN ? "little" : "big");
  for (char **line = lines; *line; line++)
    fprintf (stream, "comment %s\n", *line);

  fprintf (stream, "element vertex %" G_GUINT64_FORMAT "\n", count);
  fputs ("property double x\nproperty double y\nproperty double z\n", stream);
  if (extra)
    fprintf (stream, "property float %s\n", extra);
  fputs ("end_header\n", stream);
}
