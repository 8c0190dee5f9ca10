/* The marks that people make, kept in a GeoJSON file. Nobody hears of a change before it is on the disk.
 *
 * One thread at a time may use it, and its calls wait for the disk. */
#pragma once

#include "mark-feature.h"

#define LONGEST_NAME 80 /* characters */
#define LONGEST_NOTE 1000
#define MOST_MARKS 2000

/* Called for a mark that is new, has moved, or was removed. */
typedef void (*MarkFunc) (const Mark *mark, gpointer data);

typedef struct _Logbook Logbook;

/* It goes on from the marks that the file holds. The file is made at the first mark. */
Logbook *logbook_new (const char *location, Scene *scene, Board *board, MarkFunc func, gpointer data,
                      GError **error);
void logbook_free (Logbook *self);

/* @request is as docs/web.md gives it, and the result is the mark's message. The error is NAV_ERROR_SETTING if the
 * request is at fault. */
GBytes *logbook_add (Logbook *self, JsonObject *request, GError **error);
GBytes *logbook_remove (Logbook *self, guint id, GError **error);

/* Moves the marks with the seabed that they were made on, and places those that had no place. */
gboolean logbook_follow (Logbook *self, GError **error);

/* As GeoJSON. */
GBytes *logbook_dump (Logbook *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Logbook, logbook_free)
