/* One mark as a GeoJSON feature. */
#include "mark-feature.h"

#include "angle.h"
#include "mark-file.h"
#include "utc.h"

#define LEAST_MOVE 0.05   /* m; the file is not written again for less */
#define LONGEST_RANGE 1e4 /* m */
#define LATEST_TIME 7e9   /* s; within UTC_END_YEAR */

static JsonObject *
properties_of (JsonObject *feature)
{
  return member_object (feature, "properties");
}

static GeoPoint
read_degrees (double latitude, double longitude)
{
  gboolean is_place = fabs (latitude) <= 90 && fabs (longitude) <= 180;
  return is_place ? (GeoPoint){ radians (latitude), radians (longitude) } : (GeoPoint){ NAN, NAN };
}

Mark
mark_read_members (JsonObject *members)
{
  const char *name = member_text (members, "name"), *note = member_text (members, "note");
  double id = member_number (members, "id"), time = member_number (members, "time");
  double range = member_number (members, "range");

  return (Mark){
    .id = id >= 1 && id < G_MAXINT ? id : 0,
    .name = name ? name : "",
    .note = note ? note : "",
    .place = read_degrees (member_number (members, "latitude"), member_number (members, "longitude")),
    .time = time >= 0 && time < LATEST_TIME ? time : NAN,
    .range = fabs (range) <= LONGEST_RANGE ? range : NAN,
  };
}

Mark
mark_feature_read (JsonObject *feature)
{
  JsonObject *geometry = member_object (feature, "geometry");
  JsonArray *coordinates = geometry ? member_array (geometry, "coordinates") : NULL;
  Mark mark = mark_read_members (properties_of (feature));

  if (coordinates && json_array_get_length (coordinates) >= 2)
    mark.place = read_degrees (node_number (json_array_get_element (coordinates, 1)),
                               node_number (json_array_get_element (coordinates, 0)));
  return mark;
}

static void
set_if_known (JsonObject *object, const char *name, double value)
{
  if (isfinite (value))
    json_object_set_double_member (object, name, value);
}

static void
set_place (JsonObject *feature, GeoPoint place, GeoPoint original)
{
  JsonObject *geometry = json_object_new ();
  JsonArray *coordinates = json_array_new ();

  json_array_add_double_element (coordinates, degrees (place.longitude));
  json_array_add_double_element (coordinates, degrees (place.latitude));
  json_object_set_string_member (geometry, "type", "Point");
  json_object_set_array_member (geometry, "coordinates", coordinates);
  json_object_set_object_member (feature, "geometry", geometry);

  set_if_known (properties_of (feature), "original_latitude", degrees (original.latitude));
  set_if_known (properties_of (feature), "original_longitude", degrees (original.longitude));
}

gboolean
mark_feature_follow (JsonObject *feature, Scene *scene)
{
  Mark mark = mark_feature_read (feature);
  if (isnan (mark.time))
    return FALSE;

  gint64 time = utc_from_seconds (mark.time);
  GeoPoint original = read_degrees (member_number (properties_of (feature), "original_latitude"),
                                    member_number (properties_of (feature), "original_longitude"));
  if (isfinite (mark.range))
    scene_locate_echo (scene, time, mark.range, &original);

  GeoPoint place = original;
  if (isnan (original.latitude) || !scene_correct (scene, time, &place) ||
      geo_distance (place, mark.place) < LEAST_MOVE)
    return FALSE;

  set_place (feature, place, original);
  return TRUE;
}

JsonObject *
mark_feature_new (const Mark *mark, Scene *scene)
{
  JsonObject *feature = json_object_new (), *properties = json_object_new ();
  g_autofree char *default_name = g_strdup_printf ("Mark %u", mark->id);
  g_autofree char *now = utc_to_iso (g_get_real_time () * 1000);

  json_object_set_string_member (feature, "type", "Feature");
  json_object_set_null_member (feature, "geometry");
  json_object_set_object_member (feature, "properties", properties);
  json_object_set_int_member (properties, "id", mark->id);
  json_object_set_string_member (properties, "name", mark->name[0] ? mark->name : default_name);
  json_object_set_string_member (properties, "note", mark->note);
  json_object_set_string_member (properties, "marked", now);
  set_if_known (properties, "time", mark->time);
  set_if_known (properties, "range", mark->range);

  if (isfinite (mark->place.latitude)) {
    GeoPoint original = mark->place;
    gboolean is_on_seabed =
        isfinite (mark->time) && scene_uncorrect (scene, utc_from_seconds (mark->time), &original);
    set_place (feature, mark->place, is_on_seabed ? original : (GeoPoint){ NAN, NAN });
  }
  mark_feature_follow (feature, scene);
  return feature;
}
