/* The span of time and the bounds of some records. */
#include "extent.h"

#include "angle.h"
#include "utc.h"

void
extent_add_time (Extent *extent, gint64 time)
{
  extent->first = extent->has_time ? MIN (extent->first, time) : time;
  extent->last = extent->has_time ? MAX (extent->last, time) : time;
  extent->has_time = TRUE;
}

void
extent_add_position (Extent *extent, GeoPoint point)
{
  if (!isfinite (point.latitude + point.longitude))
    return;
  if (!extent->has_position)
    extent->least = extent->most = point;
  extent->has_position = TRUE;

  GeoPoint least = extent->least, most = extent->most;
  double longitude = least.longitude + angle_wrap (point.longitude - least.longitude);
  extent->least = (GeoPoint){ MIN (least.latitude, point.latitude), MIN (least.longitude, longitude) };
  extent->most = (GeoPoint){ MAX (most.latitude, point.latitude), MAX (most.longitude, longitude) };
}

static double
shown_degrees (double angle)
{
  return round (degrees (angle_wrap (angle)) * 1e7) / 1e7;
}

static GVariant *
describe_bounds (const Extent *extent)
{
  if (!extent->has_position)
    return g_variant_new_maybe (G_VARIANT_TYPE ("ad"), NULL);
  return g_variant_new ("(dddd)", shown_degrees (extent->least.longitude), shown_degrees (extent->least.latitude),
                        shown_degrees (extent->most.longitude), shown_degrees (extent->most.latitude));
}

void
extent_report (const Extent *extent, Notes *notes)
{
  notes_figure (notes, "start", g_variant_new_take_string (utc_to_iso (extent->first)));
  notes_figure (notes, "duration_s", g_variant_new_double (utc_to_seconds (extent->last - extent->first)));
  notes_figure (notes, "bounds", describe_bounds (extent));
}
