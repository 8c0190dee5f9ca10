/* A feature persists if an earlier keyframe has it too, and it has moved as the net has. Fish and particles have
 * their own motion, so they drop out (Haugland, 4.2.1). */
#include "keyframe-features.h"

#include "homography.h"
#include "jpeg-writer.h"

#include <string.h>

#define MEMORY 2           /* keyframes; the second has what a fish hid in the first */
#define LEAST_PERSISTENT 8 /* twice what fixes a homography */
#define STILL 0.001        /* slopes by which a feature moves that is fixed to the camera */

const KeyframeOptions keyframe_defaults = {
  .interval = 1,
  .sift = { .width = 480, .contrast = 0.01, .most_features = 200 },
};

typedef struct {
  Stage stage;
  double interval;
  Vehicle vehicle;
  Sift *sift;

  Features *earlier[MEMORY]; /* the latest first */
  gint64 last_time;
  guint count;
  guint64 feature_count;
} KeyframeFeatures;

static GArray *
select_moving (const GArray *matches)
{
  GArray *moving = g_array_new (FALSE, FALSE, sizeof (Match));

  for (guint i = 0; i < matches->len; i++) {
    const Match *match = &g_array_index (matches, Match, i);
    if (vec2_distance (match->a, match->b) > STILL)
      g_array_append_vals (moving, match, 1);
  }
  return moving;
}

/* Text that is drawn on the video, and dirt on the port, stand still. So what moves is asked first. */
static void
mark_persistent (const Features *earlier, const Features *features, const Lens *lens, gboolean *persists)
{
  g_autoptr (GArray) all = features_match (earlier, features, lens);
  g_autoptr (GArray) moving = select_moving (all);
  Mat3 homography;
  const GArray *net = homography_find (moving, LEAST_PERSISTENT, &homography) ? moving
                      : homography_find (all, LEAST_PERSISTENT, &homography)  ? all
                                                                              : NULL;

  for (guint i = 0; net && i < net->len; i++)
    persists[g_array_index (net, Match, i).index] = TRUE;
}

static Features *
select_persistent (const KeyframeFeatures *self, const SubseaFrame *frame, const Features *features)
{
  g_autofree gboolean *persists = g_new0 (gboolean, features_count (features) + 1);
  Lens lens = lens_for_picture (&self->vehicle, frame->width, frame->height, frame->reduction);

  /* A homography holds for any focal length, so a dive can be recorded before the camera is calibrated. */
  if (isnan (lens.focal.x))
    lens.focal = vec2 (frame->width / 2., frame->width / 2.);

  for (guint i = 0; i < MEMORY && self->earlier[i]; i++)
    mark_persistent (self->earlier[i], features, &lens, persists);

  Features *persistent = features_new ();
  for (guint i = 0; i < features_count (features); i++) {
    if (persists[i]) {
      g_array_append_val (persistent->places, g_array_index (features->places, SubseaFeature, i));
      g_array_append_val (persistent->descriptors, g_array_index (features->descriptors, Descriptor, i));
    }
  }
  return persistent;
}

static void
emit_keyframe (KeyframeFeatures *self, const SubseaFrame *frame, const Features *features)
{
  g_autoptr (GBytes) jpeg = jpeg_from_rgb (subsea_frame_pixels (frame), frame->width, frame->height);
  guint count = features_count (features);
  g_autofree SubseaKeyframe *keyframe =
      keyframe_new (frame->header.time, frame->width, frame->height, count, g_bytes_get_size (jpeg));

  keyframe->header.sensor = frame->header.sensor;
  keyframe->number = self->count++;
  keyframe->reduction = frame->reduction;
  memcpy (subsea_keyframe_jpeg (keyframe), g_bytes_get_data (jpeg, NULL), keyframe->jpeg_size);
  if (count > 0) {
    memcpy (subsea_keyframe_features (keyframe), features->places->data, count * sizeof (SubseaFeature));
    memcpy (subsea_keyframe_descriptors (keyframe), features->descriptors->data, count * sizeof (Descriptor));
  }

  self->feature_count += count;
  stage_emit (&self->stage, &keyframe->header);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  KeyframeFeatures *self = (KeyframeFeatures *) stage;
  const SubseaFrame *frame = record_as_frame (record);

  if (!frame) {
    stage_emit (stage, record);
    return;
  }
  if (record->time < 0) {
    notes_fail (stage->notes, NAV_ERROR_SETTING,
                "Nothing says when the video starts. Give the time of its first frame as start-time under [camera] "
                "in the vehicle file, or as --start-time.");
    return;
  }
  if (!keyframe_is_due (record->time, self->last_time, self->interval))
    return;

  Features *features = sift_find (self->sift, frame);
  g_autoptr (Features) persistent = select_persistent (self, frame, features);
  self->last_time = record->time;
  emit_keyframe (self, frame, persistent);

  features_free (self->earlier[MEMORY - 1]);
  for (guint i = MEMORY - 1; i > 0; i--)
    self->earlier[i] = self->earlier[i - 1];
  self->earlier[0] = features;
}

static void
finish (Stage *stage)
{
  KeyframeFeatures *self = (KeyframeFeatures *) stage;
  double mean = (double) self->feature_count / MAX (self->count, 1);

  if (self->count > 0)
    notes_figure (stage->notes, "features_per_keyframe", g_variant_new_double (round (mean)));
}

static void
clear (Stage *stage)
{
  KeyframeFeatures *self = (KeyframeFeatures *) stage;

  sift_free (self->sift);
  for (guint i = 0; i < MEMORY; i++)
    features_free (self->earlier[i]);
}

Stage *
keyframe_features_new (const KeyframeOptions *options, const Vehicle *vehicle, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  KeyframeFeatures *self = stage_new (&klass, sizeof *self, notes);

  self->interval = options->interval;
  self->last_time = FRAME_NO_TIME;
  self->vehicle = *vehicle;
  self->sift = sift_new (&options->sift);
  return &self->stage;
}
