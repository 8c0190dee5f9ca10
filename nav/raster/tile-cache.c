/* Blocks of bytes on an endless grid, in memory or in a scratch file. */
#include "tile-cache.h"

#include "output-file.h"
#include "prefault.h"
#include "scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

/* Bytes at the end of the scratch file that stay in the system's cache, for the next line to use. A huge map would
 * push all else out of it, and pages that are used again cost less than fresh ones. */
#define MOST_CACHED (512 << 20)
#define UNCACHING_STEP (8 << 20)

typedef struct {
  TilePlace place;
  guint8 *bytes;      /* NULL while it is in the scratch file */
  gint64 file_offset; /* -1 until it has been there */
  GList link;         /* in the list of those in memory */
} Tile;

struct _TileCache {
  gsize tile_bytes, memory;
  GHashTable *tiles;
  GQueue in_memory; /* the most recently used first */
  guint8 *spare;    /* the bytes of the tile that was spilled last */

  char *near;
  FILE *scratch;
  gint64 scratch_size;
};

static guint
hash_place (gconstpointer data)
{
  const TilePlace *place = data;
  return (guint64) place->column * 2654435761u + (guint64) place->row;
}

static gboolean
places_are_equal (gconstpointer a, gconstpointer b)
{
  const TilePlace *first = a, *second = b;
  return first->column == second->column && first->row == second->row;
}

static void
free_tile (gpointer data)
{
  g_free (((Tile *) data)->bytes);
  g_free (data);
}

TileCache *
tile_cache_new (gsize tile_bytes, gsize memory, const char *near)
{
  TileCache *cache = g_new0 (TileCache, 1);
  cache->tile_bytes = tile_bytes;
  cache->memory = memory;
  cache->tiles = g_hash_table_new_full (hash_place, places_are_equal, NULL, free_tile);
  cache->near = g_strdup (near);
  return cache;
}

void
tile_cache_free (TileCache *cache)
{
  if (cache->scratch)
    fclose (cache->scratch);
  g_hash_table_unref (cache->tiles);
  g_free (cache->spare);
  g_free (cache->near);
  g_free (cache);
}

/* The advice starts to write out what is new and drops what is written, so each part gets it several times. */
static void
uncache_old_tiles (const TileCache *cache)
{
  gint64 end = cache->scratch_size - MOST_CACHED, start = MAX (end - 8 * (gint64) UNCACHING_STEP, 0);

  if (end > 0 && end % UNCACHING_STEP == 0)
    posix_fadvise (fileno (cache->scratch), start, end - start, POSIX_FADV_DONTNEED);
}

static gboolean
spill_oldest (TileCache *cache, GError **error)
{
  if (!cache->scratch && !(cache->scratch = scratch_file_new (cache->near, error)))
    return FALSE;

  Tile *tile = cache->in_memory.tail->data;
  if (tile->file_offset < 0) {
    tile->file_offset = cache->scratch_size;
    cache->scratch_size += cache->tile_bytes;
    uncache_old_tiles (cache);
  }

  errno = ENOSPC; /* a short write sets none */
  if (pwrite (fileno (cache->scratch), tile->bytes, cache->tile_bytes, tile->file_offset) !=
      (gssize) cache->tile_bytes)
    return scratch_error (cache->near, error);

  g_queue_unlink (&cache->in_memory, &tile->link);
  g_free (cache->spare);
  cache->spare = g_steal_pointer (&tile->bytes);
  return TRUE;
}

gboolean
tile_cache_set_memory (TileCache *cache, gsize memory, GError **error)
{
  cache->memory = memory;
  while (cache->in_memory.length * cache->tile_bytes > memory)
    if (!spill_oldest (cache, error))
      return FALSE;
  return TRUE;
}

/* Reads a part of the tile to the same place in @bytes. */
static gboolean
read_spilled (const TileCache *cache, const Tile *tile, gsize start, gsize end, guint8 *bytes)
{
  errno = EIO;
  return pread (fileno (cache->scratch), bytes + start, end - start, tile->file_offset + start) ==
         (gssize) (end - start);
}

static gboolean
bring_into_memory (TileCache *cache, Tile *tile, GError **error)
{
  if (!tile_cache_set_memory (cache, cache->memory, error))
    return FALSE;

  if (!cache->spare)
    cache->spare = prefaulted_malloc (cache->tile_bytes);
  if (tile->file_offset < 0)
    memset (cache->spare, 0, cache->tile_bytes);
  else if (!read_spilled (cache, tile, 0, cache->tile_bytes, cache->spare))
    return scratch_error (cache->near, error);

  tile->bytes = g_steal_pointer (&cache->spare);
  return TRUE;
}

gpointer
tile_cache_use (TileCache *cache, TilePlace place, GError **error)
{
  Tile *tile = g_hash_table_lookup (cache->tiles, &place);
  if (!tile) {
    tile = g_new (Tile, 1);
    *tile = (Tile){ place, NULL, -1, { tile } };
    g_hash_table_insert (cache->tiles, &tile->place, tile);
  }

  if (tile->bytes)
    g_queue_unlink (&cache->in_memory, &tile->link);
  else if (!bring_into_memory (cache, tile, error))
    return NULL;

  g_queue_push_head_link (&cache->in_memory, &tile->link);
  return tile->bytes;
}

guint
tile_cache_count (const TileCache *cache)
{
  return g_hash_table_size (cache->tiles);
}

gboolean
tile_cache_has (const TileCache *cache, TilePlace place)
{
  return g_hash_table_contains (cache->tiles, &place);
}

gconstpointer
tile_cache_look (const TileCache *cache, TilePlace place, gsize start, gsize end, gpointer *room)
{
  const Tile *tile = g_hash_table_lookup (cache->tiles, &place);
  if (tile->bytes)
    return tile->bytes;

  if (!*room)
    *room = g_malloc (cache->tile_bytes);
  return read_spilled (cache, tile, start, end, *room) ? *room : NULL;
}

void
tile_cache_advise (const TileCache *cache, TilePlace place, gboolean is_needed)
{
  const Tile *tile = g_hash_table_lookup (cache->tiles, &place);

  if (tile && !tile->bytes && tile->file_offset < cache->scratch_size - MOST_CACHED)
    posix_fadvise (fileno (cache->scratch), tile->file_offset, cache->tile_bytes,
                   is_needed ? POSIX_FADV_WILLNEED : POSIX_FADV_DONTNEED);
}
