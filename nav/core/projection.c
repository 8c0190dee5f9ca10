/* Between places on WGS 84 and the coordinates of any CRS, through PROJ. */
#include "projection.h"

#include "angle.h"
#include "notes.h"
#include "text.h"

#include <proj.h>
#include <string.h>

#define UTM_NORTH 32600
#define UTM_SOUTH 32700
#define UPS_ZONE 61

struct _Projection {
  PJ_CONTEXT *context;
  PJ *from_wgs84;
  double angle_unit; /* of the longitudes and latitudes that it takes, in radians */
  guint epsg;
  double unit;
};

G_DEFINE_AUTOPTR_CLEANUP_FUNC (PJ, proj_destroy)

static void
keep_quiet (void *data, int level, const char *text)
{
}

static Projection *
new_empty (void)
{
  Projection *projection = g_new0 (Projection, 1);
  projection->context = proj_context_create ();
  proj_log_func (projection->context, NULL, keep_quiet);
  proj_context_set_enable_network (projection->context, FALSE);
  return projection;
}

/* UTM on WGS 84 is the default for maps, and is set up without PROJ's database, whose searches are slow. */
static Projection *
new_utm (guint code)
{
  g_autofree char *text = g_strdup_printf ("+proj=utm +zone=%u +a=6378137 +rf=298.257223563%s", code % 100,
                                           code > UTM_SOUTH ? " +south" : "");
  Projection *projection = new_empty ();
  proj_context_set_search_paths (projection->context, 1,
                                 (const char *[]){ "/dev/null" }); /* or it is still opened */
  projection->from_wgs84 = proj_create (projection->context, text);
  projection->angle_unit = 1;
  projection->epsg = code;
  projection->unit = 1;
  return projection;
}

/* The part of a CRS that is about the map's plane, without its heights. */
static PJ *
new_horizontal_crs (PJ_CONTEXT *context, const char *text)
{
  g_autofree char *typed = g_strconcat (text, *text == '+' && !strstr (text, "type=crs") ? " +type=crs" : "", NULL);
  g_autoptr (PJ) crs = proj_create (context, typed);

  if (crs && proj_get_type (crs) == PJ_TYPE_COMPOUND_CRS)
    return proj_crs_get_sub_crs (context, crs, 0);
  return g_steal_pointer (&crs);
}

static gboolean
read_crs (Projection *projection, const PJ *crs)
{
  PJ_CONTEXT *context = projection->context;
  g_autoptr (PJ) unbound = proj_get_type (crs) == PJ_TYPE_BOUND_CRS ? proj_get_source_crs (context, crs) : NULL;
  const PJ *plain = unbound ? unbound : crs;
  PJ_TYPE type = proj_get_type (plain);

  if (type == PJ_TYPE_PROJECTED_CRS) {
    g_autoptr (PJ) axes = proj_crs_get_coordinate_system (context, plain);
    proj_cs_get_axis_info (context, axes, 0, NULL, NULL, NULL, &projection->unit, NULL, NULL, NULL);
  } else if (type != PJ_TYPE_GEOGRAPHIC_2D_CRS && type != PJ_TYPE_GEOGRAPHIC_3D_CRS) {
    return FALSE;
  }

  if (g_strcmp0 (proj_get_id_auth_name (crs, 0), "EPSG") == 0)
    projection->epsg = g_ascii_strtoull (proj_get_id_code (crs, 0), NULL, 10);

  g_autoptr (PJ) wgs84 = proj_create (context, "EPSG:4326");
  g_autoptr (PJ) operation = wgs84 ? proj_create_crs_to_crs_from_pj (context, wgs84, crs, NULL, NULL) : NULL;
  projection->from_wgs84 = operation ? proj_normalize_for_visualization (context, operation) : NULL;
  projection->angle_unit = DEGREE;
  return projection->from_wgs84 != NULL;
}

static Projection *
new_from_database (const char *text, GError **error)
{
  g_autoptr (Projection) projection = new_empty ();
  g_autoptr (PJ) crs = new_horizontal_crs (projection->context, text);
  if (crs && read_crs (projection, crs))
    return g_steal_pointer (&projection);

  g_autofree char *name = text_for_display (text);
  g_set_error (
      error, NAV_ERROR, NAV_ERROR_SETTING,
      "\"%s\" is no projected or geographic CRS that PROJ knows. Give a code such as EPSG:32632, or a zone "
      "such as UTM32N.",
      name);
  return NULL;
}

Projection *
projection_new_epsg (guint code, GError **error)
{
  if ((code > UTM_NORTH && code <= UTM_NORTH + 60) || (code > UTM_SOUTH && code <= UTM_SOUTH + 60))
    return new_utm (code);

  g_autofree char *text = g_strdup_printf ("EPSG:%u", code);
  return new_from_database (text, error);
}

Projection *
projection_new (const char *crs, GError **error)
{
  g_autofree char *text = g_strstrip (g_ascii_strup (crs, -1));
  gboolean says_epsg = g_str_has_prefix (text, "EPSG:");
  const char *digits = text + (says_epsg ? 5 : g_str_has_prefix (text, "UTM") ? 3 : 0);
  char *rest;
  guint64 number = g_ascii_strtoull (digits + strspn (digits, " :"), &rest, 10);

  if (!says_epsg && number >= 1 && number <= 60 && (g_str_equal (rest, "N") || g_str_equal (rest, "S")))
    return new_utm (number + (*rest == 'N' ? UTM_NORTH : UTM_SOUTH));
  if (*rest == '\0' && number > 0 && number <= G_MAXINT && *text != 'U')
    return projection_new_epsg (number, error);

  /* PROJ would take a bare word for part of a name, and pick some CRS that has it. */
  if (strpbrk (crs, ":=[{"))
    return new_from_database (crs, error);
  g_autofree char *unknown = g_strconcat ("EPSG:", crs, NULL);
  return new_from_database (unknown, error);
}

void
projection_free (Projection *projection)
{
  proj_destroy (projection->from_wgs84);
  proj_context_destroy (projection->context);
  g_free (projection);
}

guint
projection_default_epsg (GeoPoint point)
{
  double latitude_deg = degrees (point.latitude);
  int zone = CLAMP ((int) floor ((degrees (angle_wrap (point.longitude)) + 180) / 6) + 1, 1, 60);
  return (latitude_deg >= 0 ? UTM_NORTH : UTM_SOUTH) + (latitude_deg > 84 || latitude_deg < -80 ? UPS_ZONE : zone);
}

guint
projection_epsg (const Projection *projection)
{
  return projection->epsg;
}

double
projection_unit (const Projection *projection)
{
  return projection->unit;
}

gboolean
projection_forward (Projection *projection, GeoPoint point, MapPoint *result)
{
  PJ_COORD from =
      proj_coord (point.longitude / projection->angle_unit, point.latitude / projection->angle_unit, 0, HUGE_VAL);
  PJ_COORD to = proj_trans (projection->from_wgs84, PJ_FWD, from);

  *result = (MapPoint){ to.xy.x, to.xy.y };
  return isfinite (to.xy.x) && isfinite (to.xy.y);
}

gboolean
projection_inverse (Projection *projection, MapPoint point, GeoPoint *result)
{
  PJ_COORD to = proj_trans (projection->from_wgs84, PJ_INV, proj_coord (point.x, point.y, 0, HUGE_VAL));

  *result = (GeoPoint){ to.xy.y * projection->angle_unit, angle_wrap (to.xy.x * projection->angle_unit) };
  return fabs (result->latitude) <= G_PI / 2 && isfinite (result->longitude);
}
