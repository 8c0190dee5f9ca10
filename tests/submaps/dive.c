/* The chain from the simulator to SLAM. */
#include "dive.h"

#include "navigation.h"
#include "records.h"

DivePlan
dive_plan (guint seed, SimTerrain terrain)
{
  DivePlan plan = { sim_options_default, submap_slam_defaults,
                    .vehicle = "[attitude]\nheading-bias-sigma-deg=2.5\n[multibeam]\nposition=0.2;0;0.3\n" };
  plan.sim.seed = seed;
  plan.sim.payload = SIM_PAYLOAD_MULTIBEAM;
  plan.sim.water_depth = 300;
  plan.sim.imu_rate = 25;
  plan.sim.multibeam.terrain = terrain;
  return plan;
}

static void
collect (SubseaRecord *record, gpointer data)
{
  Dive *dive = data;
  const SubseaTrackPoint *point = (const SubseaTrackPoint *) record;
  const SubseaSubmapLink *link = (const SubseaSubmapLink *) record;

  g_assert_true (record_is_sound (record, record->size));
  if (record->kind == SUBSEA_KIND_POSE)
    track_append (dive->live, point->time, &point->pose);
  if (record->kind == SUBSEA_KIND_REVISION)
    collect_final_revision ((const SubseaRevision *) record, dive->original, dive->final);
  if (record->kind == SUBSEA_KIND_SUBMAP && ((const SubseaSubmap *) record)->id > 0)
    g_array_append_vals (dive->submaps, record, 1);
  if (record->kind == SUBSEA_KIND_HEAD_OFFSETS)
    dive->heads[record->sensor] = *(const SubseaHeadOffsets *) record;
  if (record->kind == SUBSEA_KIND_SUBMAP_LINK) {
    g_array_set_size (dive->links, MAX (dive->links->len, link->id));
    g_array_index (dive->links, SubseaSubmapLink, link->id - 1) = *link;
  }
}

typedef struct {
  Stage stage;
  RecordFunc func;
} Meddler;

static void
meddle (Stage *stage, SubseaRecord *record)
{
  if (((Meddler *) stage)->func)
    ((Meddler *) stage)->func (record, NULL);
  stage_emit (stage, record);
}

Dive *
dive_run (const DivePlan *plan)
{
  static const StageClass meddler_class = { .push = meddle };
  Dive *dive = g_new0 (Dive, 1);
  Notes *notes = dive->notes = notes_new (NULL, NULL);
  dive->original = track_new ("original");
  dive->live = track_new ("live");
  dive->final = track_new ("final");
  dive->submaps = g_array_new (FALSE, FALSE, sizeof (SubseaSubmap));
  dive->links = g_array_new (FALSE, TRUE, sizeof (SubseaSubmapLink));

  SimOptions sim = plan->sim;
  sim.imu &= plan->logs;
  g_autoptr (Vehicle) given = vehicle_new (plan->vehicle, "vehicle.ini", NULL);
  dive->chain = sim_source_new (&sim, given, notes);
  dive->survey = sim_source_survey (dive->chain);
  const Vehicle *vehicle = &dive->survey->vehicle;

  Meddler *meddler = stage_new (&meddler_class, sizeof *meddler, notes);
  meddler->func = plan->meddle;
  if (plan->logs)
    stage_chain (dive->chain, navigation_new (vehicle, &NAVIGATION_DEFAULTS, notes), NULL);
  stage_chain (dive->chain, &meddler->stage, submap_builder_new (&builder_defaults, vehicle, notes),
               submap_slam_new (&plan->slam, vehicle, notes), stage_new_callback (collect, dive, notes), NULL);

  stage_run (dive->chain);
  g_assert_no_error (notes_error (notes));
  return dive;
}

void
dive_free (Dive *dive)
{
  stage_free (dive->chain);
  notes_free (dive->notes);
  track_free (dive->original);
  track_free (dive->live);
  track_free (dive->final);
  g_array_unref (dive->submaps);
  g_array_unref (dive->links);
  g_free (dive);
}

guint
dive_count_links (const Dive *dive, guint directions)
{
  guint count = 0;

  for (guint i = 0; i < dive->links->len; i++) {
    const SubseaSubmapLink *link = &g_array_index (dive->links, SubseaSubmapLink, i);
    count += link->verdict == SUBSEA_LINK_ACCEPTED && link->directions == directions;
  }
  return count;
}
