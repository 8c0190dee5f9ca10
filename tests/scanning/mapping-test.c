/* Echoes out of beams, and maps out of echoes. */
#include "angle.h"
#include "octree-mapper.h"
#include "pose.h"
#include "scan-beam.h"
#include "scan-detector.h"
#include "support.h"

#define SAMPLES 400
#define MOST_REFLECTORS 3
#define SPACING 0.025
#define STEP (SUBSEA_SECOND / 25)
#define ORIGIN ((GeoPoint){ 1, 0.1 })

typedef struct {
  double range, strength;
} Reflector;

/* Ringing, reverberation that grows with range, and speckle on both and on the reflectors. */
static SubseaScanBeam *
hear (RecordSlot *slot, GRand *random, const Reflector *reflectors)
{
  SubseaScanBeam *beam = scan_beam_build (slot, 0, 0, SPACING, SAMPLES);

  for (int i = 0; i < SAMPLES; i++) {
    double range = (i + 0.5) * SPACING, level = 1.5 * exp (-range / 0.15) + 0.02 + 0.006 * range;
    for (const Reflector *each = reflectors; each < reflectors + MOST_REFLECTORS; each++)
      level += each->strength * exp (-pow ((range - each->range) / 0.06, 2));
    subsea_scan_beam_samples (beam)[i] = fmin (level * g_rand_double_range (random, 0.5, 1.5), 1);
  }
  return beam;
}

/* Of 100 beams, how many have just the first @count of @reflectors as their echoes. */
static int
count_right (const Reflector *reflectors, int count)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  g_autoptr (Stage) detector = scan_detector_new (&scan_detector_defaults, notes);
  g_auto (RecordSlot) slot = { 0 };
  int right = 0;

  for (int i = 0; i < 100; i++) {
    SubseaScanBeam *beam = hear (&slot, random, reflectors);
    stage_push (detector, &beam->header);
    gboolean is_right = isnan (beam->echo_range[count]);
    for (int k = 0; k < count; k++)
      is_right &= fabs (beam->echo_range[k] - reflectors[k].range) < 0.04;
    right += is_right;
  }
  return right;
}

static void
test_detection (void)
{
  g_assert_cmpint (count_right ((Reflector[MOST_REFLECTORS]){ { 0 } }, 0), >=, 98);
  g_assert_cmpint (count_right ((Reflector[MOST_REFLECTORS]){ { 0.9, 0.5 } }, 1), >=, 95);
  g_assert_cmpint (count_right ((Reflector[MOST_REFLECTORS]){ { 8, 0.3 } }, 1), >=, 95);
}

static void
test_reflections (void)
{
  g_assert_cmpint (count_right ((Reflector[MOST_REFLECTORS]){ { 3, 0.7 }, { 6, 0.4 }, { 7.7, 0.2 } }, 1), >=, 95);
  g_assert_cmpint (count_right ((Reflector[MOST_REFLECTORS]){ { 2, 0.2 }, { 7, 0.6 } }, 2), >=, 95);
}

static void
test_tail (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (Notes) notes = notes_new (NULL, NULL);
  g_autoptr (Stage) detector = scan_detector_new (&scan_detector_defaults, notes);
  g_auto (RecordSlot) slot = { 0 };
  const int face = 200;

  SubseaScanBeam *beam = hear (&slot, random, (Reflector[MOST_REFLECTORS]){ { 0 } });
  for (int i = face; i < SAMPLES; i++)
    subsea_scan_beam_samples (beam)[i] += 0.7 * exp ((face - i) * SPACING / 0.8);
  stage_push (detector, &beam->header);

  g_assert_cmpfloat_with_epsilon (beam->echo_range[0], face * SPACING, 0.1);
}

typedef struct {
  Notes *notes;
  Vehicle *vehicle;
  Stage *chain, *mapper;
  gint64 time;
} Fixture;

static void
set_up (Fixture *self, gconstpointer data)
{
  self->notes = notes_new (NULL, NULL);
  self->vehicle = vehicle_new (NULL, "", NULL);
  self->vehicle->start = ORIGIN;
  self->mapper = octree_mapper_new (&octree_mapper_defaults, self->vehicle, self->notes);
  self->chain = stage_chain (scan_detector_new (&scan_detector_defaults, self->notes), self->mapper, NULL);
}

static void
tear_down (Fixture *self, gconstpointer data)
{
  stage_free (self->chain);
  vehicle_free (self->vehicle);
  notes_free (self->notes);
}

/* From the origin, 1 m deep and heading north, across the 20 degrees around starboard. */
static void
sweep (Fixture *self, int times, double roll, const Reflector *reflectors)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (self->time);
  g_auto (RecordSlot) slot = { 0 };

  for (int i = 0; i < 11 * times; i++) {
    SubseaScanBeam *beam = hear (&slot, random, reflectors);
    beam->header.time = self->time += STEP;
    beam->bearing = radians (80 + i % 11 * 2);
    beam->rotation[0] = roll;
    beam->pose = (SubseaPose){ ORIGIN.latitude, ORIGIN.longitude, .depth = 1 };
    stage_push (self->chain, &beam->header);
  }
}

