/* Blocks of bytes on an endless grid. Those that do not fit in its memory wait in a scratch file. */
#pragma once

#include <glib.h>

typedef struct {
  gint64 column, row;
} TilePlace;

typedef struct _TileCache TileCache;

/* The scratch file is made beside @near. */
TileCache *tile_cache_new (gsize tile_bytes, gsize memory, const char *near);
void tile_cache_free (TileCache *cache);

/* Lowers its memory, by moving tiles to the scratch file. */
gboolean tile_cache_set_memory (TileCache *cache, gsize memory, GError **error);

/* A tile to change until the next call. A new one is all zero. NULL if the scratch file fails. */
gpointer tile_cache_use (TileCache *cache, TilePlace place, GError **error);

/* Several threads may call the rest at once. */

guint tile_cache_count (const TileCache *cache);
gboolean tile_cache_has (const TileCache *cache, TilePlace place);

/* A tile that it has, of which at least the bytes from @start to before @end can be read. If they are in the
 * scratch file they come to @room, which is allocated if it is NULL. NULL, with errno set, if that fails. */
gconstpointer tile_cache_look (const TileCache *cache, TilePlace place, gsize start, gsize end, gpointer *room);

/* Advice for a huge scratch file: that a tile will soon be read, or that it will not be read again. */
void tile_cache_advise (const TileCache *cache, TilePlace place, gboolean is_needed);
