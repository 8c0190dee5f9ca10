/* Divides a survey's files into sections and shares, which core/share.h explains. */
#pragma once

#include <glib.h>

#define MOST_SHARES 100000

/* Enough for the gain to change hands unseen, and few enough for a share to read one more in about a second. */
#define SECTION_PINGS 30000

typedef struct {
  guint section_pings; /* the least in a section; 0 makes one section of all */
  guint number, count; /* of the share to read, from 1; 0 reads all */
} Division;

/* Reads @text, such as "3/8", into the number and the count. */
gboolean division_read_share (Division *division, const char *text, GError **error);

typedef enum {
  ROLE_OWN,
  ROLE_EARLIER, /* only its start is read, which gives the map its grid and the survey its first time */
  ROLE_LEAD_IN, /* is read whole, for the stages to learn from */
  ROLE_LATER,   /* is read as far as the stages look ahead */
} FileRole;

typedef struct {
  char *path;
  gint64 start;
  guint64 size;
  double pings; /* estimated from its first few */

  gboolean starts_section;
  FileRole role;
} ListedFile;

/* Sets the last two members of each of the @files, which are in order of time. */
void division_apply (const Division *division, ListedFile *files, guint count);
