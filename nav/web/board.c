/* All that viewers should know, as numbered messages. */
#include "board.h"

#include "order.h"

struct _Board {
  GMutex lock;
  GTree *lanes[LANE_COUNT]; /* from number to GBytes */
  guint64 last;
  GSource *alarm;
};

static int
compare_numbers (gconstpointer a, gconstpointer b, gpointer data)
{
  guint64 first = *(const guint64 *) a, second = *(const guint64 *) b;
  return COMPARE (first, second);
}

Board *
board_new (void)
{
  Board *board = g_new0 (Board, 1);

  g_mutex_init (&board->lock);
  for (Lane lane = 0; lane < LANE_COUNT; lane++)
    board->lanes[lane] = g_tree_new_full (compare_numbers, NULL, g_free, (GDestroyNotify) g_bytes_unref);
  return board;
}

void
board_free (Board *board)
{
  for (Lane lane = 0; lane < LANE_COUNT; lane++)
    g_tree_unref (board->lanes[lane]);
  g_mutex_clear (&board->lock);
  g_free (board);
}

void
board_set_alarm (Board *board, GSource *source)
{
  g_mutex_lock (&board->lock);
  board->alarm = source;
  g_mutex_unlock (&board->lock);
}

void
board_pin (Board *board, Lane lane, guint64 *number, GBytes *message)
{
  g_mutex_lock (&board->lock);
  g_tree_remove (board->lanes[lane], number);
  *number = ++board->last;
  g_tree_insert (board->lanes[lane], g_memdup2 (number, sizeof *number), message);

  if (board->alarm)
    g_source_set_ready_time (board->alarm, 0);
  g_mutex_unlock (&board->lock);
}

void
board_unpin (Board *board, Lane lane, guint64 number)
{
  g_mutex_lock (&board->lock);
  g_tree_remove (board->lanes[lane], &number);
  g_mutex_unlock (&board->lock);
}

void
board_clear (Board *board, Lane lane)
{
  g_mutex_lock (&board->lock);
  g_tree_remove_all (board->lanes[lane]);
  g_mutex_unlock (&board->lock);
}

GBytes *
board_next (Board *board, BoardCursor *cursor, Lane *lane)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&board->lock);

  for (*lane = 0; *lane < LANE_COUNT; (*lane)++) {
    GTreeNode *node = g_tree_upper_bound (board->lanes[*lane], &cursor->last[*lane]);
    if (node) {
      cursor->last[*lane] = *(const guint64 *) g_tree_node_key (node);
      return g_bytes_ref (g_tree_node_value (node));
    }
  }
  return NULL;
}