static Odds
odds_at (const Fixture *self, double east, double north, double up)
{
  const Octree *map = octree_mapper_get_map (self->mapper);
  return octree_get (map, octree_cell_at (map, vec3 (east, north, up)));
}

static void
test_moved (Fixture *self, gconstpointer data)
{
  sweep (self, 30, 0, (Reflector[MOST_REFLECTORS]){ { 3.05, 0.6 } });
  sweep (self, 10, 0, (Reflector[MOST_REFLECTORS]){ { 6.05, 0.6 } });
  stage_finish (self->chain);

  g_assert_true (odds_are_free (odds_at (self, 3.05, 0.05, -1.05)));
  g_assert_true (odds_are_occupied (odds_at (self, 6.05, 0.05, -1.05)));
  g_assert_true (odds_are_free (odds_at (self, 5, 0.05, -2.15)));
  g_assert_cmpuint (odds_at (self, 5, 0.05, 0.15), ==, ODDS_UNKNOWN);
  g_assert_cmpuint (odds_at (self, 6.5, 0.05, -1.05), ==, ODDS_UNKNOWN);
}

/* As when the vehicle first meets a smooth wall at a slant. */
static void
test_glancing (Fixture *self, gconstpointer data)
{
  sweep (self, 3, 0, (Reflector[MOST_REFLECTORS]){ { 0 } });
  sweep (self, 6, 0, (Reflector[MOST_REFLECTORS]){ { 3.05, 0.6 } });
  stage_finish (self->chain);

  g_assert_true (odds_are_occupied (odds_at (self, 3.05, 0.05, -1.05)));
  g_assert_cmpuint (odds_at (self, 6.05, 0.05, -1.05), ==, ODDS_UNKNOWN);
}

static void
test_gone_from_open_water (Fixture *self, gconstpointer data)
{
  sweep (self, 10, 0, (Reflector[MOST_REFLECTORS]){ { 3.05, 0.6 } });
  sweep (self, 40, 0, (Reflector[MOST_REFLECTORS]){ { 0 } });
  stage_finish (self->chain);

  g_assert_true (odds_are_free (odds_at (self, 3.05, 0.05, -1.05)));
  g_assert_true (odds_are_free (odds_at (self, 6.05, 0.05, -1.05)));
}

static void
test_upside_down (Fixture *self, gconstpointer data)
{
  sweep (self, 2, G_PI, (Reflector[MOST_REFLECTORS]){ { 3.05, 0.6 } });
  stage_finish (self->chain);

  g_assert_true (odds_are_occupied (odds_at (self, -3.05, 0.05, -1.05)));
  g_assert_cmpuint (odds_at (self, 3.05, 0.05, -1.05), ==, ODDS_UNKNOWN);
}

static void
test_revision (Fixture *self, gconstpointer data)
{
  GeoPoint place = geo_move (ORIGIN, vec2 (10, 0));
  SubseaPose pose = { place.latitude, place.longitude, .depth = 1, .heading = G_PI / 2 };
  struct {
    SubseaRevision revision;
    SubseaRevisedPoint points[2];
  } final = { { { sizeof final, SUBSEA_KIND_REVISION },
                sizeof final.revision,
                2,
                sizeof final.points[0],
                SUBSEA_REVISION_FINAL },
              { { 0, pose }, { SUBSEA_SECOND, pose } } };

  sweep (self, 2, 0, (Reflector[MOST_REFLECTORS]){ { 3.05, 0.6 } });
  stage_push (self->chain, &final.revision.header);
  stage_finish (self->chain);

  g_assert_true (odds_are_occupied (odds_at (self, 0.05, 6.95, -1.05)));
  g_assert_cmpuint (odds_at (self, 3.05, 0.05, -1.05), ==, ODDS_UNKNOWN);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/scan-detect/finds-walls-and-not-ringing-or-speckle", test_detection);
  g_test_add_func ("/scan-detect/a-long-tail-does-not-move-the-wall", test_tail);
  g_test_add_func ("/scan-detect/drops-reflections-but-sees-past-a-fish", test_reflections);
  g_test_add ("/octree-mapper/clears-what-has-moved", Fixture, NULL, set_up, test_moved, tear_down);
  g_test_add ("/octree-mapper/claims-no-water-behind-a-wall", Fixture, NULL, set_up, test_glancing, tear_down);
  g_test_add ("/octree-mapper/clears-open-water", Fixture, NULL, set_up, test_gone_from_open_water, tear_down);
  g_test_add ("/octree-mapper/mirrors-a-head-upside-down", Fixture, NULL, set_up, test_upside_down, tear_down);
  g_test_add ("/octree-mapper/follows-the-final-revision", Fixture, NULL, set_up, test_revision, tear_down);
  return g_test_run ();
}
