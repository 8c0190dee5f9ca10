/* Runs the chart with notes of its own, since its figures have the names of the mosaic's. */
#include "depth-map.h"

#include "ping.h"

typedef struct {
  Stage stage;
  LakeOptions options;
  Notes *own;
  Stage *chart;
  gboolean is_submerged; /* some ping says how deep the sonar was */
} DepthMap;

static void
push (Stage *stage, SubseaRecord *record)
{
  DepthMap *self = (DepthMap *) stage;
  const SubseaPing *ping = record_as_ping (record);

  self->is_submerged |= ping && ping->pose.depth + ping->swath[SUBSEA_PORT].position[2] > 0;
  stage_push (self->chart, record);
  stage_emit (stage, record);
}

static void
pass_figures (const DepthMap *self)
{
  static const char *const names[][2] = { { "mapped_area_m2", "depth_area_m2" },
                                          { "greatest_depth_m", "greatest_depth_m" },
                                          { "mean_depth_m", "mean_depth_m" },
                                          { "volume_m3", "volume_m3" } };
  g_autoptr (GVariant) figures = g_variant_ref_sink (notes_summary (self->own));

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    double value;
    if (g_variant_lookup (figures, names[i][0], "d", &value))
      notes_figure (self->stage.notes, names[i][1], g_variant_new_double (value));
  }
}

static void
finish (Stage *stage)
{
  DepthMap *self = (DepthMap *) stage;

  stage_finish (self->chart);
  const GError *error = notes_error (self->own);
  if (error && (error->code == NAV_ERROR_OUTPUT || self->options.shoreline)) {
    notes_take_error (stage->notes, g_error_copy (error));
    return;
  }
  if (error) {
    notes_warn (stage->notes, "The package has no depth map. %s", error->message);
    return;
  }

  pass_figures (self);
  for (const char *const *warning = notes_warnings (self->own); *warning; warning++)
    notes_warn (stage->notes, "Depth map: %s", *warning);
  if (!self->is_submerged && self->options.draft == 0)
    notes_warn (stage->notes, "The logs do not say how deep the sonar was, so the depth map counts from the sonar. "
                              "Give --draft, or --no-depth-map if it was towed.");
}

static void
clear (Stage *stage)
{
  DepthMap *self = (DepthMap *) stage;

  stage_free (self->chart);
  notes_free (self->own);
}

Stage *
depth_map_new (const LakeOptions *options, const char *crs, ResultFolder *package, Notes *notes)
{
  static const StageClass klass = { .push = push, .finish = finish, .clear = clear };
  g_autoptr (Stage) stage = stage_new (&klass, sizeof (DepthMap), notes);
  DepthMap *self = (DepthMap *) stage;

  self->options = *options;
  self->options.location = DEPTH_FOLDER;
  self->options.chart.crs = (char *) crs;
  self->own = notes_new (NULL, NULL);
  self->chart = lake_results_new (&self->options, package, self->own);
  if (self->chart)
    return g_steal_pointer (&stage);

  notes_take_error (notes, g_error_copy (notes_error (self->own)));
  return NULL;
}
