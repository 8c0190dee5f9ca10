/* The packing of tiles. */
#include "deflater.h"

#include <string.h>
#include <zlib.h>

static void
fill_with_noise (guint8 *bytes, gsize size, GRand *random)
{
  for (gsize i = 0; i < size; i++)
    bytes[i] = g_rand_int (random);
}

static void
test_zlib_unpacks_noise (void)
{
  const gsize size = 1 << 20;
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (Deflater) deflater = deflater_new ();
  g_autofree guint8 *bytes = g_malloc0 (size), *packed = g_malloc (DEFLATED_BOUND (size));
  g_autofree guint8 *unpacked = g_malloc (size);

  for (gsize noisy = 0; noisy <= size; noisy += size / 2) {
    uLongf unpacked_size = size;
    fill_with_noise (bytes, noisy, random);
    gsize packed_size = deflater_pack (deflater, bytes, size, packed);
    g_assert_cmpint (uncompress (unpacked, &unpacked_size, packed, packed_size), ==, Z_OK);
    g_assert_cmpmem (unpacked, unpacked_size, bytes, size);
  }
}

/* subsea repeat compares checksums of files. What shows a difference is a first few bytes that come again. */
static void
test_all_deflaters_give_the_same_bytes (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (Deflater) one = deflater_new (), other = deflater_new ();
  guint8 bytes[400] = { 0 }, packed[2][DEFLATED_BOUND (sizeof bytes)];

  for (int i = 0; i < 5000; i++) {
    fill_with_noise (bytes, 40, random);
    memcpy (bytes + 40, bytes + 2, 8);
    gsize size = deflater_pack (one, bytes, sizeof bytes, packed[0]);
    gsize other_size = deflater_pack (other, bytes, sizeof bytes, packed[1]);
    g_assert_cmpmem (packed[0], size, packed[1], other_size);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/deflater/zlib-unpacks-noise", test_zlib_unpacks_noise);
  g_test_add_func ("/deflater/all-deflaters-give-the-same-bytes", test_all_deflaters_give_the_same_bytes);
  return g_test_run ();
}
