/* An even sample, of bounded size, of any number of items: every one, then every second, every fourth and so on. */
#pragma once

#include <glib.h>

/* Lets an item that stays take over something of a later one that goes. */
typedef void (*FoldFunc) (gpointer kept, gconstpointer dropped);

typedef struct {
  GArray *items; /* each @stride-th of those that were @seen, from the first */
  guint64 seen, stride;
  guint most;
  FoldFunc fold;
} EvenSample;

/* @most is even, and @fold may be NULL. */
EvenSample even_sample_make (guint item_size, guint most, FoldFunc fold);
void even_sample_clear (EvenSample *sample);

void even_sample_add (EvenSample *sample, gconstpointer item);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (EvenSample, even_sample_clear)
