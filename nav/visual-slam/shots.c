/* Candidates must be salient and pass gates on depth, heading and place. TF-IDF ranks the rest (Haugland, 4.2.2).
 */
#include "shots.h"

#include "order.h"

#define LEAST_AGE (15 * SUBSEA_SECOND) /* a match with a later picture closes no loop */
#define ONE_VISIT (10 * SUBSEA_SECOND) /* to each side of a candidate */
#define MOST_OF_ONE_VISIT 2            /* so that other passes are tried too */
#define MOST_RANKED 200                /* the earliest that pass the gates; it bounds the cost of a long hover */

#define LEAST_LOCAL_SALIENCY 0.35 /* a dozen different words of a full vocabulary */
#define LEAST_GLOBAL_SALIENCY 0.05

#define MOST_SHIFT 0.8          /* of the picture's side, by which two that overlap enough lie apart */
#define MOST_TURN (25 * DEGREE) /* between the directions of view; SIFT bears about that much */
#define POSITION_GATE 3         /* sigmas */

#define MOST_OFF_CENTRE 0.08 /* of a picture's side; lenses are mounted to within a few per cent */
#define MOST_SQUEEZE 0.02    /* more than a codec's padding to whole blocks */

typedef struct {
  const Shot *shot;
  double similarity;
} Ranked;

Shot *
shot_new (const SubseaKeyframe *keyframe, const Vehicle *vehicle)
{
  Shot *self = g_new (Shot, 1);
  Lens lens = lens_for_keyframe (vehicle, keyframe);

  *self = (Shot){ keyframe->header.time, keyframe->number, lens,
                  vec2 (keyframe->width / lens.focal.x, keyframe->height / lens.focal.y),
                  features_from_keyframe (keyframe) };
  return self;
}

void
shot_free (Shot *shot)
{
  features_free (shot->features);
  g_clear_pointer (&shot->bag, g_array_unref);
  g_free (shot);
}

static gboolean
is_salient (const Shot *shot, const Vocabulary *vocabulary)
{
  return vocabulary_local_saliency (vocabulary, shot->bag) >= LEAST_LOCAL_SALIENCY &&
         vocabulary_global_saliency (vocabulary, shot->bag) >= LEAST_GLOBAL_SALIENCY;
}

static gboolean
may_overlap (const Shot *a, const Shot *b)
{
  Vec2 reach =
      vec2_scale (b->field, MOST_SHIFT * (net_plane_distance (&a->plane) + net_plane_distance (&b->plane)) / 2);
  Vec3 apart = vec3_sub (b->middle, a->middle);

  return fabs (apart.z) < reach.y && vec3_dot (a->axis, b->axis) > cos (MOST_TURN) &&
         hypot (apart.x, apart.y) < reach.x + POSITION_GATE * hypot (a->sigma, b->sigma);
}

static int
compare_most_similar_first (gconstpointer first, gconstpointer second)
{
  const Ranked *a = first, *b = second;
  return compare_doubles (&b->similarity, &a->similarity);
}

static gboolean
visit_has_room (const Shot *shot, const Shot *const *chosen, guint count)
{
  guint taken = 0;

  for (guint i = 0; i < count; i++)
    taken += ABS (shot->stamp - chosen[i]->stamp) < ONE_VISIT;
  return taken < MOST_OF_ONE_VISIT;
}

guint
shots_find_candidates (const GPtrArray *shots, guint index, const Vocabulary *vocabulary,
                       const Shot *candidates[MOST_CANDIDATES])
{
  const Shot *shot = shots->pdata[index];
  if (!is_salient (shot, vocabulary))
    return 0;

  g_autoptr (GArray) ranking = g_array_new (FALSE, FALSE, sizeof (Ranked));
  for (guint i = 0; i < index && ranking->len < MOST_RANKED; i++) {
    const Shot *old = shots->pdata[i];
    if (old->bag && shot->stamp - old->stamp >= LEAST_AGE && may_overlap (old, shot) &&
        is_salient (old, vocabulary))
      g_array_append_vals (ranking, &(Ranked){ old, vocabulary_similarity (vocabulary, old->bag, shot->bag) }, 1);
  }
  g_array_sort (ranking, compare_most_similar_first);

  guint count = 0;
  for (guint i = 0; i < ranking->len && count < MOST_CANDIDATES; i++)
    if (visit_has_room (g_array_index (ranking, Ranked, i).shot, candidates, count))
      candidates[count++] = g_array_index (ranking, Ranked, i).shot;
  return count;
}

/* A calibration in pixels of another size would misplace every feature, and the edges of what counts as seen. */
void
shot_check_lens (const SubseaKeyframe *keyframe, const Vehicle *vehicle, Notes *notes)
{
  const double *size = vehicle->camera.size;
  Lens lens = lens_for_keyframe (vehicle, keyframe);
  Vec2 middle = vec2 (lens.centre.x / keyframe->width, lens.centre.y / keyframe->height);

  if (fmax (fabs (middle.x - 0.5), fabs (middle.y - 0.5)) > MOST_OFF_CENTRE)
    notes_warn (
        notes, "The lens's centre is far from the middle of the video. If the camera was calibrated on pictures of "
               "another size, give that as size under [camera] in the vehicle file.");
  else if (size[0] > 0 && fabs (size[0] * keyframe->height / (size[1] * keyframe->width) - 1) > MOST_SQUEEZE)
    notes_warn (notes,
                "The video has another shape than size under [camera] in the vehicle file, and is taken to be "
                "squeezed. If it is cropped, calibrate the camera in the mode that it films in.");
}
