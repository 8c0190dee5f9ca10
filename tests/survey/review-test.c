/* What becomes of ids and edits when a run detects and joins things otherwise than the last one did. */
#include "angle.h"
#include "review.h"
#include "support.h"
#include "utc.h"

#define START (1718532000 * SUBSEA_SECOND)
#define SECONDS 600

/* A run north at 1 m/s. Its looks are at times in seconds, to starboard, from no altitude. */
typedef struct {
  SlamOutcome *outcome;
  GArray *landmarks;
  SurveyTimes *times;
  Notes *notes;
  Review *review;
  guint objects;
} Run;

static const GeoPoint origin = { 63 * DEGREE, 10 * DEGREE };

static Run *
run_new (void)
{
  Run *run = g_new0 (Run, 1);
  *run = (Run){ slam_outcome_new (SUBSEA_KIND_PING), g_array_new (FALSE, FALSE, sizeof (SubseaLandmark)),
                survey_times_new (), notes_new (NULL, NULL) };

  for (int second = 0; second <= SECONDS; second++) {
    SubseaPose pose = { 0 };
    pose_set_position (&pose, geo_move (origin, vec2 (second, 0)));
    track_append (run->outcome->track, START + second * SUBSEA_SECOND, &pose);
    survey_times_add (run->times, START + second * SUBSEA_SECOND);
  }
  return run;
}

static void
run_free (Run *run)
{
  g_clear_pointer (&run->review, review_free);
  slam_outcome_free (run->outcome);
  g_array_unref (run->landmarks);
  g_array_unref (run->times);
  notes_free (run->notes);
  g_free (run);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Run, run_free)

/* A look at @second that the track puts @north metres along. */
static SubseaLandmark
add_look (Run *run, double second, double range, double north)
{
  GeoPoint place = geo_move (origin, vec2 (north, range));
  SubseaLandmark look = {
    .header = RECORD_HEADER (SubseaLandmark, SUBSEA_KIND_LANDMARK, 0),
    .time = START + utc_from_seconds (second),
    .latitude = place.latitude,
    .longitude = place.longitude,
    .offset = { north - second, range },
    .range = range,
    .side = SUBSEA_STARBOARD,
    .length = 1,
  };
  g_array_append_val (run->landmarks, look);
  return look;
}

static void
add_object (Run *run, double second, double range)
{
  SubseaLandmark object = add_look (run, second, range, second);
  object.id = ++run->objects;
  slam_outcome_update (run->outcome, &object.header);
}

static void
review (Run *run, Edits *edits, const Edits *earlier)
{
  if (!edits->name)
    edits->name = g_strdup ("edits.txt");
  run->review =
      review_new (&(ReviewInputs){ edits, earlier, run->outcome, run->landmarks, run->times }, run->notes);
  if (!run->review)
    return;

  g_autoptr (Stage) prober = review_prober_new (run->review);
  stage_finish (prober);
  review_finish (run->review);
}

/* The contact whose best look is at @second. */
static KnownContact *
known_at (const Run *run, double second)
{
  for (guint i = 0; i < run->review->contacts->len; i++) {
    const ReviewedContact *contact = &g_array_index (run->review->contacts, ReviewedContact, i);
    if (contact->landmark->time == START + utc_from_seconds (second))
      return contact->known;
  }
  g_assert_not_reached ();
}

static void
assert_unfit (const Run *run, const char *words)
{
  g_assert_cmpuint (run->review->unfit->len, ==, 1);
  assert_holds (run->review->unfit->pdata[0], words);
}

static void
test_ids_outlast_shifts_and_order (void)
{
  g_autoptr (Edits) edits = edits_new (), fresh = edits_new ();
  g_autoptr (Run) first = run_new (), second = run_new ();
  double moved[200];

  for (int i = 0; i < 200; i++)
    add_object (first, 10 + 2.5 * i, 10 + i % 7);
  for (int i = 199; i >= 0; i--) {
    moved[i] = 10 + 2.5 * i + g_test_rand_double_range (-0.6, 0.6);
    if (i % 3 != 0)
      add_object (second, moved[i], 10 + i % 7 + g_test_rand_double_range (-0.6, 0.6));
  }
  review (first, edits, NULL);
  review (second, fresh, edits);

  g_assert_cmpstr (known_at (first, 10)->id, ==, "100010S10");
  for (int i = 0; i < 200; i++)
    if (i % 3 != 0)
      g_assert_cmpstr (known_at (second, moved[i])->id, ==, known_at (first, 10 + 2.5 * i)->id);
  g_assert_cmpuint (fresh->contacts->len, ==, 200);
}

