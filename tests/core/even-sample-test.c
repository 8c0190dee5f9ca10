/* The even sample. */
#include "even-sample.h"

typedef struct {
  guint number, stands_for;
} Item;

static void
fold (gpointer kept, gconstpointer dropped)
{
  ((Item *) kept)->stands_for += ((const Item *) dropped)->stands_for;
}

static void
test_each_kept_item_stands_for_those_up_to_the_next (void)
{
  g_auto (EvenSample) sample = even_sample_make (sizeof (Item), 8, fold);
  for (guint i = 0; i < 100; i++)
    even_sample_add (&sample, &(Item){ i, 1 });

  g_assert_cmpuint (sample.items->len, ==, 7);
  for (guint i = 0; i < sample.items->len; i++) {
    g_assert_cmpuint (g_array_index (sample.items, Item, i).number, ==, 16 * i);
    g_assert_cmpuint (g_array_index (sample.items, Item, i).stands_for, ==, i < 6 ? 16 : 4);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/even-sample/each-kept-item-stands-for-those-up-to-the-next",
                   test_each_kept_item_stands_for_those_up_to_the_next);
  return g_test_run ();
}
