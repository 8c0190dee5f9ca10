/* Keeps an even sample, by dropping every second item whenever it is full. */
#include "even-sample.h"

#include <string.h>

EvenSample
even_sample_make (guint item_size, guint most, FoldFunc fold)
{
  return (EvenSample){ g_array_new (FALSE, FALSE, item_size), .stride = 1, .most = most, .fold = fold };
}

void
even_sample_clear (EvenSample *sample)
{
  g_clear_pointer (&sample->items, g_array_unref);
}

static gpointer
item_at (const EvenSample *sample, guint index)
{
  return sample->items->data + (gsize) index * g_array_get_element_size (sample->items);
}

static void
halve (EvenSample *sample)
{
  for (guint i = 0; i < sample->most; i += 2) {
    if (sample->fold)
      sample->fold (item_at (sample, i), item_at (sample, i + 1));
    memmove (item_at (sample, i / 2), item_at (sample, i), g_array_get_element_size (sample->items));
  }
  g_array_set_size (sample->items, sample->most / 2);
  sample->stride *= 2;
}

void
even_sample_add (EvenSample *sample, gconstpointer item)
{
  if (sample->seen++ % sample->stride != 0) {
    if (sample->fold)
      sample->fold (item_at (sample, sample->items->len - 1), item);
    return;
  }

  if (sample->items->len == sample->most)
    halve (sample);
  g_array_append_vals (sample->items, item, 1);
}
