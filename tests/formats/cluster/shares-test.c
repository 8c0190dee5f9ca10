/* How files are divided into sections and shares. */
#include "shares.h"

#define MOST_FILES 40

static guint
make_files (GRand *random, ListedFile *files)
{
  guint count = g_rand_int_range (random, 1, MOST_FILES);
  for (guint i = 0; i < count; i++) {
    guint size = g_rand_int_range (random, 0, 4) ? g_rand_int_range (random, 0, 100) : 0;
    files[i] = (ListedFile){ .size = size * size, .pings = size * size };
  }
  return count;
}

static void
test_each_file_has_one_share_in_order (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  ListedFile files[MOST_FILES];

  for (int trial = 0; trial < 500; trial++) {
    guint count = make_files (random, files), shares = g_rand_int_range (random, 1, 50), next = 0;

    for (guint number = 1; number <= shares; number++) {
      guint first = next;
      division_apply (&(Division){ 5000, number, shares }, files, count);
      for (guint i = 0; i < count; i++)
        if (files[i].role == ROLE_OWN)
          g_assert_cmpuint (i, ==, next++);
      g_assert_true (next > first || number > count);
    }
    g_assert_cmpuint (next, ==, count);
  }
}

static void
test_lead_in_goes_back_one_whole_section (void)
{
  ListedFile files[24];
  for (guint i = 0; i < G_N_ELEMENTS (files); i++)
    files[i] = (ListedFile){ .size = 1000, .pings = 100 };

  /* Sections of four files, and shares of three. */
  division_apply (&(Division){ 350, 6, 8 }, files, G_N_ELEMENTS (files));
  char roles[G_N_ELEMENTS (files) + 1] = "";
  for (guint i = 0; i < G_N_ELEMENTS (files); i++)
    roles[i] = "O.l>"[files[i].role];
  g_assert_cmpstr (roles, ==, "........lllllllOOO>>>>>>");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/shares/each-file-has-one-share-in-order", test_each_file_has_one_share_in_order);
  g_test_add_func ("/shares/lead-in-goes-back-one-whole-section", test_lead_in_goes_back_one_whole_section);
  return g_test_run ();
}
