/* Wrong loop closures, at the level of the graph: the ties are made from the simulator's truth. */
#include "loops.h"
#include "navigation.h"
#include "scalar.h"
#include "sim-random.h"
#include "support.h"
#include "trial.h"

#define SHIFT_SIGMA 0.02
#define TURN_SIGMA (0.4 * DEGREE)
#define WRONG_TIES 20
#define MOST_TIES 200

typedef struct {
  Notes *notes;
  Stage *source;
  const SimSurvey *survey;
  Trail *trail;
  Chain *chain;
  int seconds;

  SimRandom random;
  Tie ties[MOST_TIES];
  guint tie_count;
} Dive;

static void
follow (SubseaRecord *record, gpointer data)
{
  Dive *dive = data;
  if (!record_as_posed (record) && trail_add (dive->trail, record))
    chain_follow_trail (dive->chain);
}

static Dive *
dive_new (guint seed)
{
  Dive *dive = g_new0 (Dive, 1);
  SimOptions options = trial_options ("black", seed);
  options.imu_rate = 10;
  options.camera.rate = 0.01;
  options.camera.passes = 2;
  options.camera.clock_offset = 0;

  dive->notes = notes_new (NULL, NULL);
  dive->source = sim_source_new (&options, NULL, dive->notes);
  dive->survey = sim_source_survey (dive->source);
  dive->trail = trail_new (&dive->survey->vehicle);
  dive->chain = chain_new (dive->trail);
  dive->seconds = sim_seconds (dive->survey->end_time);
  dive->random.state = seed;

  stage_run (stage_chain (dive->source, navigation_new (&dive->survey->vehicle, &NAVIGATION_DEFAULTS, dive->notes),
                          stage_new_callback (follow, dive, dive->notes), NULL));
  trail_end (dive->trail);
  chain_follow_trail (dive->chain);
  chain_start_clock (dive->chain, 0, 0.1);
  return dive;
}

static void
dive_free (Dive *dive)
{
  chain_free (dive->chain);
  trail_free (dive->trail);
  stage_free (dive->source);
  notes_free (dive->notes);
  g_free (dive);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Dive, dive_free)

static gint64
stamp_at (int second)
{
  return SIM_START_TIME + second * SUBSEA_SECOND + SUBSEA_SECOND / 2;
}

static Pose3
true_camera (const Dive *dive, int second)
{
  SimState state = sim_survey_state (dive->survey, stamp_at (second));
  return chain_camera (dive->chain, (Pose3){ sim_state_locate (&state, vec3 (0, 0, 0)), state.level_from_body });
}

/* The second, at least 20 before @second, at which the camera was nearest. */
static int
find_revisit (const Dive *dive, int second, double *distance)
{
  Vec3 here = true_camera (dive, second).position;
  int nearest = 0;

  *distance = INFINITY;
  for (int earlier = 0; earlier < second - 20; earlier++) {
    double apart = vec3_norm (vec3_sub (true_camera (dive, earlier).position, here));
    nearest = apart < *distance ? earlier : nearest;
    *distance = fmin (*distance, apart);
  }
  return nearest;
}

static Tie *
true_tie (Dive *dive, int earlier, int later)
{
  Tie *tie = &dive->ties[dive->tie_count++];
  Vec3 shift = sim_random_vec3 (&dive->random, SHIFT_SIGMA), turn = sim_random_vec3 (&dive->random, TURN_SIGMA);

  g_assert_cmpuint (dive->tie_count, <=, MOST_TIES);
  *tie = (Tie){ { stamp_at (earlier), stamp_at (later) } };
  tie->view.motion = pose3_compose (pose3_between (true_camera (dive, earlier), true_camera (dive, later)),
                                    (Pose3){ shift, quat_exp (turn) });
  two_view_doubt (&tie->view, SHIFT_SIGMA, TURN_SIGMA);
  return tie;
}

static Tie *
revisit_tie (Dive *dive, int second)
{
  double distance;
  return true_tie (dive, find_revisit (dive, second, &distance), second);
}

static void
add_true_loops (Dive *dive)
{
  for (int second = 0; second < dive->seconds - 1; second++) {
    double distance;
    int earlier = find_revisit (dive, second, &distance);
    if (distance < 1.2)
      chain_add_tie (dive->chain, true_tie (dive, earlier, second));
  }
}

/* Every other one joins two different places. The rest are true matches, out by 0.2 to 1 m along the net, and
 * every other one of those is also turned. */