static void
test_an_edit_follows_any_look (void)
{
  g_autoptr (Edits) edits = edits_new ();
  g_autoptr (Run) both = run_new (), later_file = run_new ();

  add_object (both, 20, 15);
  add_look (both, 300, 15.2, 20);
  review (both, edits, NULL);
  known_at (both, 20)->status = CONTACT_REJECTED;
  add_object (later_file, 300, 15.2);
  review (later_file, edits, NULL);

  g_assert_cmpstr (known_at (later_file, 300)->id, ==, "100020S15");
  g_assert_cmpint (known_at (later_file, 300)->status, ==, CONTACT_REJECTED);
  g_assert_cmpuint (later_file->review->unfit->len, ==, 0);
}

static void
test_both_halves_keep_the_edit (void)
{
  g_autoptr (Edits) edits = edits_new ();
  g_autoptr (Run) joined = run_new (), parted = run_new ();

  add_object (joined, 20, 15);
  add_look (joined, 300, 15.2, 20);
  review (joined, edits, NULL);
  known_at (joined, 20)->status = CONTACT_REJECTED;
  add_object (parted, 20, 15);
  add_object (parted, 300, 15.2);
  review (parted, edits, NULL);

  g_assert_cmpstr (known_at (parted, 20)->id, ==, "100020S15");
  g_assert_cmpstr (known_at (parted, 300)->id, ==, "100500S15");
  g_assert_cmpint (known_at (parted, 300)->status, ==, CONTACT_REJECTED);
  assert_unfit (parted, "100500S15 is now a contact of its own");
}

static void
test_joined_contacts_get_their_ids_back (void)
{
  g_autoptr (Edits) edits = edits_new ();
  g_autoptr (Run) before = run_new (), joined = run_new (), after = run_new ();

  for (int i = 0; i < 2; i++) {
    add_object (i ? after : before, 20, 15);
    add_object (i ? after : before, 300, 15.2);
  }
  review (before, edits, NULL);
  known_at (before, 20)->status = CONTACT_ACCEPTED;
  known_at (before, 300)->status = CONTACT_REJECTED;
  add_object (joined, 20, 15);
  add_look (joined, 300, 15.2, 20);
  review (joined, edits, NULL);
  review (after, edits, NULL);

  assert_unfit (joined, "100500S15 is now one with 100020S15");
  g_assert_true (known_at (after, 300) == known_at (before, 300));
  g_assert_cmpuint (after->review->unfit->len, ==, 0);
}

static void
test_a_neighbour_does_not_inherit_an_edit (void)
{
  g_autoptr (Edits) edits = edits_new ();
  g_autoptr (Run) first = run_new (), second = run_new ();

  add_object (first, 20, 15);
  add_object (first, 20.8, 15.3);
  review (first, edits, NULL);
  known_at (first, 20)->status = CONTACT_REJECTED;
  add_object (second, 20.7, 15.3);
  review (second, edits, NULL);

  g_assert_cmpstr (known_at (second, 20.7)->id, ==, "100020S15-2");
  g_assert_cmpint (known_at (second, 20.7)->status, ==, CONTACT_OPEN);
  assert_unfit (second, "100020S15 was not applied, since it is no longer detected");
}

static void
test_another_seabed_at_the_same_time_is_refused (void)
{
  g_autoptr (Edits) edits = edits_new ();
  g_autoptr (Run) ours = run_new (), theirs = run_new ();

  for (int i = 0; i < 20; i++) {
    add_object (theirs, 10 + 20 * i, 12);
    add_object (ours, 17 + 20 * i, 12);
  }
  review (theirs, edits, NULL);
  review (ours, edits, NULL);

  g_assert_null (ours->review);
  assert_holds (notes_error (ours->notes)->message, "another survey: the sonar saw other objects");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/review/ids-outlast-shifts-and-order", test_ids_outlast_shifts_and_order);
  g_test_add_func ("/review/an-edit-follows-any-look", test_an_edit_follows_any_look);
  g_test_add_func ("/review/both-halves-keep-the-edit", test_both_halves_keep_the_edit);
  g_test_add_func ("/review/joined-contacts-get-their-ids-back", test_joined_contacts_get_their_ids_back);
  g_test_add_func ("/review/a-neighbour-does-not-inherit-an-edit", test_a_neighbour_does_not_inherit_an_edit);
  g_test_add_func ("/review/another-seabed-at-the-same-time-is-refused",
                   test_another_seabed_at_the_same_time_is_refused);
  return g_test_run ();
}
