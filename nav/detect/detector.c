/* The detector's stage. On each side, pings become a ribbon, the ribbon marks, the marks clusters, and the clusters
 * sightings. */
#include "detector.h"

#include "background.h"
#include "clusters.h"
#include "file-tally.h"
#include "interpret.h"

const DetectorOptions detector_defaults = {
  .min_confidence = 0.5,
  .min_size = 0.3,
  .min_height = 0.15,
  .point_size = 5,
  .shadow_ratio = 0.62,
  .echo_ratio = 1.8,
  .spreads = 2.5,
  .lone_echo_ratio = 2.4,
};

#define TONES 2 /* dark and bright */

/* The search of one side, along one unbroken stretch of track. */
typedef struct {
  Ribbon *ribbon;
  Background *background;
  Tracer *tracers[TONES];
  Clusters *clusters;
} Search;

typedef struct {
  Stage stage;
  const DetectorOptions *options; /* the caller's, whose controls may change between records */
  Search searches[2];             /* by side; without a ribbon between stretches */
  GPtrArray *ended;               /* marks on their way to the clusters */
  RecordSlot slot;
  FileTally file;
  gint64 now;
  guint32 sightings;
  guint64 rows;
  gboolean follows_another; /* detector, which has searched these pings */
} Detector;

static void
search_start (Search *search, const SubseaPing *ping, SubseaSide side, const DetectorOptions *options)
{
  search->ribbon = ribbon_new (ping, side);
  search->background = background_new (search->ribbon);
  search->tracers[0] = tracer_new (TONE_DARK, options);
  search->tracers[1] = tracer_new (TONE_BRIGHT, options);
  search->clusters = clusters_new (search->ribbon, options);
}

static void
search_clear (Search *search)
{
  g_clear_pointer (&search->clusters, clusters_free);
  for (int tone = 0; tone < TONES; tone++)
    g_clear_pointer (&search->tracers[tone], tracer_free);
  g_clear_pointer (&search->background, background_free);
  g_clear_pointer (&search->ribbon, ribbon_free);
}

static void
report_cluster (Detector *detector, const Ribbon *ribbon, GPtrArray *marks)
{
  g_autoptr (GArray) findings = interpret_cluster (marks, ribbon, detector->options);

  for (guint i = 0; i < findings->len; i++) {
    SubseaLandmark *sighting = finding_to_sighting (&g_array_index (findings, Finding, i), ribbon, &detector->slot);
    if (sighting->length > detector->options->point_size)
      sighting->flags |= SUBSEA_LANDMARK_EXTENDED;
    sighting->header.time = detector->now;
    sighting->id = ++detector->sightings;
    stage_emit (&detector->stage, &sighting->header);
  }
}

/* Reports the clusters that none of the first @open_tones can still add to. */
static void
report_complete (Detector *detector, Search *search, int open_tones)
{
  for (guint i = 0; i < detector->ended->len; i++)
    clusters_add (search->clusters, detector->ended->pdata[i]);
  g_ptr_array_set_size (detector->ended, 0);

  for (GPtrArray *marks; (marks = clusters_take (search->clusters, search->tracers, open_tones));) {
    report_cluster (detector, search->ribbon, marks);
    g_ptr_array_unref (marks);
  }
}

static void
advance (Detector *detector, Search *search, gboolean ended)
{
  while (background_judge_row (search->background, ended)) {
    for (int tone = 0; tone < TONES; tone++)
      tracer_add_row (search->tracers[tone], search->ribbon, detector->ended);
    report_complete (detector, search, TONES);
    detector->rows++;
  }
}

static void
end_stretch (Detector *detector, Search *search)
{
  if (!search->ribbon)
    return;

  advance (detector, search, TRUE);
  for (int tone = 0; tone < TONES; tone++)
    tracer_finish (search->tracers[tone], detector->ended);
  report_complete (detector, search, 0);
  search_clear (search);
}

static gboolean
is_searchable (const SubseaPing *ping, SubseaSide side)
{
  return ping->swath[side].count > 0 && isfinite (swath_end (&ping->swath[side])) && isfinite (ping->altitude) &&
         ping->altitude > 0 && pose_has_position (&ping->pose) && isfinite (ping->pose.heading);
}

static void
search_ping (Detector *detector, const SubseaPing *ping, SubseaSide side)
{
  Search *search = &detector->searches[side];
  if (search->ribbon && !ribbon_can_take (search->ribbon, ping))
    end_stretch (detector, search);
  if (!search->ribbon)
    search_start (search, ping, side, detector->options);

  if (ribbon_add (search->ribbon, ping))
    advance (detector, search, FALSE);
}

/* An empty list must never stand for a file that could not be searched. */
static void
end_file (Detector *detector, gboolean last)
{
  g_autofree char *fault = detector->follows_another ? NULL : file_tally_explain_unmappable (&detector->file);
  if (fault && detector->options->is_optional)
    notes_warn (detector->stage.notes, "%s", fault);
  else if (fault && last && detector->rows == 0)
    notes_fail (detector->stage.notes, NAV_ERROR_INPUT, "%s", fault);
  else if (fault)
    notes_unused_input (detector->stage.notes, "%s", fault);
}

static void
push (Stage *stage, SubseaRecord *record)
{
  Detector *detector = (Detector *) stage;
  SubseaPing *ping = record_as_ping (record);
  detector->now = record->time;

  if (record_starts_file (record, SUBSEA_KIND_PING))
    end_file (detector, FALSE);
  file_tally_add (&detector->file, record);

  /* An echo sounder's pings end here, so that SLAM does not take them for swaths. */
  if (ping && ping->flags & SUBSEA_PING_DOWNWARD)
    return;

  if (ping && ping->flags & SUBSEA_PING_SEARCHED) {
    detector->follows_another = TRUE;
  } else if (ping && !(record->flags & SUBSEA_RECORD_LATE)) {
    FOR_EACH_SIDE (side)
      if (is_searchable (ping, side))
        search_ping (detector, ping, side);
    ping->flags |= SUBSEA_PING_SEARCHED;
  }
  stage_emit (stage, record);
}

static void
finish (Stage *stage)
{
  Detector *detector = (Detector *) stage;
  FOR_EACH_SIDE (side)
    end_stretch (detector, &detector->searches[side]);

  end_file (detector, TRUE);
  if (notes_error (stage->notes) || (detector->follows_another && detector->rows == 0))
    return;

  notes_figure (stage->notes, "sightings", g_variant_new_uint64 (detector->sightings));
  if (detector->rows == 0)
    notes_warn (stage->notes,
                "No seabed was searched for objects: that needs side-scan pings from a moving sonar.");
}

static void
clear (Stage *stage)
{
  Detector *detector = (Detector *) stage;
  FOR_EACH_SIDE (side)
    search_clear (&detector->searches[side]);
  g_ptr_array_unref (detector->ended);
  record_slot_clear (&detector->slot);
  file_tally_clear (&detector->file);
}

Stage *
detector_new (const DetectorOptions *options, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  Detector *detector = stage_new (&klass, sizeof (Detector), notes);
  detector->options = options;
  detector->ended = g_ptr_array_new ();
  return &detector->stage;
}