static Tie *
wrong_tie (Dive *dive, int index)
{
  int second = sim_random_range (&dive->random, 60, dive->seconds - 1);
  if (index % 2) {
    Tie *tie = true_tie (dive, (int) sim_random_range (&dive->random, 0, 40), second);
    tie->view.motion = (Pose3){ sim_random_vec3 (&dive->random, 0.3), QUAT_IDENTITY };
    return tie;
  }

  Tie *tie = revisit_tie (dive, second);
  Vec2 direction = vec2_from_angle (sim_random_range (&dive->random, 0, 2 * G_PI));
  Vec2 slip = vec2_scale (direction, sim_random_range (&dive->random, 0.2, 1));
  Vec3 turn = sim_random_vec3 (&dive->random, index % 4 ? 10 * DEGREE : 0);
  tie->view.motion = pose3_compose (tie->view.motion, (Pose3){ vec3 (0, slip.x, slip.y), quat_exp (turn) });
  return tie;
}

static void
test_twenty_wrong_closures_are_taken_back (gconstpointer seed)
{
  g_autoptr (Dive) dive = dive_new (GPOINTER_TO_UINT (seed));
  add_true_loops (dive);
  chain_settle (dive->chain);

  g_autofree Vec3 *clean = g_new (Vec3, dive->seconds);
  for (int second = 0; second < dive->seconds; second++)
    clean[second] = chain_pose (dive->chain, stamp_at (second)).position;

  guint true_count = dive->tie_count, true_kept = 0, wrong_kept = 0;
  for (int i = 0; i < WRONG_TIES; i++)
    chain_add_tie (dive->chain, wrong_tie (dive, i));
  chain_settle (dive->chain);

  double sum = 0;
  for (int second = 0; second < dive->seconds; second++)
    sum += square (vec3_norm (vec3_sub (chain_pose (dive->chain, stamp_at (second)).position, clean[second])));
  for (guint i = 0; i < dive->tie_count; i++)
    *(i < true_count ? &true_kept : &wrong_kept) += dive->ties[i].is_kept;

  g_test_message ("The track moved by %.4f m rms; %u true ties.", sqrt (sum / dive->seconds), true_count);
  g_assert_cmpfloat (sqrt (sum / dive->seconds), <, 0.05);
  g_assert_cmpuint (wrong_kept, ==, 0);
  g_assert_cmpuint (true_kept, >=, MAX (true_count - 2, 30));
}

static void
propose (Dive *dive, Loops *loops, int second, double slip)
{
  Tie *tie = revisit_tie (dive, second);
  tie->view.motion.position.y += slip;
  loops_propose (loops, tie, 2);
  loops_review (loops, stamp_at (second));
}

static void
test_closures_count_when_three_agree (void)
{
  g_autoptr (Dive) dive = dive_new (1);
  g_autoptr (Loops) loops = loops_new (dive->trail, dive->chain);

  propose (dive, loops, 60, 0);
  propose (dive, loops, 61, 0.6);
  propose (dive, loops, 62, 0);
  g_assert_cmpuint (loops_count_kept (loops), ==, 0);

  propose (dive, loops, 63, 0);
  g_assert_cmpuint (loops_count_kept (loops), ==, 3);
  g_assert_false (((Loop *) loops->all->pdata[1])->tie.is_kept);
}

/* As when the mesh matches a few meshes off, several times in a row, before any true closure. */
static void
test_closures_that_agree_can_be_outvoted (void)
{
  g_autoptr (Dive) dive = dive_new (1);
  g_autoptr (Loops) loops = loops_new (dive->trail, dive->chain);

  for (int second = 1; second < 80; second++)
    chain_add_tie (dive->chain, true_tie (dive, second - 1, second));
  for (int second = 58; second < 61; second++)
    propose (dive, loops, second, 0.44);
  g_assert_cmpuint (loops_count_kept (loops), ==, 3);

  for (int second = 61; second < 80; second++)
    propose (dive, loops, second, 0);
  chain_settle (dive->chain);

  for (guint i = 0; i < loops->all->len; i++)
    g_assert_cmpint (((Loop *) loops->all->pdata[i])->tie.is_kept, ==, i >= 3);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (guint seed = 1; seed <= (g_test_thorough () ? 20 : 2); seed++) {
    g_autofree char *path = g_strdup_printf ("/loops/twenty-wrong-closures-are-taken-back/%u", seed);
    g_test_add_data_func (path, GUINT_TO_POINTER (seed), test_twenty_wrong_closures_are_taken_back);
  }
  g_test_add_func ("/loops/count-when-three-agree", test_closures_count_when_three_agree);
  g_test_add_func ("/loops/that-agree-can-be-outvoted", test_closures_that_agree_can_be_outvoted);
  return g_test_run ();
}
